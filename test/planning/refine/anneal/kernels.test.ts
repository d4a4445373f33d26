import { describe, expect, it } from "vitest";
import { distance, type Point } from "../../../../src/geometry/point.js";
import { Random } from "../../../../src/geometry/random.js";
import { distanceToSegment } from "../../../../src/geometry/segment.js";
import { startKernel } from "../../../../src/planning/refine/anneal/costs/kernel.js";

type Segment = readonly [Point, Point];

const [SIZE, RADIUS, LONGEST, NONE] = [30, 3.3, 9, -1];
/** Single precision may put a sample that lies this near a limit on either side of it. */
const ROUNDING = 1e-3;

/** Legs of every direction, some level, some of no length, and some partly off the grid. */
function randomLeg(random: Random): Segment {
  const from = { x: random.between(-3, SIZE + 3), y: random.between(-3, SIZE + 3) };
  const [length, angle] = [
    random.below(8) && random.between(0, LONGEST),
    random.below(6) && random.between(0, Math.PI),
  ];
  return [from, { x: from.x + length * Math.cos(angle), y: from.y + length * Math.sin(angle) }];
}

/** The plain version: every place against every leg. */
function expectCounts(counts: ArrayLike<number>, places: readonly Point[], legs: readonly Segment[]): void {
  const within = (place: Point, reach: number) =>
    legs.filter((leg) => distanceToSegment(place, ...leg) <= reach).length;
  const wrong = places.filter(
    (place, at) => counts[at] < within(place, RADIUS - ROUNDING) || counts[at] > within(place, RADIUS + ROUNDING),
  );
  expect(wrong).toEqual([]);
}

const missedWeight = (counts: ArrayLike<number>, weights: ArrayLike<number>): number =>
  Array.from(weights).reduce((sum, weight, at) => sum + (counts[at] === 0 ? weight : 0), 0);

function groundGrid(random: Random, mostChanges = 10_000) {
  const rows = Array.from({ length: SIZE }, (_, y) => {
    const origin = random.between(0, 5);
    return Array.from({ length: y % 7 && 20 + random.below(30) }, (_, at) => ({ x: origin + at / 2, y }));
  });
  const [samples, mostRowsOfLeg, capacity] = [rows.flat(), 22, 16];
  const { kernel, view } = startKernel(
    "ground",
    {
      counts: samples.length,
      weights: samples.length,
      rowStarts: 4 * (SIZE + 1),
      rowOrigins: 4 * SIZE,
      legRows: 8 * capacity,
      spans: 8 * mostRowsOfLeg * capacity,
    },
    { radius: RADIUS, samplesPerSpacing: 2, rowCount: SIZE, sampleCount: samples.length, mostRowsOfLeg },
    mostChanges,
  );
  view("rowStarts", Int32Array).set([...rows, []].map((_, row) => rows.slice(0, row).flat().length));
  view("rowOrigins", Float32Array).set(rows.map((row) => row[0]?.x ?? 0));
  const [counts, weights] = [view("counts", Uint8Array), view("weights", Uint8Array)];
  weights.set(samples.map(() => random.below(256)));
  const measure = (leg: number, [from, to]: Segment) =>
    kernel.measure(leg, from.x, from.y, to.x - from.x, to.y - from.y);
  return { kernel, samples, counts, weights, measure };
}

describe("the ground's kernel", () => {
  const middle: Segment = [
    { x: 10, y: 10 },
    { x: 12, y: 14 },
  ];

  it.each([1, 2, 3])("counts and prices random moves as a plain version does, seed %i", (seed) => {
    const random = new Random(seed);
    const { kernel, samples, counts, weights, measure } = groundGrid(random);
    const legs = new Map<number, Segment>();
    for (let move = 0; move < 200; move++) {
      const [before, after] = [random.below(8), 8 + random.below(8)].map((leg) => (leg + 8 * move) % 16);
      const [removed, added] = [legs.has(before) ? before : NONE, legs.has(after) ? NONE : after];
      if (removed === NONE && added === NONE) continue;
      const [leg, was] = [randomLeg(random), counts.slice()];
      if (added !== NONE) measure(added, leg);
      expect(kernel.exchange(removed, added)).toBe(missedWeight(counts, weights) - missedWeight(was, weights));
      if (random.below(3) === 0) {
        kernel.undo();
        expect(counts).toEqual(was);
        continue;
      }
      kernel.keep();
      legs.delete(removed);
      if (added !== NONE) legs.set(added, leg);
      expectCounts(counts, samples, [...legs.values()]);
    }
    expect(Math.max(...counts)).toBeGreaterThan(1);
  });

  it("stresses only the samples that count", () => {
    const { kernel, counts, weights, measure } = groundGrid(new Random(1));
    measure(0, middle);
    kernel.exchange(NONE, 0);
    const plain = weights.map(
      (weight, at) => weight && (counts[at] === 0 ? Math.min(255, weight + 4) : Math.max(16, weight - 2)),
    );
    kernel.stress(16, 4, 2);
    expect(weights).toEqual(plain);
  });

  it("loses no count under more legs than a byte holds", () => {
    const { kernel, samples, counts, measure } = groundGrid(new Random(1));
    measure(0, middle);
    for (let leg = 0; leg < 599; leg++) {
      kernel.exchange(leg < 300 ? NONE : 0, leg < 300 ? 0 : NONE);
      kernel.keep();
    }
    expectCounts(counts, samples, [middle]);
  });

  it("throws before a long leg or a large edit overruns its memory", () => {
    const { kernel, measure } = groundGrid(new Random(1), 3);
    expect(() => measure(0, [middle[0], { x: 10, y: 28 }])).toThrow("unreachable");
    measure(0, middle);
    expect(() => kernel.exchange(NONE, 0)).toThrow("unreachable");
  });
});

it.each([1, 2, 3])("the witnesses' kernel counts and prices random moves as a plain version does, seed %i", (seed) => {
  const random = new Random(seed);
  const bucketOf = ({ x, y }: Point) => SIZE * Math.floor(y) + Math.floor(x);
  const places = Array.from({ length: 301 }, () => ({ x: SIZE * random.next(), y: SIZE * random.next() })).sort(
    (a, b) => bucketOf(a) - bucketOf(b),
  );
  const each = 4 * places.length;
  const { kernel, view } = startKernel(
    "witnesses",
    { bucketStarts: 4 * (SIZE ** 2 + 1), xs: each, ys: each, squaredReaches: each, weights: each, counts: each },
    { columns: SIZE, rows: SIZE, longestReach: RADIUS },
    1000,
  );
  const [starts, counts] = [view("bucketStarts", Int32Array), view("counts", Int32Array)];
  const weights = view("weights", Float32Array);
  starts.set(starts.map((_, bucket) => places.filter((place) => bucketOf(place) < bucket).length));
  view("xs", Float32Array).set(places.map(({ x }) => x));
  view("ys", Float32Array).set(places.map(({ y }) => y));
  view("squaredReaches", Float32Array).fill(RADIUS ** 2);
  weights.set(places.map(() => random.next()));

  let legs: Segment[] = [];
  for (let move = 0; move < 200; move++) {
    const [added, removed, was] = [randomLeg(random), legs.at(-12), counts.slice()];
    let growth = kernel.count(added[0].x, added[0].y, added[1].x, added[1].y, 1);
    // It is taken off from its other end.
    if (removed) growth += kernel.count(removed[1].x, removed[1].y, removed[0].x, removed[0].y, -1);
    expect(growth).toBeCloseTo(missedWeight(counts, weights) - missedWeight(was, weights), 3);
    if (distance(...added) > LONGEST / 2 && random.below(2) === 0) kernel.undo();
    else legs = [...legs.slice(-11), added];
    kernel.keep();
    expectCounts(counts, places, legs);
  }
});
