export const NONE = -1;

/**
 * Routes as vertices and legs with lasting numbers, in typed arrays. Indexes of coverage and place refer to a leg by
 * its number, and need no update when a route is reversed or two routes trade tails.
 */
export class Mesh {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Two slots a vertex, in no order. The end of a route has one empty. */
  private readonly slots: Int32Array;

  /** A leg points the way that its route runs. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly fills: Uint8Array;
  readonly route: Int32Array;
  readonly length: Float64Array;

  /** Every leg's number: those in use first, then the free ones. */
  readonly legs: Pool;
  readonly vertices: Pool;

  constructor(readonly capacity: number) {
    this.x = new Float64Array(capacity);
    this.y = new Float64Array(capacity);
    this.slots = new Int32Array(2 * capacity).fill(NONE);
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.fills = new Uint8Array(capacity);
    this.route = new Int32Array(capacity);
    this.length = new Float64Array(capacity);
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

  release(id: number): void {
    const index = --this.used;
    const displaced = this.order[index];
    this.order[this.place[id]] = displaced;
    this.place[displaced] = this.place[id];
    this.order[index] = id;
    this.place[id] = index;
  }
}
