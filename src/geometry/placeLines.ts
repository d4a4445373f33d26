import { CloudGrid } from "./cloudGrid.js";
import { least } from "./least.js";
import { distance, magnitude, scale, subtract, type Point } from "./point.js";
import { cloudPoint, toCloud } from "./pointCloud.js";
import { samplePolyline, type Polyline } from "./polyline.js";
import { centroidOf, fitMotion, moved, movedBack, STILL, type RigidMotion } from "./rigidMotion.js";

const MOST_SAMPLES = 200;
/** The vote has this many cells from no offset to the greatest. */
const CELLS = 15;
/** In metres: how finely the lines are sampled, and how near to one a point is on it. */
const [SPACING, ON_LINE] = [0.01, 0.03];
const LEAST_VOTES = 15;
/** A motion must put this share of the points that are near the lines on them. */
const LEAST_SHARE = 0.5;
/** One that puts this share of all points on them needs no rival. The rest may be cracks that the lines lack. */
const SETTLED_SHARE = 0.75;
/** The fit must be so many times as good to give up the motion in hand, and to take a turn beside a shift. */
const [LEAST_GAIN, LEAST_TURN_GAIN] = [1.04, 1.02];
/** Along a straight line all offsets fit alike. The greatest loses this share of its votes, so the least one wins. */
const THRIFT = 0.15;
/** Each round of refining looks this share as far as the last, and so many more are made at `ON_LINE`. */
const [NARROWING, LAST_ROUNDS] = [0.8, 12];
/** In metres. Points that lie closer together tell too little of a turn for it to be carried across a deck. */
const LEAST_SPREAD = 1;

export interface Placing {
  /** How far the points may lie from their lines. */
  readonly greatest: number;
  readonly mayTurn?: boolean;
  /** What was found for fewer points. */
  readonly last?: RigidMotion;
}

const grids = new WeakMap<readonly Polyline[], CloudGrid>();

/**
 * The one motion that puts the lines on the points; `last` if the points bear out no better one. A Hough vote finds the
 * shift among points that belong to no line, and iterated closest points refine it.
 */
export function placeLines(lines: readonly Polyline[], points: readonly Point[], placing: Placing): RigidMotion {
  const { greatest, mayTurn = false, last = STILL } = placing;
  const samples = points.filter((_, at) => at % Math.ceil(points.length / MOST_SAMPLES) === 0);
  if (samples.length < LEAST_VOTES || greatest === 0) return last;
  const grid = grids.get(lines) ?? new CloudGrid(toCloud(lines.flatMap((line) => samplePolyline(line, SPACING))));
  grids.set(lines, grid);
  const near = (place: Point, reach: number): Point[] => {
    const found: Point[] = [];
    grid.someNear(place, place, reach, (index) => found.push(cloudPoint(grid.cloud, index)) < 0);
    return found;
  };
  const pairsOf = (motion: RigidMotion, reach: number) =>
    samples.flatMap((to) => {
      const place = movedBack(to, motion);
      const found = near(place, reach);
      return found.length > 0 ? { to, from: least(found, (point) => distance(point, place)) } : [];
    });
  const fitOf = (motion: RigidMotion) => {
    const gaps = pairsOf(motion, ON_LINE).map(({ from, to }) => distance(moved(from, motion), to) / ON_LINE);
    return { motion, count: gaps.length, score: gaps.reduce((sum, gap) => sum + 1 - gap ** 2, 0) };
  };
  const refined = (start: RigidMotion, widest: number, turns: boolean) => {
    let motion = start;
    for (let reach = widest; reach > ON_LINE * NARROWING ** LAST_ROUNDS; reach *= NARROWING) {
      const pairs = pairsOf(motion, Math.max(reach, ON_LINE));
      if (pairs.length < LEAST_VOTES) break;
      const [from, to] = [pairs.map((pair) => pair.from), pairs.map((pair) => pair.to)];
      const centre = centroidOf(to);
      const isSpread = turns && to.some((point) => distance(point, centre) > LEAST_SPREAD);
      const { x, y, yaw } = isSpread ? fitMotion(from, to) : { ...subtract(centre, centroidOf(from)), yaw: 0 };
      motion = { x, y, yaw };
    }
    return fitOf(motion);
  };

  const cell = Math.max(ON_LINE, (1.5 * greatest) / CELLS);
  const inHand = fitOf(last);
  const fits = [refined(last, 2 * ON_LINE, last.yaw !== 0)];
  let needed = LEAST_VOTES;
  const needsRival = ({ count }: typeof inHand) => count < SETTLED_SHARE * samples.length;
  if (needsRival(fits[0])) {
    const ballots = samples
      .map((sample) => near(sample, greatest).map((point) => subtract(sample, point)))
      .filter(({ length }) => length > 0);
    fits.push(refined({ ...mostVoted(ballots, greatest), yaw: 0 }, cell, false));
    needed = Math.max(needed, LEAST_SHARE * ballots.length);
  }
  let best = least(fits, ({ score }) => -score);
  for (const widest of mayTurn ? [2 * ON_LINE, ...(needsRival(best) ? [greatest / 2] : [])] : []) {
    const turned = refined(best.motion, widest, true);
    if (turned.score > LEAST_TURN_GAIN * best.score) best = turned;
  }
  return best.count >= needed && best.score > LEAST_GAIN * inHand.score ? best.motion : last;
}

/** Each ballot counts once for every cell that one of its shifts lies in or beside. */
function mostVoted(ballots: readonly Point[][], greatest: number): Point {
  const [size, side] = [greatest / CELLS, 2 * CELLS + 3];
  const votes = new Int32Array(side * side);
  for (const shifts of ballots) {
    const corners = shifts.map(
      ({ x, y }) => Math.floor(y / size + CELLS + 1) * side + Math.floor(x / size + CELLS + 1),
    );
    for (const cell of new Set(corners.flatMap((at) => [at, at + 1, at + side, at + side + 1]))) votes[cell]++;
  }
  const offsetOf = (cell: number) =>
    scale({ x: (cell % side) - CELLS - 1, y: Math.floor(cell / side) - CELLS - 1 }, size);
  return offsetOf(least(votes.keys(), (cell) => -votes[cell] * (1 - (THRIFT * magnitude(offsetOf(cell))) / greatest)));
}
