import { NONE, type Mesh } from "./mesh.js";

/** No move adds or removes more legs than this. */
export const MOST_LEGS_IN_EDIT = 8;

/**
 * A proposed change: legs to remove, and legs to add. New vertices and legs are written into the mesh's free numbers,
 * so a proposal that is dropped leaves nothing to undo. A vertex is moved by replacing it.
 * Every edit removes a leg.
 *
 * Coverage is updated by the difference between removed leg `i` and added leg `i`, so list alike legs alike.
 */
export class Edit {
  readonly removed = new Int32Array(MOST_LEGS_IN_EDIT);
  readonly added = new Int32Array(MOST_LEGS_IN_EDIT);
  removedCount = 0;
  addedCount = 0;
  /** Whether the edit changes which legs follow which, so that routes must be traced anew. */
  reconnects = false;
  /** Whether a reconnection joins the end of a route to something. */
  movesEnds = false;
  /** The cost term whose gap the edit heads for, if any. */
  aimsAt: object | undefined;
  /** The route of the first leg removed. */
  route = 0;
  /** Each vertex of a removed or added leg, once. */
  readonly touched = new Int32Array(4 * MOST_LEGS_IN_EDIT);
  touchedCount = 0;
  private newVertexCount = 0;
  private readonly touchedIn: Int32Array;
  private serial = 0;

  constructor(private readonly mesh: Mesh) {
    this.touchedIn = new Int32Array(mesh.capacity);
  }

  /** How many more legs the mesh can take, and still have room to draw an edit. */
  get roomLeft(): number {
    return this.mesh.capacity - this.mesh.vertices.used - MOST_LEGS_IN_EDIT;
  }

  get changesFilling(): boolean {
    const fills = (legs: Int32Array, count: number) => legs.subarray(0, count).some((leg) => this.mesh.fills[leg]);
    return fills(this.removed, this.removedCount) || fills(this.added, this.addedCount);
  }

  begin(): void {
    this.removedCount = this.addedCount = this.newVertexCount = this.touchedCount = 0;
    this.movesEnds = false;
    this.aimsAt = undefined;
    this.serial++;
  }

  fits(longestLeg: number): boolean {
    for (let index = 0; index < this.addedCount; index++) {
      if (this.mesh.length[this.added[index]] > longestLeg) return false;
    }
    return this.addedCount - this.removedCount <= this.roomLeft;
  }

  newVertex(x: number, y: number): number {
    const { mesh } = this;
    const vertex = mesh.vertices.at(mesh.vertices.used + this.newVertexCount++);
    mesh.x[vertex] = x;
    mesh.y[vertex] = y;
    return vertex;
  }

  /** A new vertex `share` of the way along a leg. */
  vertexAlong(leg: number, share: number): number {
    const { x, y, from, to } = this.mesh;
    return this.newVertex(
      x[from[leg]] + (x[to[leg]] - x[from[leg]]) * share,
      y[from[leg]] + (y[to[leg]] - y[from[leg]]) * share,
    );
  }

  remove(leg: number): void {
    this.removed[this.removedCount++] = leg;
    this.touch(this.mesh.from[leg]);
    this.touch(this.mesh.to[leg]);
  }

  add(from: number, to: number, fills: number): void {
    const { mesh } = this;
    const leg = mesh.legs.at(mesh.legs.used + this.addedCount);
    mesh.draw(leg, from, to, fills);
    this.added[this.addedCount++] = leg;
    this.touch(from);
    this.touch(to);
  }

  /** Replaces a leg by one like it that ends at `after` in place of `before`. Does nothing for NONE. */
  reattach(leg: number, before: number, after: number): void {
    if (leg === NONE) return;
    const { from, to, fills } = this.mesh;
    this.remove(leg);
    this.add(from[leg] === before ? after : from[leg], to[leg] === before ? after : to[leg], fills[leg]);
  }

  removes(leg: number): boolean {
    for (let index = 0; index < this.removedCount; index++) if (this.removed[index] === leg) return true;
    return false;
  }

  /** Joins the added legs to their vertices in place of the removed ones. */
  link(): void {
    const { mesh } = this;
    this.route = mesh.route[this.removed[0]];
    for (let index = 0; index < this.removedCount; index++) mesh.unlink(this.removed[index]);
    for (let index = 0; index < this.addedCount; index++) {
      mesh.link(this.added[index]);
      mesh.route[this.added[index]] = this.route;
    }
  }

  unlink(): void {
    for (let index = 0; index < this.addedCount; index++) this.mesh.unlink(this.added[index]);
    for (let index = 0; index < this.removedCount; index++) this.mesh.link(this.removed[index]);
  }

  /** Makes a linked edit last. */
  commit(): void {
    const { legs, vertices } = this.mesh;
    vertices.used += this.newVertexCount;
    legs.used += this.addedCount;
    for (let index = 0; index < this.removedCount; index++) legs.release(this.removed[index]);
    for (let index = 0; index < this.touchedCount; index++) {
      if (this.mesh.legAt(this.touched[index]) === NONE) vertices.release(this.touched[index]);
    }
  }

  private touch(vertex: number): void {
    if (this.touchedIn[vertex] === this.serial) return;
    this.touchedIn[vertex] = this.serial;
    this.touched[this.touchedCount++] = vertex;
  }
}
