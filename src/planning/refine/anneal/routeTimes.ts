import type { Route, RoutePoint } from "../../../model/route.js";
import { LEAST_TIME_PRICE, MOST_TIME_PRICE, sealantCharge } from "../prices.js";
import type { RefineTask } from "../task.js";
import { CornerCosts } from "./cornerCosts.js";
import { MOST_LEGS_IN_EDIT, type Edit } from "./edit.js";
import { NONE, type Mesh } from "./mesh.js";

/** A reconnection involves the routes of two ends and of one leg, at most. */
const MOST_ROUTES_IN_EDIT = 3;

/**
 * Keeps each route's ends and time, and prices the driving that an edit adds.
 *
 * The true cost has the last robot's time in it, which gives no slope to the other routes. Here the mean time stands
 * in for it, with a charge on each route's squared distance from the mean that grows as the search cools.
 */
export class RouteTimes {
  /** First and last vertex of each route, in turn. */
  readonly ends: Int32Array;
  readonly seconds: Float64Array;
  private readonly legCounts: Int32Array;
  /** Seconds a metre for each route: exploring, then filling. */
  private readonly paces: Float64Array;
  private readonly corners: CornerCosts;
  private readonly costPerSecond: number;
  private meanSeconds = 0;
  private imbalanceWeight = 0;
  private mostEarliness = 0;
  private mostLateness = 0;
  private readonly sealantCharge: number;
  /** The most that better balance could gain. */
  imbalanceCost = 0;

  /** What the edit in hand adds, by `estimate`. */
  private addedSeconds = 0;
  private addedFixedCost = 0;
  /** The routes that the edit in hand involves, and what `price` found that they become. */
  private involvedCount = 0;
  private readonly involved = new Int32Array(MOST_ROUTES_IN_EDIT);
  private readonly tracedEnds = new Int32Array(2 * MOST_ROUTES_IN_EDIT);
  private readonly tracedSeconds = new Float64Array(MOST_ROUTES_IN_EDIT);
  private readonly tracedLegs = new Int32Array(MOST_ROUTES_IN_EDIT);
  private readonly possibleEnds = new Int32Array(2 * MOST_ROUTES_IN_EDIT + 4 * MOST_LEGS_IN_EDIT);

  constructor(
    private readonly mesh: Mesh,
    task: RefineTask,
    readonly routeCount: number,
  ) {
    this.ends = new Int32Array(2 * routeCount);
    this.seconds = new Float64Array(routeCount);
    this.legCounts = new Int32Array(routeCount);
    this.paces = Float64Array.from(task.robots.flatMap((robot) => [1 / robot.exploreSpeed, 1 / robot.fillSpeed]));
    this.costPerSecond = task.settings.alpha / routeCount;
    this.sealantCharge = sealantCharge(task);
    this.corners = new CornerCosts(mesh, task, this.costPerSecond);
  }

  /** Takes over a route whose legs are already linked in the mesh. */
  open(route: number, firstVertex: number): void {
    const { mesh } = this;
    let vertex = firstVertex;
    for (let leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg)) {
      this.corners.settle(vertex);
      vertex = mesh.otherEnd(leg, vertex);
    }
    this.corners.settle(vertex);
    this.involved[0] = route;
    this.trace(0, firstVertex);
    this.adopt(0);
  }

  /** A route is charged α × `strictness` × (its time − the mean)² ÷ the mean, within the limits on time's price. */
  setStrictness(strictness: number): void {
    this.meanSeconds = this.seconds.reduce((sum, seconds) => sum + seconds, 0) / this.routeCount;
    this.imbalanceWeight = (strictness * this.costPerSecond * this.routeCount) / (this.meanSeconds + 1);
    this.mostEarliness = ((1 - LEAST_TIME_PRICE) * this.costPerSecond) / (2 * this.imbalanceWeight + 1e-12);
    this.mostLateness = (MOST_TIME_PRICE * this.routeCount * this.costPerSecond) / (2 * this.imbalanceWeight + 1e-12);
    this.imbalanceCost = this.seconds.reduce((sum, seconds) => sum + this.timeCost(seconds), 0);
  }

  /** For a linked edit: the added cost, which for a reconnection leaves out how time shifts among routes. */
  estimate(edit: Edit): number {
    const { mesh, paces, corners } = this;
    const route = mesh.route[edit.removed[0]];
    let length = 0;
    let seconds = 0;
    for (let index = 0; index < edit.addedCount; index++) {
      const leg = edit.added[index];
      mesh.route[leg] = route;
      length += mesh.length[leg] * (1 + this.sealantCharge * mesh.fills[leg]);
      seconds += mesh.length[leg] * paces[2 * route + mesh.fills[leg]];
    }
    for (let index = 0; index < edit.removedCount; index++) {
      const leg = edit.removed[index];
      length -= mesh.length[leg] * (1 + this.sealantCharge * mesh.fills[leg]);
      seconds -= mesh.length[leg] * paces[2 * route + mesh.fills[leg]];
    }
    corners.compare(edit);
    this.addedSeconds = seconds + corners.addedSeconds;
    this.addedFixedCost = length + corners.addedCharge;
    if (edit.reconnects) return this.addedFixedCost + this.costPerSecond * this.addedSeconds;
    return this.addedFixedCost + this.timeCostGrowth(route, this.seconds[route] + this.addedSeconds);
  }

  /** After `estimate`: a reconnection's true added cost. Infinite if it makes a loop, or more or fewer routes. */
  price(edit: Edit): number {
    const { mesh, involved, possibleEnds } = this;
    this.findInvolved(edit);
    let endCount = 0;
    let legsLeft = edit.addedCount - edit.removedCount;
    for (let side = 0; side < 2; side++) {
      for (let index = 0; index < this.involvedCount; index++)
        possibleEnds[endCount++] = this.ends[2 * involved[index] + side];
    }
    for (let index = 0; index < edit.touchedCount; index++) possibleEnds[endCount++] = edit.touched[index];

    let cost = this.addedFixedCost;
    let traced = 0;
    for (let index = 0; index < endCount; index++) {
      if (!mesh.isRouteEnd(possibleEnds[index]) || this.isTraced(possibleEnds[index], traced)) continue;
      if (traced === this.involvedCount) return Infinity;
      this.trace(traced, possibleEnds[index]);
      cost += this.timeCostGrowth(involved[traced], this.tracedSeconds[traced]);
      legsLeft += this.legCounts[involved[traced]] - this.tracedLegs[traced];
      traced++;
    }
    return traced === this.involvedCount && legsLeft === 0 ? cost : Infinity;
  }

  commit(edit: Edit): void {
    const { mesh } = this;
    this.corners.commit(edit);
    if (edit.reconnects) {
      for (let index = 0; index < this.involvedCount; index++) this.adopt(index);
      return;
    }
    const route = mesh.route[edit.removed[0]];
    this.seconds[route] += this.addedSeconds;
    this.legCounts[route] += edit.addedCount - edit.removedCount;
    for (let index = 0; index < edit.addedCount; index++) {
      const leg = edit.added[index];
      if (mesh.isRouteEnd(mesh.from[leg])) this.ends[2 * route] = mesh.from[leg];
      if (mesh.isRouteEnd(mesh.to[leg])) this.ends[2 * route + 1] = mesh.to[leg];
    }
  }

  forget(edit: Edit): void {
    this.corners.forget(edit);
  }

  routes(): Route[] {
    const { mesh } = this;
    return Array.from({ length: this.routeCount }, (_, route) => {
      const points: RoutePoint[] = [];
      let vertex = this.ends[2 * route];
      for (let leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg)) {
        points.push({ x: mesh.x[vertex], y: mesh.y[vertex], mode: mesh.fills[leg] ? "fill" : "explore" });
        vertex = mesh.to[leg];
      }
      return [...points, { x: mesh.x[vertex], y: mesh.y[vertex], mode: "explore" }];
    });
  }

  private timeCostGrowth(route: number, seconds: number): number {
    return this.timeCost(seconds) - this.timeCost(this.seconds[route]);
  }

  /** Time never comes free, or an early robot would dawdle with its nozzle open to match the others. */
  private timeCost(seconds: number): number {
    const lateness = seconds - this.meanSeconds;
    const charged = Math.min(this.mostLateness, Math.max(lateness, -this.mostEarliness));
    return this.costPerSecond * lateness + this.imbalanceWeight * charged * (2 * lateness - charged);
  }

  private findInvolved(edit: Edit): void {
    const { mesh } = this;
    this.involvedCount = 0;
    for (let index = 0; index < edit.removedCount; index++) this.involve(mesh.route[edit.removed[index]]);
    for (let index = 0; index < edit.touchedCount; index++) {
      const first = mesh.legAt(edit.touched[index]);
      if (first === NONE) continue;
      const second = mesh.otherLeg(edit.touched[index], first);
      this.involve(mesh.route[first]);
      if (second !== NONE) this.involve(mesh.route[second]);
    }
  }

  private involve(route: number): void {
    for (let index = 0; index < this.involvedCount; index++) if (this.involved[index] === route) return;
    this.involved[this.involvedCount++] = route;
  }

  private isTraced(vertex: number, traced: number): boolean {
    for (let index = 0; index < 2 * traced; index++) if (this.tracedEnds[index] === vertex) return true;
    return false;
  }

  /** Walks from an end to the other, as the robot of the involved route `slot` would. */
  private trace(slot: number, firstVertex: number): void {
    const { mesh, paces, corners } = this;
    const route = this.involved[slot];
    let vertex = firstVertex;
    let seconds = corners.secondsAt(vertex);
    let legs = 0;
    for (let leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg), legs++) {
      vertex = mesh.otherEnd(leg, vertex);
      seconds += mesh.length[leg] * paces[2 * route + mesh.fills[leg]] + corners.secondsAt(vertex);
    }
    this.tracedEnds[2 * slot] = firstVertex;
    this.tracedEnds[2 * slot + 1] = vertex;
    this.tracedSeconds[slot] = seconds;
    this.tracedLegs[slot] = legs;
  }

  /** Makes a traced path its route: its legs take the route's number and direction. */
  private adopt(slot: number): void {
    const { mesh } = this;
    const route = this.involved[slot];
    let vertex = this.tracedEnds[2 * slot];
    this.ends[2 * route] = vertex;
    this.ends[2 * route + 1] = this.tracedEnds[2 * slot + 1];
    this.seconds[route] = this.tracedSeconds[slot];
    this.legCounts[route] = this.tracedLegs[slot];
    for (let leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg)) {
      const next = mesh.otherEnd(leg, vertex);
      mesh.from[leg] = vertex;
      mesh.to[leg] = next;
      mesh.route[leg] = route;
      vertex = next;
    }
  }
}
