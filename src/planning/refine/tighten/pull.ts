import { clamp, norm } from "../../../geometry/point.js";
import { metreCosts, sealantCharge } from "../prices.js";
import type { RefineTask } from "../task.js";
import { Transits } from "../transits.js";
import type { FlatRoutes } from "./flatRoutes.js";

/** How fast a route's price follows its lateness: the share of α that a route 100% late gains in one step. */
const PRICE_RATE = 6;
/** Of the latest route's time. */
const LEVELLED_SHARE = 0.8;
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

  constructor(
    private readonly task: RefineTask,
    routeCount: number,
  ) {
    this.prices = new Float64Array(routeCount).fill(task.settings.alpha / routeCount);
    this.transits = new Transits(task);
  }

  /** The step that would shorten the routes if nothing held them: about `size` metres for a free end. */
  step(flatRoutes: FlatRoutes, size: number): Float64Array {
    const { xy, legStarts, routeOfLeg } = flatRoutes;
    const step = new Float64Array(xy.length);
    if (size === 0) return step;
    const charge = sealantCharge(this.task);
    const usualTension = metreCosts(this.task).explore;
    for (let leg = 0; leg < flatRoutes.legCount; leg++) {
      const robot = this.task.robots[routeOfLeg[leg]];
      const price = this.prices[routeOfLeg[leg]];
      // An early robot takes on more ground, but is not paid for filling more slowly than it could explore.
      const pace = 1 / (flatRoutes.fills[leg] && price > 0 ? robot.fillSpeed : robot.exploreSpeed);
      const length = flatRoutes.legLength(leg);
      const tension = (size * (1 + price * pace + flatRoutes.fills[leg] * charge)) / usualTension;
      // A leg shorter than the step would be turned inside out by its own tension.
      const share = tension / Math.max(length, 2 * tension);
      for (let at = 2 * legStarts[leg], axis = 0; axis < 2; axis++) {
        const pull = (xy[at + 2 + axis] - xy[at + axis]) * share;
        step[at + axis] += pull;
        step[at + 2 + axis] -= pull;
      }
      const transitTension = (size * (1 + price / robot.exploreSpeed)) / usualTension;
      for (const end of [0, 1].filter((end) => routeOfLeg[leg + 2 * end - 1] !== routeOfLeg[leg])) {
        const at = 2 * (legStarts[leg] + end);
        const berth = this.transits.berthInView(2 * routeOfLeg[leg] + end, xy[at], xy[at + 1]);
        if (!berth) continue;
        const share = transitTension / Math.max(norm(berth.x - xy[at], berth.y - xy[at + 1]), 2 * transitTension);
        step[at] += (berth.x - xy[at]) * share;
        step[at + 1] += (berth.y - xy[at + 1]) * share;
      }
    }
    this.reprice(flatRoutes);
    return step;
  }

  private reprice(flatRoutes: FlatRoutes): void {
    const { robots, settings } = this.task;
    const { alpha } = settings;
    const seconds = flatRoutes.routes().map((route, robot) => this.transits.journeyOf(robot, route).seconds);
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
