import { Buckets } from "../../geometry/buckets.js";
import { distance, type Point } from "../../geometry/point.js";
import { distanceBetweenSegments } from "../../geometry/segment.js";
import { simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import type { Stroke, TimedPoint } from "../../model/route.js";
import type { BeadPoint } from "../../model/strokeOrders.js";

/** A point of a bead, with its time on the trails' clock. */
export type BeadEntry = BeadPoint & TimedPoint;

/** One move of an open nozzle, found by where it ends. */
export interface BeadPiece extends TimedPoint {
  readonly from: Point;
}

/** In metres. */
const [TOLERANCE, CELL_SIZE, LONGEST_PIECE] = [0.001, 0.25, 0.1];

/** The strokes that each robot has laid. */
export class BeadRecord {
  /** Beads of which only the place is known: those of a journal that was begun before strokes were recorded. */
  earlier: readonly Polyline[] = [];
  /** Of all strokes. */
  metres = 0;
  private readonly logs = new Map<string, { readonly strokes: BeadPiece[][]; latest: BeadEntry }>();
  private readonly pieces = new Buckets<BeadPiece>(CELL_SIZE);

  get isEmpty(): boolean {
    return this.logs.size + this.earlier.length === 0;
  }

  /** The pieces of bead that come within `reach` of a segment. */
  near(from: Point, to: Point, reach: number): BeadPiece[] {
    const near = this.pieces.near(from, to, reach + LONGEST_PIECE);
    return near.filter((piece) => distanceBetweenSegments(from, to, piece.from, piece) <= reach);
  }

  latestOf(robot: string): BeadEntry | undefined {
    return this.logs.get(robot)?.latest;
  }

  /** Live, and not copied. */
  strokesOf(robot: string): readonly Stroke[] {
    return this.logs.get(robot)?.strokes ?? [];
  }

  lines(): Polyline[] {
    return [...this.earlier, ...this.laidSince(-Infinity)];
  }

  /** The strokes that ended after a time, with few points. */
  laidSince(time: number): Stroke[] {
    const strokes = [...this.logs.values()].flatMap((log) => log.strokes);
    return strokes
      .filter((stroke) => stroke[stroke.length - 1].t > time)
      .map((stroke) => simplifyPolyline(stroke, TOLERANCE).map(({ x, y, t }) => ({ x, y, t })));
  }

  /**
   * The points of a report that are not on record. Unless they follow on from the latest that is, they count only from
   * the stamp `since`, and begin a new stroke.
   */
  newsIn(robot: string, bead: readonly BeadPoint[], since: number): BeadPoint[] {
    const latest = this.latestOf(robot);
    const known = bead.findLastIndex(({ stamp }) => stamp === latest?.stamp);
    if (known >= 0) return bead.slice(known + 1);
    const news = bead.filter(({ stamp }) => stamp > since);
    return news.map((point, at) => (at === 0 ? { ...point, begins: true } : point));
  }

  /** Returns where the nozzle came from. */
  add(robot: string, entry: BeadEntry): Point {
    const log = this.logs.get(robot) ?? { strokes: [], latest: entry };
    this.logs.set(robot, log);
    const goesOn = !entry.begins && log.strokes.at(-1)?.at(-1)?.t === log.latest.t;
    if (!goesOn) log.strokes.push([]);
    const stroke = log.strokes[log.strokes.length - 1];
    const { x, y } = goesOn ? log.latest : entry;
    const piece = { x: entry.x, y: entry.y, t: entry.t, from: { x, y } };
    stroke.push(piece);
    this.pieces.add(piece);
    this.metres += distance(piece.from, piece);
    log.latest = entry;
    return piece.from;
  }

  /** Takes back what a robot laid after a time, and returns it. */
  retract(robot: string, since: number): BeadPiece[] {
    const strokes = this.logs.get(robot)?.strokes ?? [];
    const taken: BeadPiece[] = [];
    for (let stroke = strokes.at(-1); stroke && stroke[stroke.length - 1].t > since; stroke = strokes.at(-1)) {
      taken.push(...stroke.splice(stroke.findIndex(({ t }) => t > since)));
      if (stroke.length === 0) strokes.pop();
    }
    for (const piece of taken) {
      this.pieces.remove(piece);
      this.metres -= distance(piece.from, piece);
    }
    return taken;
  }
}
