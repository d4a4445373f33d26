import { bufferPolylines, difference, intersection } from "../../geometry/clipping.js";
import { least } from "../../geometry/least.js";
import { boundsOf, distance, lerp, rotate, subtract, type Bounds, type Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import { edgesOf, mapRegion, rectangle, ringsOf, type Region, type Ring } from "../../geometry/region.js";
import type { Problem } from "../problem/problem.js";
import { SENSOR_MARGIN } from "./margins.js";
import { morseCells } from "./morseCells.js";
import { legsOf, type PlaceGraph } from "./placeGraph.js";
import { withoutSlivers } from "./reebGraph.js";

/** Work that is planned as one graph. */
export interface District {
  readonly crackLegs: readonly Segment[];
  /** The ground that crack following leaves unsensed. */
  readonly unsensed: Region;
}

/** The matching and the cycle basis are cubic, so a district's graph is kept to about twice that of a dense map. */
const MOST_EDGES = 120;
/** In sensor radii: how rough the outlines of the cracks' bands may be. */
const BAND_TOLERANCE = 0.01;

/** All of a problem's work, given its crack graph. */
export function workOf(problem: Problem, cracks: PlaceGraph): District {
  const { groundToSense, sensorRadius } = problem;
  const crackLegs = legsOf(cracks);
  const bands = bufferPolylines(crackLegs, sensorRadius - SENSOR_MARGIN.built, BAND_TOLERANCE * sensorRadius);
  return { crackLegs, unsensed: difference(groundToSense, bands) };
}

/** The sweep direction that runs lanes along the deck's longer side. */
export function deckSweepAngle({ space }: Problem): number {
  // Four times the angle makes edges at right angles agree.
  let [sine, cosine] = [0, 0];
  for (const [from, to] of edgesOf(space.region)) {
    const { x, y } = subtract(to, from);
    sine += (x * x + y * y) * Math.sin(4 * Math.atan2(y, x));
    cosine += (x * x + y * y) * Math.cos(4 * Math.atan2(y, x));
  }
  const axis = Math.atan2(sine, cosine) / 4;
  return least([axis, axis + Math.PI / 2], (angle) => {
    const { minX, maxX } = boundsAlong(space.region[0].outer, angle);
    return maxX - minX;
  });
}

/** Halves the work until each part is small enough, and puts the parts in the order of a short visit to all. */
export function districtsOf(work: District, problem: Problem): District[] {
  const angle = deckSweepAngle(problem);
  const split = (district: District): District[] => {
    const { crackLegs, unsensed } = district;
    if (crackLegs.length + unsensed.length === 0) return [];
    const bounds = boundsAlong(pointsOf(district), angle);
    const room = MOST_EDGES - crackLegs.length;
    const small =
      ringsOf(unsensed).length <= room &&
      withoutSlivers(morseCells(unsensed, angle), problem.sensorRadius).length <= room;
    if (small || longerSide(bounds) < problem.nozzleRadius) return [district];
    const { minX, minY, maxX, maxY } = bounds;
    const all = { minX: minX - 1, minY: minY - 1, maxX: maxX + 1, maxY: maxY + 1 };
    const [x, y] = [(minX + maxX) / 2, (minY + maxY) / 2];
    const halves = maxX - minX > maxY - minY ? [{ maxX: x }, { minX: x }] : [{ maxY: y }, { minY: y }];
    return halves.flatMap((half) => split(partWithin(district, { ...all, ...half }, angle)));
  };
  return inVisitingOrder(split(work));
}

/** The part of a district inside a box that is turned by `angle`. A leg goes where its middle lies. */
function partWithin({ crackLegs, unsensed }: District, box: Bounds, angle: number): District {
  return {
    crackLegs: crackLegs.filter(([from, to]) => {
      const { x, y } = rotate(lerp(from, to, 0.5), -angle);
      return x >= box.minX && x < box.maxX && y >= box.minY && y < box.maxY;
    }),
    unsensed: intersection(
      unsensed,
      mapRegion(rectangle(box), (point) => rotate(point, angle)),
    ),
  };
}

export function centreOf(district: District): Point {
  const { minX, minY, maxX, maxY } = boundsOf(pointsOf(district));
  return { x: (minX + maxX) / 2, y: (minY + maxY) / 2 };
}

export const boundsAlong = (points: Ring, angle: number): Bounds =>
  boundsOf(points.map((point) => rotate(point, -angle)));

const pointsOf = ({ crackLegs, unsensed }: District): Point[] => [
  ...crackLegs.map(([from, to]) => lerp(from, to, 0.5)),
  ...unsensed.flatMap(({ outer }) => outer),
];

export const longerSide = ({ minX, minY, maxX, maxY }: Bounds): number => Math.max(maxX - minX, maxY - minY);

/** 2-opt on the open path through the districts' centres. */
function inVisitingOrder(districts: readonly District[]): District[] {
  const order = districts.map((district) => ({ district, centre: centreOf(district) }));
  const gap = (a: number, b: number): number =>
    a < 0 || b >= order.length ? 0 : distance(order[a].centre, order[b].centre);
  for (let improved = true; improved;) {
    improved = false;
    for (let first = 0; first < order.length; first++) {
      for (let last = first + 1; last < order.length; last++) {
        if (gap(first - 1, last) + gap(first, last + 1) > gap(first - 1, first) + gap(last, last + 1) - 1e-6) continue;
        order.splice(first, last - first + 1, ...order.slice(first, last + 1).reverse());
        improved = true;
      }
    }
  }
  return order.map(({ district }) => district);
}
