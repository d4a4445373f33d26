import { metreCosts, sealantCharge } from "../../prices.js";
import type { RefineTask } from "../../task.js";
import { Transits } from "../../transits.js";
import type { AnnealingParameters } from "../cooling.js";
import type { Edit } from "../edit.js";
import type { Mesh } from "../mesh.js";
import { MOST_ROUTES_IN_EDIT, Path, type MeshRoutes } from "../meshRoutes.js";
import { CornerCosts } from "./cornerCosts.js";
import type { CostTerm } from "./costTerm.js";
import { Lateness } from "./lateness.js";

/** How many likely gains a reconnection may be too costly by, and still be traced for the balance that it brings. */
const BALANCE_HOPE = 5;
/** Every way to hand one, two or three paths to as many robots. */
const HANDOUTS = [["0"], ["01", "10"], ["012", "021", "102", "120", "201", "210"]].map((orders) =>
  orders.map((order) => Array.from(order, Number)),
);

/** The length and the time of the routes, with each robot's way out and way home. */
export class Driving implements CostTerm {
  /** Of each route. */
  readonly seconds: Float64Array;
  private readonly transitLengths: Float64Array;
  /** Seconds a metre for each route: exploring, then filling. */
  private readonly paces: Float64Array;
  private readonly transits: Transits;
  private readonly corners: CornerCosts;
  private readonly lateness: Lateness;
  private readonly sealantCharge: number;
  private hopeOfBalance = 0;
  /** What `guess` found of the edit in hand. The fixed cost leaves out time and transit. */
  private addedFixedCost = 0;
  private addedSeconds = 0;
  private addedTransit = 0;
  private bendPrice = 0;
  /** What each traced path would cost each involved robot. */
  private readonly offers = new Float64Array(MOST_ROUTES_IN_EDIT ** 2);

  constructor(
    private readonly mesh: Mesh,
    private readonly routes: MeshRoutes,
    private readonly task: RefineTask,
  ) {
    this.seconds = new Float64Array(routes.count);
    this.transitLengths = new Float64Array(routes.count);
    this.paces = Float64Array.from(task.robots.flatMap((robot) => [1 / robot.exploreSpeed, 1 / robot.fillSpeed]));
    this.transits = new Transits(task);
    this.lateness = new Lateness(task.settings.alpha, routes.count, this.transits.areGiven);
    this.sealantCharge = sealantCharge(task);
    this.corners = new CornerCosts(mesh, task, this.lateness.usualPrice);
  }

  prepare({ strictness, likelyGain }: AnnealingParameters): void {
    const { lateness, routes, seconds, task } = this;
    for (let route = 0; route < routes.count; route++) {
      const path = routes.walk(routes.ends[2 * route], new Path());
      this.transitLengths[route] = this.transitBetween(route, path.first, path.last);
      seconds[route] = this.secondsOn(path, route, this.transitLengths[route]);
    }
    lateness.prepare(seconds, strictness);
    const imbalance = seconds.reduce((sum, time) => sum + lateness.imbalanceOf(time), 0);
    this.hopeOfBalance = Math.min(imbalance, BALANCE_HOPE * likelyGain * task.scale * metreCosts(task).explore);
  }

  /** Exact for a bend. For a reconnection it leaves out how time and transit shift among the routes. */
  guess(edit: Edit): number {
    const { mesh, paces, corners, routes } = this;
    const { route } = edit;
    let length = 0;
    let filling = 0;
    for (let index = 0; index < edit.addedCount; index++) {
      length += mesh.length[edit.added[index]];
      filling += mesh.length[edit.added[index]] * mesh.fills[edit.added[index]];
    }
    for (let index = 0; index < edit.removedCount; index++) {
      length -= mesh.length[edit.removed[index]];
      filling -= mesh.length[edit.removed[index]] * mesh.fills[edit.removed[index]];
    }
    corners.compare(edit);
    this.addedFixedCost = length + this.sealantCharge * filling + corners.addedCharge;
    this.addedSeconds = (length - filling) * paces[2 * route] + filling * paces[2 * route + 1] + corners.addedSeconds;
    if (edit.reconnects) {
      const hope = this.hopeOfBalance + (this.transits.areGiven ? this.transitAtStake(edit) : 0);
      return this.addedFixedCost + this.lateness.usualPrice * this.addedSeconds - hope;
    }
    if (this.transits.areGiven) {
      const transit = this.transitBetween(route, routes.endAfter(edit, 0), routes.endAfter(edit, 1));
      this.addedTransit = transit - this.transitLengths[route];
      this.addedSeconds += this.addedTransit * paces[2 * route];
    }
    const timeCost = this.timeCostGrowth(route, this.seconds[route] + this.addedSeconds);
    return (this.bendPrice = this.addedFixedCost + this.addedTransit + timeCost);
  }

  /** The paths that a reconnection leaves go to the robots that drive them most cheaply. */
  price(edit: Edit): number {
    if (!edit.reconnects) return this.bendPrice;
    const { routes, offers, corners } = this;
    corners.swapSeconds(edit);
    const isSound = routes.trace(edit);
    corners.swapSeconds(edit);
    if (!isSound) return Infinity;
    const { involvedCount: count, involved, paths } = routes;
    for (let path = 0; path < count; path++) {
      for (let robot = 0; robot < count; robot++)
        offers[count * path + robot] = this.offer(paths[path], involved[robot]);
    }
    let least = Infinity;
    for (const handout of HANDOUTS[count - 1]) {
      let cost = 0;
      for (let path = 0; path < count; path++) cost += offers[count * path + handout[path]];
      if (cost >= least) continue;
      least = cost;
      for (let path = 0; path < count; path++) paths[path].route = involved[handout[path]];
    }
    return this.addedFixedCost + least;
  }

  commit(edit: Edit): void {
    this.corners.commit(edit);
    if (!edit.reconnects) {
      this.seconds[edit.route] += this.addedSeconds;
      this.transitLengths[edit.route] += this.addedTransit;
      return;
    }
    for (const path of this.routes.paths.slice(0, this.routes.involvedCount)) {
      const { route, first, last } = path;
      this.transitLengths[route] = this.leastTransit(path, route);
      this.seconds[route] = this.secondsOn(path, route, this.transitLengths[route]);
      if (this.transitLengths[route] < this.transitBetween(route, first, last)) [path.first, path.last] = [last, first];
    }
  }

  private offer(path: Path, route: number): number {
    const transit = this.leastTransit(path, route);
    return transit - this.transitLengths[route] + this.timeCostGrowth(route, this.secondsOn(path, route, transit));
  }

  private secondsOn({ length, filling, delay }: Path, route: number, transit: number): number {
    return (length - filling + transit) * this.paces[2 * route] + filling * this.paces[2 * route + 1] + delay;
  }

  private timeCostGrowth(route: number, seconds: number): number {
    return this.lateness.costOf(seconds) - this.lateness.costOf(this.seconds[route]);
  }

  private leastTransit({ first, last }: Path, route: number): number {
    return Math.min(this.transitBetween(route, first, last), this.transitBetween(route, last, first));
  }

  private transitBetween(route: number, first: number, last: number): number {
    const { transits } = this;
    const { x, y } = this.mesh;
    return transits.lengthTo(2 * route, x[first], y[first]) + transits.lengthTo(2 * route + 1, x[last], y[last]);
  }

  /** The cost of the transit of the routes that lose an end. */
  private transitAtStake(edit: Edit): number {
    const { mesh, routes } = this;
    let cost = 0;
    for (let route = 0; edit.movesEnds && route < routes.count; route++) {
      if (mesh.isRouteEnd(routes.ends[2 * route]) && mesh.isRouteEnd(routes.ends[2 * route + 1])) continue;
      cost += this.transitLengths[route] * (1 + this.lateness.usualPrice * this.paces[2 * route]);
    }
    return cost;
  }
}
