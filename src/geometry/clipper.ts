import { createRequire } from "node:module";
import type { ClipType, FillRule, MainModule, Paths64, PolyPath64 } from "clipper2-wasm/dist/clipper2z.js";
import type { Point } from "./point.js";
import type { Polyline } from "./polyline.js";
import { signedArea, type Polygon, type Region } from "./region.js";
import { RegionIndex } from "./regionIndex.js";

const loadClipper = createRequire(import.meta.url)("clipper2-wasm") as () => Promise<MainModule>;
export const clipper = await loadClipper();

/** Clipper works in integers: one is 0.01 mm. */
export const UNITS_PER_METRE = 1e5;
/** This build of Clipper stores x, y and z. */
const STRIDE = 3;

/** Converts to and from Clipper's types about a local origin, and frees what it made when `run` returns. */
export class ClipperScope {
  private readonly owned: { delete(): void }[] = [];
  private readonly origin: Point;

  private constructor(near: Point) {
    // Whole metres, so that every scope rounds a given point in the same way.
    this.origin = { x: Math.round(near.x), y: Math.round(near.y) };
  }

  static run(near: Point | undefined, work: (scope: ClipperScope) => Region): Region {
    if (!near) return [];
    const scope = new ClipperScope(near);
    try {
      return work(scope);
    } finally {
      for (const object of scope.owned.toReversed()) object.delete();
    }
  }

  own<Owned extends { delete(): void }>(object: Owned): Owned {
    this.owned.push(object);
    return object;
  }

  paths(lines: readonly Polyline[]): Paths64 {
    const paths = this.own(new clipper.Paths64());
    const path = this.own(new clipper.Path64());
    for (const line of lines) {
      const coordinates = new BigInt64Array(STRIDE * line.length);
      line.forEach(({ x, y }, index) => {
        coordinates[STRIDE * index] = BigInt(Math.round((x - this.origin.x) * UNITS_PER_METRE));
        coordinates[STRIDE * index + 1] = BigInt(Math.round((y - this.origin.y) * UNITS_PER_METRE));
      });
      path.assign(coordinates);
      paths.push_back(path);
    }
    return paths;
  }

  combine(
    operation: ClipType,
    subject: Paths64,
    clip = this.paths([]),
    fill: FillRule = clipper.FillRule.NonZero,
  ): Region {
    const engine = this.own(clipper.CreateClipper64(false));
    const tree = this.own(new clipper.PolyPath64());
    engine.AddSubject(subject);
    engine.AddClip(clip);
    engine.ExecutePoly(operation, fill, tree);
    return withHolesInPlace(this.polygonsUnder(tree));
  }

  private polygonsUnder(parent: PolyPath64): Polygon[] {
    return childrenOf(parent).flatMap((outer) => {
      const holes = childrenOf(outer);
      const polygon = { outer: this.ringOf(outer), holes: holes.map((hole) => this.ringOf(hole)) };
      return [polygon, ...holes.flatMap((hole) => this.polygonsUnder(hole))];
    });
  }

  private ringOf(node: PolyPath64): Point[] {
    const coordinates = this.own(node.polygon()).view();
    const ring: Point[] = [];
    for (let at = 0; at < coordinates.length; at += STRIDE) {
      ring.push({
        x: Number(coordinates[at]) / UNITS_PER_METRE + this.origin.x,
        y: Number(coordinates[at + 1]) / UNITS_PER_METRE + this.origin.y,
      });
    }
    return ring;
  }
}

/** Children belong to their tree, and are freed with it. */
const childrenOf = (node: PolyPath64): PolyPath64[] =>
  Array.from({ length: node.count() }, (_, index) => node.child(index));

/**
 * A hole that lies along a slanting edge pokes through it by rounding, and Clipper's tree then has it beside its
 * polygon. Taken for ground, it would be driven over.
 */
function withHolesInPlace(polygons: readonly Polygon[]): Region {
  const isHole = ({ outer }: Polygon) => signedArea(outer) < 0;
  if (!polygons.some(isHole)) return polygons;
  const sound = polygons
    .filter((polygon) => !isHole(polygon))
    .map(({ outer, holes }) => ({ outer, holes: [...holes] }));
  const smallestFirst = sound.toSorted((a, b) => signedArea(a.outer) - signedArea(b.outer));
  const indexes = smallestFirst.map(({ outer }) => new RegionIndex([{ outer, holes: [] }]));
  for (const { outer: hole } of polygons.filter(isHole)) {
    const held = indexes.map((index) => hole.filter((corner) => index.contains(corner)).length);
    smallestFirst.at(held.indexOf(Math.max(...held)))?.holes.push(hole);
  }
  return sound;
}
