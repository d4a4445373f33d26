import type { Point } from "../../geometry/point.js";
import type { MissionStatus, RobotCondition, RobotStatus } from "../../mission/status.js";
import { COLOURS, robotColour } from "../../report/svg/palette.js";
import { clockTime } from "../../report/wording.js";
import type { Settings } from "../../settings/schema.js";
import type { Marker, MarkerMaker } from "./marker.js";

const BODY_HEIGHT_M = 0.3;
const DISC_HEIGHT_M = 0.02;
const FAULTS: readonly RobotCondition[] = ["stale", "silent", "stuck", "straying"];

/** Each robot that has been seen: body, sensor and nozzle discs, name, and any hold or fault. */
export const robotMarkers = (maker: MarkerMaker, { robots }: MissionStatus, settings: Settings): Marker[] =>
  robots.flatMap((robot, id) => {
    const { position, mode } = robot;
    if (!position) return [];
    const colour = robotColour(id);
    const nozzleColour = mode === "fill" ? COLOURS.crack : COLOURS.paper;
    return [
      maker.cylinder({ ns: "bodies", id, colour, z: 0 }, position, settings.bodyRadius, BODY_HEIGHT_M),
      maker.cylinder(
        { ns: "sensors", id, colour, alpha: 0.25, z: 0.06 },
        position,
        settings.sensorRadius,
        DISC_HEIGHT_M,
      ),
      maker.cylinder(
        { ns: "nozzles", id, colour: nozzleColour, alpha: mode === "fill" ? 1 : 0.3, z: BODY_HEIGHT_M },
        position,
        settings.nozzleRadius,
        DISC_HEIGHT_M,
      ),
      maker.label({ ns: "names", id, colour, z: 1.5 }, position, caption(robot), 0.55),
      ...alerts(maker, robot, id, robots, settings),
    ];
  });

/** A line of text on the mission as a whole, and under it whatever keeps the mission from going on. */
export function statusMarker(maker: MarkerMaker, status: MissionStatus, at: Point, height: number): Marker {
  const { state, replanning, progress, timeLeftS, problem } = status;
  const parts: string[] = [replanning ? `${state}, replanning` : state];
  if (state === "running" || state === "paused")
    parts.push(`${Math.floor(100 * progress)}%`, `${clockTime(timeLeftS)} left`);
  const lines = [parts.join(" | "), ...(problem.match(/\S.{0,69}(?=\s|$)|\S+/g) ?? [])];
  const look = { ns: "status", colour: problem ? COLOURS.hold : COLOURS.paper, z: 1 };
  return maker.label(look, at, lines.join("\n"), height);
}

function caption({ name, condition, waitingFor }: RobotStatus): string {
  if (FAULTS.includes(condition)) return `${name}\n${condition.toUpperCase()}`;
  if (condition !== "holding") return name;
  return waitingFor ? `${name}\nholds for ${waitingFor}` : `${name}\nholds`;
}

/** A red disc under a robot in trouble; a yellow one under a robot that holds, and a line to the one it holds for. */
function alerts(
  maker: MarkerMaker,
  robot: RobotStatus,
  id: number,
  fleet: readonly RobotStatus[],
  { bodyRadius }: Settings,
): Marker[] {
  const { position, condition, waitingFor } = robot;
  const inTrouble = FAULTS.includes(condition);
  if (!position || !(inTrouble || condition === "holding")) return [];
  const look = inTrouble
    ? { ns: "faults", colour: COLOURS.fault, z: 0.1 }
    : { ns: "holds", colour: COLOURS.hold, z: 0.1 };
  const other = fleet.find(({ name }) => name === waitingFor)?.position;
  return [
    maker.cylinder({ ...look, id: 2 * id }, position, 1.6 * bodyRadius, DISC_HEIGHT_M),
    ...maker.lines({ ...look, id: 2 * id + 1 }, other ? [[position, other]] : [], 0.1),
  ];
}
