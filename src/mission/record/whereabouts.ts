import { add, rotate, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import { blindDistance } from "../../motion/braking.js";
import { fleetOf, startsOf, type Robot } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { JournalRecord } from "./journal.js";

const RING_CORNERS = 12;

/** Where each robot is if it is never heard from again. Robots outlast surveys, missions and restarts, and so does this. */
export class Whereabouts {
  private readonly lines = new Map<string, Polyline>();
  private readonly startPoses: Map<string, Point | undefined>;

  /** `trailEnd` gives the last place in a robot's trail. */
  constructor(
    private readonly settings: Settings,
    private readonly trailEnd: (robot: string) => Point | undefined,
    private readonly write: (record: JournalRecord) => void,
  ) {
    const starts = startsOf(settings);
    this.startPoses = new Map(fleetOf(settings).map(({ name }, index) => [name, starts?.[index]]));
    for (const name of settings.offDeck) this.startPoses.delete(name);
  }

  /** The line on which the robot's centre may stand; empty when nothing is known of it. */
  lineOf(robot: Robot): Polyline {
    const start = this.startPoses.get(robot.name);
    return this.measuredLineOf(robot) ?? (start ? [start] : []);
  }

  /** An empty line says that the robot drives, and that its trail tells where it is. */
  note(robot: string, places: Polyline): void {
    if (places.length === 0 && !this.lines.has(robot)) return;
    const line = places.map(({ x, y }) => ({ x, y }));
    this.replay(robot, line);
    this.write({ kind: "wreck", robot, line });
  }

  /** The line last noted. */
  notedLineOf(robot: string): Polyline {
    return this.lines.get(robot) ?? [];
  }

  replay(robot: string, line: Polyline): void {
    if (line.length > 0) this.lines.set(robot, line);
    else this.lines.delete(robot);
  }

  /** Call before the trails are dropped. Returns the records that carry all of this into a new journal. */
  carryOver(): JournalRecord[] {
    for (const robot of fleetOf(this.settings)) this.replay(robot.name, this.measuredLineOf(robot) ?? []);
    return [...this.lines].map(([robot, line]) => ({ kind: "wreck", robot, line }));
  }

  private measuredLineOf({ name, exploreSpeed, fillSpeed }: Robot): Polyline | undefined {
    const [line, end] = [this.lines.get(name), this.trailEnd(name)];
    if (line || !end) return line;
    // It rolled on in some direction until it missed the heartbeat. No robot gets inside a ring round that.
    const spoke = { x: blindDistance(Math.max(exploreSpeed, fillSpeed), this.settings), y: 0 };
    return Array.from({ length: RING_CORNERS + 1 }, (_, at) =>
      add(end, rotate(spoke, (2 * Math.PI * at) / RING_CORNERS)),
    );
  }
}
