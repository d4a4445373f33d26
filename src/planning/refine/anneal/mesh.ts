import { distance, lerp, norm } from "../../../geometry/point.js";
import { polylineLength } from "../../../geometry/polyline.js";
import type { Route, RoutePoint } from "../../../model/route.js";

export const NONE = -1;
/** In the task's scale. A bound on a leg's length bounds the work of a move. */
export const LONGEST_LEG = 4;
const SPARE_VERTICES = 64;

/** A mesh that holds the routes, with room for as many vertices again, and each route's first vertex. */
export function meshOf(given: readonly Route[], scale: number): { mesh: Mesh; firstVertices: number[] } {
  const routes = given.map((route) => withShortLegs(route, 0.75 * LONGEST_LEG * scale));
  const room = routes.reduce((sum, route) => sum + 2 * route.length + polylineLength(route) / scale, SPARE_VERTICES);
  const mesh = new Mesh(Math.ceil(room));
  const firstVertices = routes.map((route) => {
    route.forEach(({ x, y }, at) => {
      const vertex = mesh.vertices.used++;
      [mesh.x[vertex], mesh.y[vertex]] = [x, y];
      if (at === 0) return;
      const leg = mesh.legs.used++;
      mesh.draw(leg, vertex - 1, vertex, route[at - 1].mode === "fill" ? 1 : 0);
      mesh.link(leg);
    });
    return mesh.vertices.used - route.length;
  });
  return { mesh, firstVertices };
}

/** The same route with at least one leg, and none longer than `longest`. */
function withShortLegs(route: Route, longest: number): Route {
  const points: RoutePoint[] = [];
  for (let at = 1; at < route.length; at++) {
    const [from, to] = [route[at - 1], route[at]];
    const pieces = Math.ceil(distance(from, to) / longest);
    for (let piece = 0; piece < pieces; piece++) points.push({ ...lerp(from, to, piece / pieces), mode: from.mode });
  }
  return [...(points.length > 0 ? points : route.slice(0, 1)), route[route.length - 1]];
}

/**
 * Routes as vertices and legs with lasting numbers, in typed arrays. Indexes of coverage and place refer to a leg by
 * its number, and need no update when a route is reversed or two routes trade tails.
 */
export class Mesh {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** What a robot loses at each vertex, to turning and to switching the nozzle. */
  readonly seconds: Float64Array;
  /** Two slots a vertex, in no order. The end of a route has one empty. */
  private readonly slots: Int32Array;

  /** A leg points the way that its route runs. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly fills: Uint8Array;
  readonly route: Int32Array;
  readonly length: Float64Array;
  /** The seconds that a robot waits for its nozzle on each leg. */
  readonly waits: Float64Array;

  /** Every leg's number: those in use first, then the free ones. */
  readonly legs: Pool;
  readonly vertices: Pool;

  constructor(readonly capacity: number) {
    this.x = new Float64Array(capacity);
    this.y = new Float64Array(capacity);
    this.seconds = new Float64Array(capacity);
    this.slots = new Int32Array(2 * capacity).fill(NONE);
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.fills = new Uint8Array(capacity);
    this.route = new Int32Array(capacity);
    this.length = new Float64Array(capacity);
    this.waits = new Float64Array(capacity);
    this.legs = new Pool(capacity);
    this.vertices = new Pool(capacity);
  }

  /** The leg at `vertex` that is not `leg`, or NONE. */
  otherLeg(vertex: number, leg: number): number {
    const first = this.slots[2 * vertex];
    return first === leg ? this.slots[2 * vertex + 1] : first;
  }

  otherEnd(leg: number, vertex: number): number {
    return this.from[leg] + this.to[leg] - vertex;
  }

  /** One of the legs at `vertex`, or NONE. */
  legAt(vertex: number): number {
    return this.otherLeg(vertex, NONE);
  }

  isRouteEnd(vertex: number): boolean {
    return (this.slots[2 * vertex] === NONE) !== (this.slots[2 * vertex + 1] === NONE);
  }

  adjoin(first: number, second: number): boolean {
    const { from, to } = this;
    return first === second || from[first] === to[second] || to[first] === from[second];
  }

  /** Describes a leg, without joining it to its vertices. */
  draw(leg: number, from: number, to: number, fills: number): void {
    this.from[leg] = from;
    this.to[leg] = to;
    this.fills[leg] = fills;
    this.length[leg] = norm(this.x[to] - this.x[from], this.y[to] - this.y[from]);
  }

  link(leg: number): void {
    this.replaceSlot(this.from[leg], NONE, leg);
    this.replaceSlot(this.to[leg], NONE, leg);
  }

  unlink(leg: number): void {
    this.replaceSlot(this.from[leg], leg, NONE);
    this.replaceSlot(this.to[leg], leg, NONE);
  }

  private replaceSlot(vertex: number, before: number, after: number): void {
    this.slots[this.slots[2 * vertex] === before ? 2 * vertex : 2 * vertex + 1] = after;
  }
}

/** Hands out numbers, and picks among those in use, in constant time. */
class Pool {
  used = 0;
  private readonly order: Int32Array;
  private readonly place: Int32Array;

  constructor(capacity: number) {
    this.order = Int32Array.from({ length: capacity }, (_, index) => index);
    this.place = this.order.slice();
  }

  /** In use for an index below `used`, and free from there on. */
  at(index: number): number {
    return this.order[index];
  }

  inUse(): Int32Array {
    return this.order.subarray(0, this.used);
  }

  release(id: number): void {
    const index = --this.used;
    const displaced = this.order[index];
    this.order[this.place[id]] = displaced;
    this.place[displaced] = this.place[id];
    this.order[index] = id;
    this.place[id] = index;
  }
}
