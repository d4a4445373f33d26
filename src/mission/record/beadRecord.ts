import { simplifyPolyline, type Polyline } from "../../geometry/polyline.js";
import type { Stroke, TimedPoint } from "../../model/route.js";
import type { BeadPoint } from "../../model/strokeOrders.js";

/** A point of a bead, with the id of the strokes that it belongs to and its time on the trails' clock. */
export interface BeadEntry extends BeadPoint, TimedPoint {
  readonly id: number;
}

/** In metres. */
const TOLERANCE = 0.001;

/** The strokes that each robot has laid. */
export class BeadRecord {
  /** Beads of which only the place is known: those of a journal that was begun before strokes were recorded. */
  earlier: readonly Polyline[] = [];
  private readonly logs = new Map<string, { readonly strokes: TimedPoint[][]; latest: BeadEntry }>();

  latestOf(robot: string): BeadEntry | undefined {
    return this.logs.get(robot)?.latest;
  }

  /** Live, and not copied. */
  strokesOf(robot: string): readonly Stroke[] {
    return this.logs.get(robot)?.strokes ?? [];
  }

  lines(): Polyline[] {
    const strokes = [...this.logs.values()].flatMap((log) => log.strokes);
    return [...this.earlier, ...strokes.map((stroke) => simplifyPolyline(stroke, TOLERANCE))];
  }

  /** The points of a report that are not on record. After any that were lost, a new stroke begins. */
  newsIn(robot: string, id: number, bead: readonly BeadPoint[]): BeadPoint[] {
    const latest = this.latestOf(robot);
    const known = latest?.id === id ? bead.findLastIndex(({ stamp }) => stamp === latest.stamp) : -1;
    if (known >= 0) return bead.slice(known + 1);
    const news = bead.filter(({ done }) => latest?.id !== id || done >= latest.done);
    return news.map((point, at) => (at === 0 ? { ...point, begins: true } : point));
  }

  /** Returns where the nozzle came from. */
  add(robot: string, entry: BeadEntry): TimedPoint {
    const log = this.logs.get(robot) ?? { strokes: [], latest: entry };
    this.logs.set(robot, log);
    if (entry.begins || log.strokes.length === 0) log.strokes.push([]);
    const stroke = log.strokes[log.strokes.length - 1];
    const from = stroke.at(-1) ?? entry;
    stroke.push({ x: entry.x, y: entry.y, t: entry.t });
    log.latest = entry;
    return from;
  }
}
