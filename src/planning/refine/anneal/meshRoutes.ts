import type { Route, RoutePoint } from "../../../model/route.js";
import { MOST_LEGS_IN_EDIT, type Edit } from "./edit.js";
import { NONE, type Mesh } from "./mesh.js";

/** A reconnection involves the routes of two ends and of one leg, at most. */
export const MOST_ROUTES_IN_EDIT = 3;

/** A way from one end to another, as a reconnection would leave it. */
export class Path {
  first = NONE;
  last = NONE;
  legs = 0;
  length = 0;
  filling = 0;
  /** The sum of the vertices' `seconds` and the legs' `waits`. */
  delay = 0;
  /** The route that it is to become. */
  route = 0;
}

/** Which legs of a mesh make up which robot's route. */
export class MeshRoutes {
  readonly count: number;
  /** First and last vertex of each route, in turn. */
  readonly ends: Int32Array;
  /** The routes that the last `trace` found involved, and as many paths. */
  involvedCount = 0;
  readonly involved = new Int32Array(MOST_ROUTES_IN_EDIT);
  readonly paths = Array.from(this.involved, () => new Path());
  private readonly legCounts: Int32Array;
  private readonly possibleEnds = new Int32Array(2 * MOST_ROUTES_IN_EDIT + 4 * MOST_LEGS_IN_EDIT);

  constructor(
    private readonly mesh: Mesh,
    firstVertices: readonly number[],
  ) {
    this.count = firstVertices.length;
    this.ends = new Int32Array(2 * this.count);
    this.legCounts = new Int32Array(this.count);
    firstVertices.forEach((first, route) => this.adopt(Object.assign(this.walk(first, new Path()), { route })));
  }

  /** Finds the paths of a linked reconnection. False if it makes a loop, or more or fewer routes. */
  trace(edit: Edit): boolean {
    const { mesh, involved, possibleEnds } = this;
    this.findInvolved(edit);
    let endCount = 0;
    let legsLeft = edit.addedCount - edit.removedCount;
    for (let index = 0; index < this.involvedCount; index++) {
      possibleEnds[endCount++] = this.ends[2 * involved[index]];
      possibleEnds[endCount++] = this.ends[2 * involved[index] + 1];
      legsLeft += this.legCounts[involved[index]];
    }
    for (let index = 0; index < edit.touchedCount; index++) possibleEnds[endCount++] = edit.touched[index];

    let traced = 0;
    for (let index = 0; index < endCount; index++) {
      if (!mesh.isRouteEnd(possibleEnds[index]) || this.isTraced(possibleEnds[index], traced)) continue;
      if (traced === this.involvedCount) return false;
      legsLeft -= this.walk(possibleEnds[index], this.paths[traced++]).legs;
    }
    return traced === this.involvedCount && legsLeft === 0;
  }

  /** Measures the way from an end to the other. */
  walk(first: number, path: Path): Path {
    const { mesh } = this;
    let vertex = first;
    let delay = mesh.seconds[vertex];
    let legs = 0;
    let length = 0;
    let filling = 0;
    for (let leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg), legs++) {
      vertex = mesh.otherEnd(leg, vertex);
      length += mesh.length[leg];
      filling += mesh.length[leg] * mesh.fills[leg];
      delay += mesh.seconds[vertex] + mesh.waits[leg];
    }
    path.first = first;
    path.last = vertex;
    path.legs = legs;
    path.length = length;
    path.filling = filling;
    path.delay = delay;
    return path;
  }

  /** A route's first vertex (side 0) or its last (side 1), after a linked edit that only bends it. */
  endAfter(edit: Edit, side: number): number {
    const { mesh } = this;
    const [end, tips] = [this.ends[2 * edit.route + side], side === 0 ? mesh.from : mesh.to];
    if (mesh.isRouteEnd(end)) return end;
    let index = 0;
    while (!mesh.isRouteEnd(tips[edit.added[index]])) index++;
    return tips[edit.added[index]];
  }

  commit(edit: Edit): void {
    if (edit.reconnects) {
      for (let index = 0; index < this.involvedCount; index++) this.adopt(this.paths[index]);
      return;
    }
    this.legCounts[edit.route] += edit.addedCount - edit.removedCount;
    for (let side = 0; side < 2; side++) this.ends[2 * edit.route + side] = this.endAfter(edit, side);
  }

  toRoutes(): Route[] {
    const { mesh } = this;
    return Array.from({ length: this.count }, (_, route) => {
      const points: RoutePoint[] = [];
      let vertex = this.ends[2 * route];
      for (let leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg)) {
        points.push({ x: mesh.x[vertex], y: mesh.y[vertex], mode: mesh.fills[leg] ? "fill" : "explore" });
        vertex = mesh.to[leg];
      }
      return [...points, { x: mesh.x[vertex], y: mesh.y[vertex], mode: "explore" }];
    });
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
    for (let index = 0; index < traced; index++) {
      if (this.paths[index].first === vertex || this.paths[index].last === vertex) return true;
    }
    return false;
  }

  /** Makes a path its route: its legs take the route's number and direction. */
  private adopt({ first, last, legs, route }: Path): void {
    const { mesh } = this;
    this.ends[2 * route] = first;
    this.ends[2 * route + 1] = last;
    this.legCounts[route] = legs;
    for (let vertex = first, leg = mesh.legAt(vertex); leg !== NONE; leg = mesh.otherLeg(vertex, leg)) {
      const next = mesh.otherEnd(leg, vertex);
      mesh.from[leg] = vertex;
      mesh.to[leg] = next;
      mesh.route[leg] = route;
      vertex = next;
    }
  }
}
