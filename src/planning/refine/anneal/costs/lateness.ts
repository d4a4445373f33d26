import { greatestShare } from "../../../../geometry/bisect.js";
import { clamp } from "../../../../geometry/point.js";
import { LEAST_TIME_PRICE, MOST_TIME_PRICE } from "../../prices.js";

const LEVEL_STEPS = 16;

/**
 * Stands in for α × the last robot's time, which gives no slope to the other routes. Each second has a price that grows
 * with its route's distance from a common level. Robots that start anywhere should all finish together, so their level
 * is the mean. Otherwise it is where the prices add up to α, so that robots that stay parked do not make the others seem
 * late. That level lies just under the last robot, and would leave half of a large fleet nearly idle.
 */
export class Lateness {
  /** The price of a second at the level. */
  readonly usualPrice: number;
  private level = 0;
  private weight = 0;
  private mostEarliness = 0;
  private mostLateness = 0;

  constructor(
    private readonly alpha: number,
    routeCount: number,
    private readonly mayPark: boolean,
  ) {
    this.usualPrice = alpha / routeCount;
  }

  /** A route is charged α × `strictness` × (its time − the level)² ÷ the mean, within the limits on time's price. */
  prepare(seconds: Float64Array, strictness: number): void {
    const latest = Math.max(...seconds);
    const mean = seconds.reduce((sum, time) => sum + time, 0) / seconds.length;
    this.weight = (strictness * this.alpha) / (mean + 1);
    this.mostEarliness = ((1 - LEAST_TIME_PRICE) * this.usualPrice) / (2 * this.weight + 1e-12);
    this.mostLateness = (MOST_TIME_PRICE * this.alpha) / (2 * this.weight + 1e-12);
    const isLow = (share: number) => seconds.reduce((sum, time) => sum + this.charged(time - share * latest), 0) >= 0;
    this.level = this.mayPark ? latest * greatestShare(isLow, LEVEL_STEPS) : mean;
  }

  /** Time never comes free, or an early robot would dawdle with its nozzle open to match the others. */
  costOf(seconds: number): number {
    return this.usualPrice * seconds + this.imbalanceOf(seconds);
  }

  imbalanceOf(seconds: number): number {
    const lateness = seconds - this.level;
    const charged = this.charged(lateness);
    return this.weight * charged * (2 * lateness - charged);
  }

  private charged(lateness: number): number {
    return clamp(lateness, -this.mostEarliness, this.mostLateness);
  }
}
