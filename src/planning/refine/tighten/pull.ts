import { clamp, cross, direction, distance, type Point } from "../../../geometry/point.js";
import { cloudPoint } from "../../../geometry/pointCloud.js";
import { metreCosts, sealantCharge, turnDelayOf } from "../prices.js";
import type { RefineTask } from "../task.js";
import { Transits } from "../transits.js";
import type { FlatRoutes } from "./flatRoutes.js";

/** How fast a route's price follows its lateness: the share of α that a route 100% late gains in one step. */
const PRICE_RATE = 6;
/** Of the latest route's time. */
const LEVELLED_SHARE = 0.8;
const TURN_STEP = 0.05;
/** In the task's scale. A corner would throw a shorter leg about. */
const SHORTEST_LEVER = 0.3;
/** In α. */
const MOST_PRICE = 3;
/** An early route loses at most this share of its tension, so it stays taut and grows only to relieve others. */
const MOST_SLACKENING = 2 / 3;

/**
 * The tension in every leg: the slope of length + α × the last robot's time. Each route's time has a price that rises
 * while it is later than the mean and falls while it is earlier, which is dual ascent on "all finish together".
 */
export class Pull {
  private readonly prices: Float64Array;
  private readonly transits: Transits;
  private readonly turnDelay: ReturnType<typeof turnDelayOf>;

  constructor(
    private readonly task: RefineTask,
    routeCount: number,
  ) {
    this.prices = new Float64Array(routeCount).fill(task.settings.alpha / routeCount);
    this.transits = new Transits(task);
    this.turnDelay = turnDelayOf(task);
  }

  /** The step that would make the routes cheaper if nothing held them: about `size` metres for a free end. */
  step(flatRoutes: FlatRoutes, size: number): Float64Array {
    const step = new Float64Array(flatRoutes.xy.length);
    if (size === 0) return step;
    const { legStarts, routeOfLeg, fills } = flatRoutes;
    const charge = sealantCharge(this.task);
    const perCost = size / metreCosts(this.task).explore;
    const placeOf = (vertex: number) => cloudPoint(flatRoutes.xy, vertex);
    const push = (vertex: number, { x, y }: Point, metres: number) => {
      step[2 * vertex] += x * metres;
      step[2 * vertex + 1] += y * metres;
    };
    // A leg shorter than the step would be turned inside out by its own tension.
    const draw = (vertex: number, to: Point, tension: number) =>
      push(vertex, direction(placeOf(vertex), to), Math.min(tension, distance(placeOf(vertex), to) / 2));

    for (let leg = 0; leg < flatRoutes.legCount; leg++) {
      const [route, from] = [routeOfLeg[leg], legStarts[leg]];
      const [robot, price] = [this.task.robots[route], this.prices[route]];
      // An early robot takes on more ground, but is not paid for filling more slowly than it could explore.
      const pace = 1 / (fills[leg] && price > 0 ? robot.fillSpeed : robot.exploreSpeed);
      const tension = perCost * (1 + price * pace + fills[leg] * charge);
      for (const side of [0, 1]) {
        draw(from + side, placeOf(from + 1 - side), tension);
        if (routeOfLeg[leg + 2 * side - 1] === route) continue;
        const berth = this.transits.berthInView(2 * route + side, placeOf(from + side));
        if (berth) draw(from + side, berth, perCost * (1 + price / robot.exploreSpeed));
      }
      if (this.task.settings.accelerationLimit === 0 || price <= 0 || routeOfLeg[leg - 1] !== route) continue;

      // The corner before this leg turns both its legs toward a straight line.
      const [before, after] = [
        direction(placeOf(from - 1), placeOf(from)),
        direction(placeOf(from), placeOf(from + 1)),
      ];
      const [turn, fillLegs] = [distance(before, after), fills[leg - 1] + fills[leg]];
      const slope = (this.turnDelay(turn + TURN_STEP, fillLegs) - this.turnDelay(turn, fillLegs)) / TURN_STEP;
      const torque = (perCost * price * slope * cross(before, after)) / (turn + 1e-9);
      for (const [heading, own, far] of [
        [before, leg - 1, from - 1],
        [after, leg, from + 1],
      ] as const) {
        const metres = torque / Math.max(flatRoutes.legLength(own), SHORTEST_LEVER * this.task.scale);
        const left = { x: -heading.y, y: heading.x };
        push(from, left, metres);
        push(far, left, -metres);
      }
    }
    // Where two trips share a crack, the one that gave way would load the other.
    for (let leg = 0; this.task.keepsLoads && leg < flatRoutes.legCount; leg++) {
      if (fills[leg]) step.fill(0, 2 * legStarts[leg], 2 * legStarts[leg] + 4);
    }
    this.reprice(flatRoutes);
    return step;
  }

  private reprice(flatRoutes: FlatRoutes): void {
    const { robots, settings } = this.task;
    const { alpha } = settings;
    const seconds = this.transits.journeysOf(flatRoutes.routes()).map((journey) => journey.seconds);
    // A robot that is parked, or as good as, cannot be brought level with the others.
    const inReach = LEVELLED_SHARE * Math.max(...seconds);
    const levelled = seconds.filter((time) => time >= inReach);
    const mean = levelled.reduce((sum, time) => sum + time, 1e-9) / levelled.length;
    seconds.forEach((time, route) => {
      const change = alpha * clamp(PRICE_RATE * (time / mean - 1), -0.1, 0.1);
      this.prices[route] = clamp(
        this.prices[route] + change,
        -MOST_SLACKENING * robots[route].exploreSpeed,
        MOST_PRICE * alpha,
      );
    });
  }
}
