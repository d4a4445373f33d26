import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Random } from "../../src/geometry/random.js";
import { regionArea } from "../../src/geometry/region.js";
import { InputError } from "../../src/model/inputError.js";
import { settingsFromRosArguments } from "../../src/settings/rosArguments.js";
import { parsePlan } from "../../src/storage/planFile.js";
import { scratchFolder } from "../support/scratch.js";
import { box, line } from "../support/sites.js";
import { geoJsonOf, lineFeature, pgmOf, pngOfRows, polygonFeature } from "../support/surveyFiles.js";
import { crackPicture, read } from "./support.js";

/** Raise these for a longer hunt. */
const [ROUNDS, SEED] = [process.env.FUZZ_ROUNDS ?? 250, process.env.FUZZ_SEED ?? 1].map(Number);
const TOKENS = [
  ...["", "0", "-1", "1e308", "1e-320", "99999", "0.001", "NaN", "null", "true", "[]", "{}", "[[", '"', "\n", ","],
  ...[";", ": ", "\0", "\u00ff", "__proto__", "&a [*a]", "5 ft", "**", "deck", "crack", "Point", "MultiPolygon"],
];

const { write } = scratchFolder();

/** Replaces, repeats, drops or swaps a few words, or changes a byte. Changing whole words gets past the syntax. */
function mutated(sample: string, random: Random): Buffer {
  const words = sample.split(/([\w.-]+)/);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const [at, other] = [random.below(words.length), random.below(words.length)];
    const edit = random.below(8);
    if (edit < 3) words[at | 1] = TOKENS[random.below(TOKENS.length)];
    else if (edit < 5) words[at | 1] = words[other | 1] ?? "";
    else if (edit === 5) words.splice(at, 0, ...words.slice(at, at + 2 * random.below(8)));
    else if (edit === 6) words.splice(at, 2 * random.below(8));
    else words[at] = String.fromCharCode(random.below(256));
  }
  return Buffer.from(words.join(""), "latin1");
}

function randomPng(random: Random): Buffer {
  const [depth, type] = [[1, 2, 4, 8, 8, 8, 16, 3][random.below(8)], [0, 0, 2, 3, 3, 4, 6, 5][random.below(8)]];
  const bytes = (count: number, odds: number): number[] =>
    Array.from({ length: count }, () => (random.next() < odds ? random.below(256) : 0));
  const chunks = Object.fromEntries(
    ["PLTE", "tRNS"].filter(() => random.next() < 0.5).map((name) => [name, bytes(random.below(12), 0.8)]),
  );
  const size = { width: random.below(20), height: random.below(20) };
  return pngOfRows(size, Buffer.from(bytes(random.below(3000), 0.02)), { depth, type, chunks });
}

const outline = write("outline.json", geoJsonOf([polygonFeature(box(0, 0, 9, 9))]));
const image = write("map.pgm", pgmOf(crackPicture(0, 254, 205)));
const SHAPES = [
  polygonFeature(box(0, 0, 9, 8), "deck"),
  polygonFeature(box(2, 3, 4, 5)),
  lineFeature(line(1, 1, 6, 7), "crack"),
];
const DEGREES = [polygonFeature(box(10, 60, 10.001, 60.001)), lineFeature(line(10.0001, 60.0001, 10.0002, 60.0005))];
const WAYPOINTS = [0, 1].map((t) => ({ x: t, y: 1, t, mode: "fill" }));

async function readsSoundly(path: string, given: object = {}): Promise<void> {
  const { site } = await read(path, given);
  expect(regionArea(site.ground)).toBeGreaterThan(0);
  expect(site.crackPoints.every(Number.isFinite)).toBe(true);
}

const PARSERS: Record<string, [sample: string | typeof randomPng, parse: (path: string) => unknown]> = {
  "site.geojson": [geoJsonOf(SHAPES), readsSoundly],
  "degrees.geojson": [geoJsonOf(DEGREES, "EPSG:4326"), readsSoundly],
  "cracks.csv": [
    'Deck 4\nid;x (m);y (m);role\na;1,5;2;crack\na;"3";4;\nb;5;6;',
    (path) => readsSoundly(path, { outline }),
  ],
  "shapes.csv": [
    'wkt,type,width_mm\n"POLYGON ((0 0,9 0,9 8,0 8))",deck,\n"MULTILINESTRING ((1 1,6 7),(2 1,3 1))",crack,2',
    readsSoundly,
  ],
  "labels.json": [
    '{"images": [{"width": 90, "height": 80}], "categories": [{"id": 1, "name": "crack"}], ' +
      '"annotations": [{"category_id": 1, "segmentation": [[1, 1, 60, 70, 61, 70]]}]}',
    (path) => readsSoundly(path, { resolution: 0.1 }),
  ],
  "map.yaml": [
    "image: map.pgm\nresolution: 0.1\norigin: [1, 2, 0.5]\nnegate: 0\nfree_thresh: 0.2\nmode: scale",
    readsSoundly,
  ],
  "map.pmw": ["0.1\n0.01\n0.01\n-0.1\n500\n600\n", () => readsSoundly(image)],
  "text.pgm": [`P2 # a\n5 4 9\n${"9 9 9 9 9 ".repeat(3)}9 0 9 9 9`, (path) => readsSoundly(path, { resolution: 1 })],
  "raw.ppm": [`P6 5 4 255\n${"\u00ff".repeat(57)}abc`, (path) => readsSoundly(path, { resolution: 1 })],
  "mask.png": [randomPng, (path) => readsSoundly(path, { resolution: 0.5, bridgeGaps: 1, speckSize: 1 })],
  "settings.yaml": [
    "/**:\n  ros__parameters:\n    robot_names: [a, b]\n    fill_speeds: [1, 2 ft/s]\n    alpha: 2\n    planner: hcmr\n",
    (path) => settingsFromRosArguments(["--ros-args", "--params-file", path], { name: "node" }),
  ],
  "plan.json": [
    JSON.stringify({ format: 1, settings: { robots: 1 }, robots: [{ name: "a", waypoints: WAYPOINTS }] }),
    (path) => parsePlan(readFileSync(path, "utf8"), path),
  ],
};

it.each(Object.entries(PARSERS))("reads mutations of %s or refuses them in one line", async (name, [sample, parse]) => {
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const random = new Random(SEED, round);
    const bytes = typeof sample === "string" ? mutated(sample, random) : sample(random);
    try {
      await parse(write(name, bytes));
    } catch (error) {
      const isClear = error instanceof InputError && !/\n|undefined|\[object/.test(error.message);
      if (!isClear) throw new Error(`Round ${round}: ${JSON.stringify(bytes.toString("latin1"))}`, { cause: error });
      refused++;
    }
  }
  // Both outcomes occur, or the mutations would show little.
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
});
