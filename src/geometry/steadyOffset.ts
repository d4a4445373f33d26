import { CloudGrid } from "./cloudGrid.js";
import { least } from "./least.js";
import { add, distance, magnitude, ORIGIN, scale, subtract, type Point } from "./point.js";
import { cloudPoint, toCloud } from "./pointCloud.js";
import { samplePolyline, type Polyline } from "./polyline.js";

const MOST_SAMPLES = 200;
/** The vote has this many cells from no offset to the greatest. */
const CELLS = 15;
/** In metres: how finely the lines are sampled, and how near to one a point is on it. */
const [SPACING, ON_LINE] = [0.01, 0.03];
const LEAST_VOTES = 15;
/** An offset must put this share of the points that are near the lines on them, and so many times as many as none does. */
const [LEAST_SHARE, LEAST_GAIN] = [0.5, 1.2];
/** Along a straight line all offsets fit alike. The greatest loses this share of its votes, so the least one wins. */
const THRIFT = 0.15;
const REFINING_ROUNDS = 8;

/**
 * The one shift, up to `greatest`, that puts the lines on the points; none if the points do not bear one out. A Hough
 * vote finds it among points that belong to no line, and iterated closest points refine it.
 */
export function steadyOffset(lines: readonly Polyline[], points: readonly Point[], greatest: number): Point {
  const samples = points.filter((_, at) => at % Math.ceil(points.length / MOST_SAMPLES) === 0);
  if (samples.length < LEAST_VOTES || greatest === 0) return ORIGIN;
  const grid = new CloudGrid(toCloud(lines.flatMap((line) => samplePolyline(line, SPACING))));
  const shiftsTo = (sample: Point, about: Point, reach: number): Point[] => {
    const [shifts, place] = [[] as Point[], subtract(sample, about)];
    grid.someNear(place, place, reach, (index) => shifts.push(subtract(sample, cloudPoint(grid.cloud, index))) < 0);
    return shifts;
  };
  const fitsOf = (offset: Point): Point[] =>
    samples
      .map((sample) => shiftsTo(sample, offset, ON_LINE))
      .flatMap((shifts) => (shifts.length > 0 ? least(shifts, (shift) => distance(shift, offset)) : []));

  const ballots = samples.map((sample) => shiftsTo(sample, ORIGIN, greatest)).filter(({ length }) => length > 0);
  let offset = mostVoted(ballots, greatest);
  for (let round = 0; round < REFINING_ROUNDS; round++) {
    const fits = fitsOf(offset);
    if (fits.length > 0) offset = scale(fits.reduce(add), 1 / fits.length);
  }
  const needed = Math.max(LEAST_VOTES, LEAST_SHARE * ballots.length, LEAST_GAIN * fitsOf(ORIGIN).length);
  return fitsOf(offset).length >= needed ? offset : ORIGIN;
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
