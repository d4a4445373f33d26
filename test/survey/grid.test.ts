import { describe, expect, it } from "vitest";
import { difference } from "../../src/geometry/clipping.js";
import { rotate } from "../../src/geometry/point.js";
import { Random } from "../../src/geometry/random.js";
import { polygonOf, regionArea, regionBounds, ringsOf, type Polygon } from "../../src/geometry/region.js";
import { makeSettings } from "../../src/settings/schema.js";
import { crackMapOf, siteFromCrackMap, type CrackMap } from "../../src/survey/crackMap.js";
import { gridOfMessage, obstaclesOfGrid, siteFromGrid, type Grid, type GridMessage } from "../../src/survey/grid.js";
import { refusalOf } from "../support/refusalOf.js";
import { box, line, randomSite, rectangularSite } from "../support/sites.js";
import { CRACK_POINTS, digestOf, HEIGHT, isCrack, WIDTH } from "./support.js";

const settings = makeSettings();

const gridOf = (width: number, height: number, resolution: number, cell: (x: number, y: number) => number): Grid => ({
  width,
  height,
  resolution,
  origin: { x: 0, y: 0, yaw: 0 },
  data: new Int8Array(width * height).map((_, at) => cell(at % width, Math.floor(at / width))),
});

const UPRIGHT = { x: 0, y: 0, z: 0, w: 1 };
const messageOf = (info: object = {}, data?: GridMessage["data"], orientation = UPRIGHT): GridMessage => ({
  info: {
    width: WIDTH,
    height: HEIGHT,
    resolution: Math.fround(0.1),
    origin: { position: { x: 0, y: 0 }, orientation },
    ...info,
  },
  data: data ?? cells(100),
});
const cells = (crack: number, deck = 0): Int8Array =>
  gridOf(WIDTH, HEIGHT, 0.1, (x, y) => (isCrack(x, HEIGHT - 1 - y) ? crack : deck)).data;
const siteOfMessage = (message: GridMessage) => siteFromGrid(gridOfMessage(message), settings).site;

describe("an occupancy grid", () => {
  it.each([
    [100, 0],
    [1, 0],
    [50, 49],
  ])("with cracks of %i on %i gives the same points as the image, despite a float32 resolution", (crack, deck) => {
    expect([...siteOfMessage(messageOf({}, cells(crack, deck))).crackPoints]).toEqual(CRACK_POINTS);
  });

  it("is turned by its origin's yaw, and not by a quaternion of zeros", () => {
    const turned = siteOfMessage(messageOf({}, undefined, { x: 0, y: 0, z: Math.SQRT1_2, w: Math.SQRT1_2 }));
    expect(digestOf(turned).bounds).toEqual([-4, 0, 0, 6.1]);
    expect(digestOf(siteOfMessage(messageOf({}, undefined, { ...UPRIGHT, w: 0 }))).bounds).toEqual([0, 0, 6.1, 4]);
  });

  it.each<[string, GridMessage, RegExp]>([
    ["empty", messageOf({ width: 0, height: 0 }, []), /is empty/],
    ["wrongly sized", messageOf({}, [0, 0]), /61 × 40, but its data has 2 cells/],
    ["vast", messageOf({ width: 60_000, height: 60_000 }, []), /limit is 200,000,000 pixels/],
    ["without a resolution", messageOf({ resolution: 0 }), /resolution of 0/],
    ["of a NaN resolution", messageOf({ resolution: NaN }), /resolution of NaN/],
    ["in kilometres", messageOf({ resolution: 100 }), /square metres; the limit/],
    ["turned by NaN", messageOf({}, undefined, { ...UPRIGHT, z: NaN }), /not a finite number/],
    ["upside down", messageOf({}, undefined, { x: 1, y: 0, z: 0, w: 0 }), /upside down/],
    ["all unknown", messageOf({}, cells(-1, -1)), /unknown/],
    ["mostly occupied", messageOf({}, cells(0, 100)), /mostly crack/],
    [
      "lined with unknown cells",
      messageOf({}, gridOf(WIDTH, HEIGHT, 0.1, (_, y) => [-1, 100, -1][y - 20] ?? 0).data),
      /mode: scale/,
    ],
    ["faint", messageOf({}, cells(30)), /highest is 30/],
    ["out of range", messageOf({}, cells(-2)), /cells of -2/],
  ])("is refused when %s", async (_, message, reason) => {
    expect(await refusalOf(() => siteOfMessage(message))).toMatch(reason);
  });
});

describe("the outline of ragged ground", () => {
  /** One rectangle for each run of known cells. */
  function exactGround({ width, height, resolution, data }: Grid): Polygon[] {
    return Array.from({ length: height }, (_, y) => {
      const text = Array.from(data.subarray(y * width, (y + 1) * width), (cell) => (cell < 0 ? " " : "#")).join("");
      return [...text.matchAll(/#+/g)].map(({ index, 0: run }) =>
        polygonOf(box(index * resolution, y * resolution, (index + run.length) * resolution, (y + 1) * resolution)),
      );
    }).flat();
  }

  it.each([
    { seed: 1, resolution: 0.02, roughness: 0, corners: 60 },
    { seed: 2, resolution: 0.02, roughness: 0.05, corners: 120 },
    { seed: 3, resolution: 0.02, roughness: 0.15, corners: 150 },
    { seed: 4, resolution: 0.05, roughness: 0.1, corners: 120 },
    { seed: 5, resolution: 0.1, roughness: 0.2, corners: 150 },
  ])("claims no unknown cell, and has few corners: %j", ({ seed, resolution, roughness, corners }) => {
    const random = new Random(seed);
    const [side, yaw] = [Math.round(10 / resolution), random.between(0.1, 1.4)];
    // A turned rectangle with a round hole, every edge dithered.
    const grid = gridOf(side, side, resolution, (column, row) => {
      const { x, y } = rotate({ x: column * resolution - 5, y: row * resolution - 5 }, yaw);
      const depth = Math.min(4 - Math.abs(x), 2.5 - Math.abs(y), Math.hypot(x - 1, y) - 0.8);
      return depth > roughness * random.next() ? 0 : -1;
    });
    const { ground } = siteFromGrid(grid, settings).site;
    const exact = exactGround(grid);
    expect(regionArea(difference(ground, exact))).toBeLessThan(1e-4);
    expect(ringsOf(ground).flat().length).toBeLessThanOrEqual(corners);
    const edgeLength = 26 + 5;
    expect(regionArea(exact) - regionArea(ground)).toBeLessThan(edgeLength * (roughness / 2 + resolution));
  });

  it("claims no unknown cell of pure noise", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const grid = gridOf(24, 24, 0.5, () => (random.next() < 0.05 + seed / 60 ? -1 : 0));
      expect(regionArea(difference(siteFromGrid(grid, settings).site.ground, exactGround(grid)))).toBeLessThan(1e-3);
    }
  });

  it("keeps square edges and a one-cell post exactly", () => {
    const grid = gridOf(300, 200, 0.01, (x, y) => ((x >= 200 && y >= 100) || (x === 50 && y === 50) ? -1 : 0));
    const { ground } = siteFromGrid(grid, settings).site;
    expect(ringsOf(ground).map(({ length }) => length)).toEqual([6, 4]);
    expect(regionArea(ground)).toBeCloseTo(5 - 1e-4, 9);
  });
});

describe("a map of obstacles", () => {
  it("is its occupied and unknown cells", () => {
    const cells = obstaclesOfGrid(gridOf(5, 5, 1, (x, y) => (y !== 3 ? 0 : [0, 100, -1, 0, 0][x])));
    expect([regionArea(cells), regionBounds(cells)]).toEqual([2, { minX: 1, minY: 3, maxX: 3, maxY: 4 }]);
  });

  it("may be all free, or all occupied", () => {
    expect([0, 100].map((cell) => regionArea(obstaclesOfGrid(gridOf(5, 5, 3, () => cell))))).toEqual([0, 225]);
  });
});

describe("a crack map of shapes", () => {
  const plain: CrackMap = { decks: [box(0, 0, 10, 10)], obstacles: [], cracks: [] };

  it.each([1, 2, 3])("carries random site %i there and back", (seed) => {
    const site = randomSite(seed);
    expect(digestOf(siteFromCrackMap(crackMapOf(site), settings).site)).toEqual(digestOf(site));
  });

  it("carries a deck that lies in a hole of another", () => {
    const ground = [polygonOf(box(0, 0, 10, 10), [box(2, 2, 8, 8)]), polygonOf(box(4, 4, 6, 6))];
    const shapes = crackMapOf({ ...rectangularSite(1, 1), ground });
    expect(regionArea(siteFromCrackMap(shapes, settings).site.ground)).toBe(100 - 36 + 4);
  });

  it("carries a mask's points", () => {
    const site = siteOfMessage(messageOf());
    const carried = siteFromCrackMap(crackMapOf(site), settings).site;
    expect([[...carried.crackPoints], carried.crackLines]).toEqual([CRACK_POINTS, site.crackLines]);
  });

  it.each<[Partial<CrackMap>, RegExp]>([
    [{ decks: [[]] }, /no outline/],
    [{ decks: [line(0, 0, 4, 4, 4, 0, 0, 4)] }, /deck 1 crosses itself at \(2, 2\)/],
    [{ cracks: [line(1, 1, NaN, 2)] }, /crack 1 .* not a finite number/],
    [{ cracks: [line(1, 1, 1e7, 2)] }, /extent/],
    [{ cracks: Array(1000).fill(line(0, 0, 9000, 0)) }, /crack points; the limit/],
    [{ cracks: Array(11).fill(Array(100_000).fill({ x: 1, y: 1 })) }, /limit is 1,000,000 points/],
  ])("is refused, case %#", async (parts, message) => {
    expect(await refusalOf(() => siteFromCrackMap({ ...plain, ...parts }, settings))).toMatch(message);
  });
});
