import { add, type Bounds, type Point } from "../../geometry/point.js";
import type { MissionStatus, RobotCondition, RobotStatus } from "../../mission/status.js";
import { wheelLines, wheelsOf } from "../../model/wheels.js";
import { COLOURS, robotColour } from "../../report/svg/palette.js";
import { clockTime } from "../../report/wording.js";
import type { Settings } from "../../settings/schema.js";
import type { Lettering } from "./lettering.js";
import type { Look, Marker, MarkerMaker } from "./marker.js";

const BODY_HEIGHT_M = 0.3;
const DISC_HEIGHT_M = 0.02;
const [NOZZLE_RADIUS_M, WHEEL_M] = [0.14, 0.08];
const [NAME_HEIGHT_M, STATUS_HEIGHT_M] = [0.85, 1.1];
/** The view that the RViz file opens reaches this far north of the deck's middle. */
const VIEW_REACH_M = 17;
/** The radii of the discs under a robot, in body radii. */
const [HOLD_DISC, FAULT_DISC, FAULT_GAP] = [1.8, 2.6, 1.5];
const FAULTS: readonly RobotCondition[] = [
  "stale",
  "silent",
  "stuck",
  "straying",
  "stalled",
  "stopped",
  "kept_out",
  "unfit",
];

const isInTrouble = ({ condition }: RobotStatus): boolean => FAULTS.includes(condition);

/** Each robot that has been seen: body, wheels, sensor, nozzle, and any hold or fault. */
export const robotMarkers = (maker: MarkerMaker, { robots }: MissionStatus, settings: Settings): Marker[] =>
  robots.flatMap((robot, id) => {
    const { position, mode, nozzle, condition, waitingFor } = robot;
    if (!position) return [];
    const { bodyRadius, sensorRadius, nozzleRadius } = settings;
    const colour = robotColour(id);
    const disc = (look: Look, radius: number, at = position) =>
      maker.cylinder({ id, ...look }, at, radius, DISC_HEIGHT_M);
    const markers = [maker.cylinder({ ns: "bodies", id, colour, z: 0 }, position, bodyRadius, BODY_HEIGHT_M)];
    // On top of the body, where they can be seen from above.
    const wheels = wheelLines(wheelsOf(settings), position, robot.heading ?? 0, bodyRadius);
    markers.push(...maker.lines({ ns: "wheels", id, colour: COLOURS.ink, z: BODY_HEIGHT_M + 0.03 }, wheels, WHEEL_M));
    if (isInTrouble(robot)) {
      // The white ring sets the red apart from a body of a like colour.
      return [
        ...markers,
        disc({ ns: "faults", id: 2 * id, colour: COLOURS.fault, z: 0.1 }, FAULT_DISC * bodyRadius),
        disc({ ns: "faults", id: 2 * id + 1, colour: COLOURS.paper, z: 0.14 }, FAULT_GAP * bodyRadius),
      ];
    }
    markers.push(disc({ ns: "sensors", colour, alpha: 0.25, z: 0.06 }, sensorRadius));
    if (mode === "fill")
      markers.push(disc({ ns: "reach", colour: COLOURS.paper, alpha: 0.5, z: BODY_HEIGHT_M }, nozzleRadius));
    if (nozzle) {
      const look = { ns: "nozzles", colour: nozzle.isOpen ? COLOURS.crack : COLOURS.paper, z: BODY_HEIGHT_M + 0.04 };
      markers.push(disc(look, NOZZLE_RADIUS_M, nozzle.place));
    }
    if (condition === "holding") {
      const look = { ns: "holds", colour: COLOURS.hold, z: 0.1 };
      const other = robots.find(({ name }) => name === waitingFor)?.position;
      markers.push(
        disc({ ...look, id: 2 * id }, HOLD_DISC * bodyRadius),
        ...maker.lines({ ...look, id: 2 * id + 1 }, other ? [[position, other]] : [], 0.1),
      );
    }
    return markers;
  });

/** Each robot's name beside it, with any hold or fault. */
export function nameMarkers(lettering: Lettering, { robots }: MissionStatus, { bodyRadius }: Settings): Marker[] {
  for (const { position } of robots) if (position) lettering.keepClear(position, bodyRadius);
  return robots.flatMap((robot, id) => {
    const { position } = robot;
    if (!position) return [];
    const isAlarm = isInTrouble(robot);
    const gap = (isAlarm ? FAULT_DISC : HOLD_DISC) * bodyRadius;
    const caption = { ns: "names", id, lines: captionOf(robot), height: NAME_HEIGHT_M, isAlarm };
    return lettering.write(caption, (half) =>
      [gap, gap + 2 * NAME_HEIGHT_M].flatMap((away) => {
        const [x, y] = [half.x + away, half.y + away];
        const offsets = [
          { x: 0, y },
          { x: 0, y: -y },
          { x, y: 0 },
          { x: -x, y: 0 },
        ];
        return offsets.map((offset) => add(position, offset));
      }),
    );
  });
}

/** A line on the mission as a whole, and under it the robots in trouble and whatever keeps it from going on. */
export function statusMarker(lettering: Lettering, status: MissionStatus, deck: Bounds): Marker {
  const { state, replanning, progress, timeLeftS, problem, robots } = status;
  const parts: string[] = [replanning ? `${state}, replanning` : state];
  if (state === "running" || state === "paused")
    parts.push(`${Math.floor(100 * progress)}%`, `${clockTime(timeLeftS)} left`);
  const troubles = robots.filter(isInTrouble).map(({ name, condition }) => `${name} is ${condition}`);
  const alarms = [troubles.join(", "), problem].flatMap((text) => text.match(/\S.{0,59}(?=\s|$)|\S+/g) ?? []);
  const lines = [parts.join(" | "), ...alarms];
  return lettering.write(
    { ns: "status", lines, height: STATUS_HEIGHT_M, isAlarm: alarms.length > 0 },
    (half): Point[] => {
      const [x, middleY] = [(deck.minX + deck.maxX) / 2, (deck.minY + deck.maxY) / 2];
      const y = Math.min(deck.maxY + STATUS_HEIGHT_M + half.y, middleY + VIEW_REACH_M - half.y);
      return [0, -half.x, half.x].map((aside) => ({ x: x + aside, y }));
    },
  );
}

function captionOf(robot: RobotStatus): string[] {
  const { name, condition, waitingFor } = robot;
  if (isInTrouble(robot)) return [name, condition.toUpperCase()];
  if (["refilling", "charging", "curing", "held", "withdrawn"].includes(condition)) return [name, condition];
  if (condition !== "holding") return [name];
  return [name, waitingFor ? `holds for ${waitingFor}` : "holds"];
}
