import { lengthOfAll } from "../geometry/polyline.js";
import type { SeenLine } from "../model/sightings.js";
import type { Settings } from "../settings/schema.js";
import { PassingWarning } from "./passingWarning.js";
import type { Notice } from "./status.js";

/** For each robot: looks a second, and how many may come at once after a pause. */
const [MOST_LOOKS_A_SECOND, LONGEST_BURST] = [20, 10];
/** For one look. The length is in sensor radii. */
const [MOST_POINTS, GREATEST_LENGTH] = [2000, 30];

/** Reads the cracks that a robot has in view, in the map frame, or says why they cannot be read. */
export type Look = () => readonly SeenLine[] | string;

/** Refuses detections that are unsound, too large or too frequent. None is ever queued. */
export class DetectionIntake {
  private readonly robots = new Map<string, { credit: number; at: number; readonly warning: PassingWarning }>();

  constructor(
    private readonly settings: Settings,
    private readonly notify: (notice: Notice) => void,
  ) {}

  /** The lines of a look that is taken. One that comes too soon is not even read. */
  admit(name: string, look: Look, now: number): readonly SeenLine[] | undefined {
    const robot = this.robots.get(name) ?? { credit: LONGEST_BURST, at: now, warning: this.warningFor(name) };
    this.robots.set(name, robot);
    robot.credit = Math.min(LONGEST_BURST, robot.credit + MOST_LOOKS_A_SECOND * (now - robot.at));
    robot.at = now;
    const lines = robot.credit < 1 ? `they come more than ${MOST_LOOKS_A_SECOND} times a second` : look();
    if (robot.credit >= 1) robot.credit--;
    const flaw = typeof lines === "string" ? lines : this.flawOf(lines);
    if (flaw || typeof lines === "string")
      return void robot.warning.raise(`Detections of ${name} are refused: ${flaw}.`, now);
    robot.warning.clear(`The detections of ${name} are taken again.`, now);
    return lines;
  }

  private warningFor(robot: string): PassingWarning {
    return new PassingWarning((notice) => this.notify({ ...notice, kind: "detection", robot }));
  }

  private flawOf(lines: readonly SeenLine[]): string | undefined {
    const points = lines.reduce((sum, line) => sum + Math.max(1, line.length), 0);
    if (points > MOST_POINTS) return `one has ${points} points, and the limit is ${MOST_POINTS}; send centre lines`;
    if (!lines.every((line) => line.every(({ x, y }) => Number.isFinite(x + y)))) return "a number is not finite";
    const most = GREATEST_LENGTH * this.settings.sensorRadius;
    return lengthOfAll(lines) > most
      ? `one has over ${most.toFixed(0)} m of crack; send only what is in view`
      : undefined;
  }
}
