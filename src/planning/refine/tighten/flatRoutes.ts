import { norm } from "../../../geometry/point.js";
import type { Route } from "../../../model/route.js";
import type { FlatSegments } from "../segmentBuckets.js";

/** All routes in flat arrays whose coordinates can be changed. Vertex `v` is at `xy[2v]`, `xy[2v + 1]`. */
export class FlatRoutes {
  readonly xy: Float64Array;
  /** Leg `l` runs from vertex `legStarts[l]` to the next. */
  readonly legStarts: Int32Array;
  readonly fills: Uint8Array;
  readonly routeOfLeg: Int32Array;

  constructor(private readonly shape: readonly Route[]) {
    this.xy = Float64Array.from(shape.flat().flatMap(({ x, y }) => [x, y]));
    let vertex = 0;
    const legs = shape.flatMap((points, route) =>
      points.map(({ mode }) => ({ start: vertex++, fills: mode === "fill" ? 1 : 0, route })).slice(0, -1),
    );
    this.legStarts = Int32Array.from(legs, ({ start }) => start);
    this.fills = Uint8Array.from(legs, ({ fills }) => fills);
    this.routeOfLeg = Int32Array.from(legs, ({ route }) => route);
  }

  get legCount(): number {
    return this.legStarts.length;
  }

  legLength(leg: number): number {
    const at = 2 * this.legStarts[leg];
    return norm(this.xy[at + 2] - this.xy[at], this.xy[at + 3] - this.xy[at + 1]);
  }

  segments(): FlatSegments {
    const segments = new Float64Array(4 * this.legCount);
    for (let at = 0; at < segments.length; at++) segments[at] = this.xy[2 * this.legStarts[at >> 2] + (at & 3)];
    return segments;
  }

  routes(): Route[] {
    let at = 0;
    return this.shape.map((route) => route.map(({ mode }) => ({ x: this.xy[at++], y: this.xy[at++], mode })));
  }
}
