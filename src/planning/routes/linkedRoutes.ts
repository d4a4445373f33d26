import { distance, lerp, type Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import { distanceBetweenSegments } from "../../geometry/segment.js";
import type { Mode, Route } from "../../model/route.js";

/** A corner of a route, which also stands for the leg that leaves it. */
export interface Corner {
  at: Point;
  mode: Mode;
  previous: Corner | undefined;
  next: Corner | undefined;
  removed: boolean;
}

/** A route's last corner has a leg of no length: a robot senses where it stands. */
export const legOf = ({ at, next }: Corner): Segment => [at, next?.at ?? at];

/** Routes under edit, as linked corners in a grid, so that a change or a look around costs the same at any size. */
export class LinkedRoutes {
  private readonly heads: (Corner | undefined)[];
  /** A leg stays listed where it used to be; queries measure it as it is now. */
  private readonly grid = new Map<number, Set<Corner>>();

  constructor(
    routes: readonly Route[],
    private readonly cellSize: number,
  ) {
    this.heads = routes.map((route) => {
      let next: Corner | undefined;
      for (const { x, y, mode } of route.toReversed()) {
        const corner: Corner = { at: { x, y }, mode, previous: undefined, next, removed: false };
        if (next) next.previous = corner;
        this.list(corner);
        next = corner;
      }
      return next;
    });
  }

  corners(): Corner[] {
    return this.heads.flatMap(cornersFrom);
  }

  toRoutes(): Route[] {
    return this.heads.map((head) => cornersFrom(head).map(({ at: { x, y }, mode }) => ({ x, y, mode })));
  }

  /** The corners whose legs come within `reach` of a segment. */
  near([from, to]: Segment, reach: number): Corner[] {
    const found = new Set<Corner>();
    for (const key of this.cellsAlong([from, to], reach)) this.grid.get(key)?.forEach((corner) => found.add(corner));
    return [...found].filter(
      (corner) => !corner.removed && distanceBetweenSegments(from, to, ...legOf(corner)) <= reach,
    );
  }

  insertAfter(previous: Corner, at: Point, mode: Mode): Corner {
    const corner: Corner = { at, mode, previous, next: previous.next, removed: false };
    if (previous.next) previous.next.previous = corner;
    previous.next = corner;
    this.move(corner, at);
    return corner;
  }

  move(corner: Corner, to: Point): void {
    corner.at = to;
    this.list(corner);
    if (corner.previous) this.list(corner.previous);
  }

  remove(corner: Corner): void {
    const { previous, next } = corner;
    corner.removed = true;
    if (next) next.previous = previous;
    if (previous) {
      previous.next = next;
      this.list(previous);
    } else {
      this.heads[this.heads.indexOf(corner)] = next;
    }
  }

  private list(corner: Corner): void {
    for (const key of this.cellsAlong(legOf(corner), 0))
      this.grid.set(key, (this.grid.get(key) ?? new Set()).add(corner));
  }

  /** Piece by piece, as the box round a long slanting leg would hold too many cells. */
  private cellsAlong([from, to]: Segment, reach: number): Set<number> {
    const keys = new Set<number>();
    const cellOf = (metres: number): number => Math.floor(metres / this.cellSize);
    const pieces = 1 + cellOf(distance(from, to) / 2);
    for (let piece = 0; piece < pieces; piece++) {
      const [a, b] = [lerp(from, to, piece / pieces), lerp(from, to, (piece + 1) / pieces)];
      for (let column = cellOf(Math.min(a.x, b.x) - reach); column <= cellOf(Math.max(a.x, b.x) + reach); column++) {
        for (let row = cellOf(Math.min(a.y, b.y) - reach); row <= cellOf(Math.max(a.y, b.y) + reach); row++) {
          keys.add(column * 2 ** 15 + row);
        }
      }
    }
    return keys;
  }
}

function cornersFrom(head: Corner | undefined): Corner[] {
  const corners: Corner[] = [];
  for (let corner = head; corner; corner = corner.next) corners.push(corner);
  return corners;
}
