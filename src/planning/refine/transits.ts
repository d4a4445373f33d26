import { CellGrid } from "../../geometry/cellGrid.js";
import { norm, type Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Route } from "../../model/route.js";
import { drivingTime } from "../../motion/drivingTime.js";
import { NozzleQueues } from "../aim/nozzleLoad.js";
import type { RefineTask } from "./task.js";

/**
 * Measures the ways from the robots' starts to their routes, and from there home. A "side" is one end of one route:
 * 2i is the first of route i, and 2i + 1 its last.
 */
export class Transits {
  readonly areGiven: boolean;
  private readonly berths: readonly (Point | undefined)[];
  private readonly detours: readonly Float32Array[];
  private readonly grid: CellGrid;
  private queues: NozzleQueues | undefined;

  constructor(private readonly task: RefineTask) {
    const { bounds, cellSize, metres } = task.detours;
    this.berths = task.robots.flatMap(({ start, home }) => [start, home]);
    this.areGiven = metres.length > 0;
    let given = 0;
    this.detours = this.berths.map((berth) => (berth ? metres[given++] : new Float32Array()));
    this.grid = new CellGrid(bounds, cellSize);
  }

  lengthTo(side: number, x: number, y: number): number {
    const berth = this.berths[side];
    return berth ? norm(x - berth.x, y - berth.y) + this.detours[side][this.grid.cellAt(x, y)] : 0;
  }

  /** The side's start or home, if the way there from a place is about straight. */
  berthInView(side: number, { x, y }: Point): Point | undefined {
    const berth = this.berths[side];
    return berth && this.detours[side][this.grid.cellAt(x, y)] < this.grid.cellSize ? berth : undefined;
  }

  /** All that each robot drives, with its waits for the nozzle. One with no route still goes home. */
  journeysOf(routes: readonly Route[]): { length: number; seconds: number }[] {
    const { robots, settings, nozzleLoad } = this.task;
    this.queues ??= new NozzleQueues(nozzleLoad, settings);
    return this.queues.slowed(routes, robots).map((route, robot) => {
      const [first, last] = [route.at(0), route.at(-1) ?? robots[robot].start];
      const out = first ? this.lengthTo(2 * robot, first.x, first.y) : 0;
      const transit = out + (last ? this.lengthTo(2 * robot + 1, last.x, last.y) : 0);
      return {
        length: polylineLength(route) + transit,
        seconds: drivingTime(route, robots[robot], settings) + transit / robots[robot].exploreSpeed,
      };
    });
  }
}
