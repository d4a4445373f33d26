import type { MissionStatus, RobotCondition, RobotStatus } from "../../mission/status.js";
import type { DiagnosticStatus, Header, MessageOf } from "../client/messages.js";
import { modeCode } from "../links/orders.js";

type Values = Record<string, string | number>;

/** The levels of diagnostic_msgs/DiagnosticStatus. */
const [OK, WARN, ERROR, STALE] = [0, 1, 2, 3];

const LEVEL_OF: Record<RobotCondition, number> = {
  unseen: STALE,
  standing: OK,
  working: OK,
  holding: OK,
  done: OK,
  refilling: OK,
  charging: OK,
  curing: OK,
  held: WARN,
  withdrawn: WARN,
  stopped: WARN,
  stalled: WARN,
  stale: WARN,
  kept_out: ERROR,
  unfit: ERROR,
  silent: ERROR,
  stuck: ERROR,
  straying: ERROR,
};

export const fleetStatusMessage = (header: Header, status: MissionStatus): MessageOf["crackfleet/FleetStatus"] => ({
  header,
  state: status.state,
  replanning: status.replanning,
  problem: status.problem,
  survey_error: status.surveyError,
  progress: status.progress,
  time_left: status.timeLeftS,
  crack_points: status.crackPoints,
  filled_points: status.filledPoints,
  replans: status.replans,
  unreachable: status.unreachable.length,
  robots: status.robots.map((robot) => ({
    name: robot.name,
    condition: robot.condition,
    mode: modeCode(robot.mode),
    position: { x: robot.position?.x ?? NaN, y: robot.position?.y ?? NaN, z: 0 },
    waiting_for: robot.waitingFor ?? "",
    progress: robot.progressM,
    path_length: robot.pathLengthM,
    off_track: robot.offTrackM,
    pose_age: robot.poseAgeS,
    dropped_poses: robot.droppedPoses,
  })),
});

/** One entry for the mission and one for each robot. `source` names the node, as diagnostic_updater does. */
export function diagnosticsOf(source: string, status: MissionStatus, delays: Values): DiagnosticStatus[] {
  const warning = status.surveyError || status.marginWarning;
  const hasFailed = status.problem !== "" || status.state === "incomplete";
  const mission = {
    level: hasFailed ? ERROR : warning || status.state === "aborted" ? WARN : OK,
    name: `${source}: mission`,
    message: status.problem || warning || status.state,
    hardware_id: "fleet",
    values: valuesOf({
      State: status.state,
      Replanning: String(status.replanning),
      "Progress (%)": (100 * status.progress).toFixed(1),
      "Time left (s)": status.timeLeftS.toFixed(0),
      "Speed share": status.speedShare,
      Replans: status.replans,
      "Unreachable places": status.unreachable.length,
      "Tracking margin": status.marginWarning || "enough",
      "Survey offset (m)": `${status.surveyOffset.x.toFixed(2)}, ${status.surveyOffset.y.toFixed(2)}`,
      "Robots stood for plans (s)": status.planWaitS.toFixed(1),
      ...delays,
    }),
  };
  return [mission, ...status.robots.map((robot) => robotDiagnostic(source, robot))];
}

const robotDiagnostic = (source: string, robot: RobotStatus): DiagnosticStatus => ({
  level: LEVEL_OF[robot.condition],
  name: `${source}: ${robot.name}`,
  message: robot.waitingFor
    ? `holding for ${robot.waitingFor}`
    : [robot.condition, robot.reason].filter(Boolean).join(": "),
  hardware_id: robot.name,
  values: valuesOf({
    Mode: robot.mode,
    "Pose age (s)": robot.poseAgeS.toFixed(2),
    "Off track (m)": robot.offTrackM.toFixed(3),
    "Dropped poses": robot.droppedPoses,
    ...(robot.litres < Infinity && { "Sealant (L)": robot.litres.toFixed(2) }),
    ...(robot.charge !== undefined && { "Charge (%)": (100 * robot.charge).toFixed(0) }),
  }),
});

const valuesOf = (values: Values) => Object.entries(values).map(([key, value]) => ({ key, value: String(value) }));
