import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/geometry/random.js";
import { regionArea, regionBounds } from "../../src/geometry/region.js";
import type { Settings } from "../../src/settings/schema.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { bmpOf, pgmOf, pngOf, pngOfRows, samplesOf, type Painter } from "../support/surveyFiles.js";
import { CRACK_POINTS, crackPicture, HEIGHT, isCrack, read, RESOLUTION, WIDTH } from "./support.js";

const { write } = scratchFolder();
const readMask = async (bytes: Uint8Array | Promise<Uint8Array>, given: Partial<Settings> = {}) =>
  read(write("mask.png", await bytes), { resolution: RESOLUTION, ...given });
const painted = (paint: Painter) => ({ width: WIDTH, height: HEIGHT, paint });
const random = new Random(1);
const dark = crackPicture(0, 255);
const resaved = () => sharp(pngOf(dark));
const [WHITE, BLACK, RED] = [
  [255, 255, 255],
  [0, 0, 0],
  [200, 0, 0],
];
const classes = painted((column, row) => (isCrack(column, row) ? 2 : Number(row === 30)));
const probabilities = painted((column, row) =>
  isCrack(column, row) ? 128 + column : row === 30 ? 127 : random.below(20),
);

describe("a mask gives the centres of its crack pixels, y upward", () => {
  const forms: [string, () => Uint8Array | Promise<Uint8Array>, RegExp][] = [
    ["dark on light", () => pngOf(dark), /dark cracks on a light deck/],
    ["light on dark", () => pngOf(crackPicture(255, 0)), /light cracks on a dark deck/],
    ["grey 127 but not 128", () => pngOf(crackPicture(127, 255, 128)), /dark cracks.*threshold 0.5/],
    ["1-bit", () => pngOf(crackPicture(0, 1), { depth: 1 }), /dark/],
    ["2-bit", () => pngOf(crackPicture(3, 0), { depth: 2 }), /light/],
    ["4-bit", () => pngOf(crackPicture(2, 15), { depth: 4 }), /dark/],
    ["16-bit", () => pngOf(crackPicture(65_535, 0), { depth: 16 }), /light/],
    [
      "16-bit RGBA",
      () => pngOf(crackPicture([6e4, 0, 0, 65_535], [0, 0, 0, 65_535]), { depth: 16, type: 6 }),
      /#e90000/,
    ],
    ["labels 0 and 1", () => pngOf(crackPicture(1, 0)), /labelled 1 on a deck labelled 0/],
    ["labels 0 and 1 in 16 bits", () => pngOf(crackPicture(1, 0), { depth: 16 }), /labelled 1/],
    ["labels 0 and 1 in RGB", () => pngOf(crackPicture([1, 1, 1], BLACK), { type: 2 }), /labelled 1/],
    [
      "palette",
      () => pngOf(crackPicture(1, 0), { type: 3, depth: 2, chunks: { PLTE: [...BLACK, ...RED] } }),
      /#c80000/,
    ],
    ["yellow on white", () => pngOf(crackPicture([255, 255, 0], WHITE), { type: 2 }), /coloured #ffff00/],
    [
      "in two colours",
      () =>
        pngOf(
          painted((x, y) => (isCrack(x, y) ? (y === 5 ? RED : [255, 255, 120]) : WHITE)),
          { type: 2 },
        ),
      /any colour on #ffffff/,
    ],
    ["in the alpha channel", () => pngOf(crackPicture([0, 0, 0, 255], [0, 0, 0, 0]), { type: 6 }), /opaque cracks/],
    [
      "cut out of the alpha channel",
      () => pngOf(crackPicture([255, 0], [255, 255]), { type: 4 }),
      /transparent cracks/,
    ],
    ["with a transparent background colour", () => pngOf(dark, { chunks: { tRNS: [0, 255] } }), /opaque cracks/],
    ["as probabilities", () => pngOf(probabilities), /light cracks.*threshold 0.5/],
    ["interlaced", () => resaved().png({ progressive: true }).toBuffer(), /dark/],
    ["JPEG", () => resaved().jpeg({ quality: 80 }).toBuffer(), /dark/],
    ["JPEG turned by EXIF", () => resaved().rotate(180).withMetadata({ orientation: 3 }).jpeg().toBuffer(), /dark/],
    ["TIFF", () => resaved().tiff({ compression: "lzw" }).toBuffer(), /dark/],
    ["16-bit TIFF", () => resaved().toColourspace("grey16").tiff({ compression: "deflate" }).toBuffer(), /dark/],
    ["8-bit BMP", () => bmpOf(crackPicture(1, 0)), /labelled 1/],
    ["24-bit BMP, from the top down", () => bmpOf(crackPicture([0, 0, 200], WHITE), { isTopDown: true }), /#c80000/],
    ["32-bit BMP with no alpha", () => bmpOf(crackPicture([...BLACK, 0], [...WHITE, 0]), { header: 124 }), /dark/],
    [
      "with a soft edge in one grey",
      () => pngOf(painted((x, y) => (isCrack(x, y) ? 0 : isCrack(x, y + 1) ? 190 : 255))),
      /dark/,
    ],
    ["PGM", () => pgmOf(dark), /dark/],
    [
      "text PGM",
      () => Buffer.from(`P2 ${WIDTH} ${HEIGHT}\r\n1\r\n${samplesOf(crackPicture(1, 0)).join(" ")}`),
      /light/,
    ],
    ["text PBM", () => Buffer.from(`P1 ${WIDTH} ${HEIGHT}\n${samplesOf(crackPicture(1, 0)).join("")}`), /dark/],
  ];
  it.each(forms)("%s", async (_, bytes, reading) => {
    const { site, notes } = await readMask(bytes());
    expect([...site.crackPoints]).toEqual(CRACK_POINTS);
    expect(regionArea(site.ground)).toBeCloseTo(6.1 * 4, 9);
    expect(notes.join()).toMatch(reading);
  });
});

it("reads a picture that is too large to be decoded at once", async () => {
  const [width, height] = [4000, 3200];
  const pixels = Buffer.alloc(width * height, 255);
  for (let row = 0; row < height; row++) pixels[row * width + row] = 0;
  const { site } = await readMask(
    sharp(pixels, { raw: { width, height, channels: 1 } })
      .ensureAlpha()
      .png()
      .toBuffer(),
  );
  const diagonal = Array.from({ length: height }, (_, up) => [height - 1 - up, up]).flat();
  expect([...site.crackPoints]).toEqual(diagonal.map((cell) => (cell + 0.5) * RESOLUTION));
});

it("mentions a faint crack, but not noise or a soft edge", async () => {
  const soft = (x: number, y: number): number => (isCrack(x, y) ? 200 + x : isCrack(x, y + 1) ? 90 : random.below(20));
  const notesOf = async (paint: Painter) => (await readMask(pngOf(painted(paint)))).notes.join();
  expect(await notesOf(soft)).not.toMatch(/Faint/);
  expect(await notesOf((x, y) => (y === 30 && x < 20 ? 80 : soft(x, y)))).toMatch(/Faint .* 20 pixels.* row 30/);
});

describe("what is off the deck", () => {
  it.each([
    ["a transparent margin", pngOf(crackPicture([0, 255], [255, 255], [0, 0]), { type: 4 })],
    ["a ROS map's unknown grey", pgmOf(crackPicture(0, 254, 205))],
  ])("%s", async (_, bytes) => {
    const { site } = await readMask(bytes);
    expect([...site.crackPoints]).toEqual(CRACK_POINTS);
    expect(regionBounds(site.ground)).toEqual({ minX: 1, minY: 0, maxX: expect.closeTo(6.1), maxY: 4 });
  });
});

describe("an ambiguous mask is refused, with the flag that settles it", () => {
  it.each<[string, Buffer, RegExp, Partial<Settings>, number]>([
    ["several labels", pngOf(classes), /labels 0, 1, 2.*--cracks-are/, { cracksAre: "2" }, 39],
    ["all black", pngOf(crackPicture(0, 0)), /--cracks-are light/, { cracksAre: "light" }, 0],
    [
      "faint probabilities",
      pngOf(painted((x, y) => (isCrack(x, y) ? 100 : random.below(20)))),
      /value 100, .*--threshold/,
      { threshold: 0.3 },
      39,
    ],
    ["a few greys", pngOf(crackPicture(0, 255, 100)), /labels 0, 100, 255.*--cracks-are/, { cracksAre: "0" }, 39],
    ["labels in 2 bits", pngOf(classes, { depth: 2 }), /labels 0, 1, 2/, { cracksAre: "2" }, 39],
    [
      "labels in a palette",
      pngOf(classes, { type: 3, depth: 4, chunks: { PLTE: [...BLACK, 90, 90, 90, ...WHITE] } }),
      /labels 0, 1, 2/,
      { cracksAre: "2" },
      39,
    ],
    [
      "a wide black margin",
      pngOf(painted((x) => (x < 8 ? 0 : 255))),
      /solid patches.*--cracks-are/,
      { cracksAre: "dark" },
      320,
    ],
    [
      "all transparent",
      pngOf(crackPicture([0, 0], [0, 0]), { type: 4 }),
      /--cracks-are opaque/,
      { cracksAre: "opaque" },
      0,
    ],
  ])("%s", async (_, bytes, message, given, count) => {
    expect(await refusalOf(readMask(bytes))).toMatch(message);
    expect((await readMask(bytes, given)).site.crackPoints).toHaveLength(2 * count);
  });

  it("takes one colour of several", async () => {
    const bytes = pngOf(crackPicture(RED, WHITE, [0, 150, 0]), { type: 2 });
    expect([...(await readMask(bytes, { cracksAre: "#C80000" })).site.crackPoints]).toEqual(CRACK_POINTS);
  });
});

describe("refusals", () => {
  const photograph = (mean: number) => pngOf(painted((x, y) => (isCrack(x, y) ? 20 : mean + random.below(40))));
  it.each<[string, Buffer, Partial<Settings>, RegExp]>([
    ["a photograph", photograph(120), {}, /photograph/],
    ["a bright photograph", photograph(195), {}, /photograph/],
    ["mostly crack", pngOf(painted((x) => (x % 3 ? 0 : 255))), {}, /mostly crack/],
    ["mostly crack, as asked", pngOf(dark), { cracksAre: "light" }, /98% .* is crack/],
    ["noise", pngOf(painted(() => (random.next() < 0.9 ? 0 : 255))), {}, /noise.*--speck-size/],
    ["no resolution", pngOf(dark), { resolution: 0 }, /--resolution/],
    ["an unknown reading", pngOf(dark), { cracksAre: "drak" }, /Did you mean dark/],
    ["a cut-off PNG", pngOf(dark).subarray(0, 70), {}, /damaged image: it is cut short/],
    ["a cut-off PGM", pgmOf(dark).subarray(0, 700), {}, /damaged image: it is cut short/],
    ["a PNG with a changed byte", pngOf(dark).fill(7, 50, 51), {}, /checksum/],
    ["a PNG short of rows", pngOfRows({ width: 9, height: 9 }, Buffer.alloc(20)), {}, /damaged image/],
    ["text named .png", Buffer.from("<html>Not found</html>"), {}, /not a PNG, PGM, JPEG, TIFF or BMP/],
    ["an empty file", Buffer.of(), {}, /is empty/],
  ])("%s", async (_, bytes, given, message) => {
    expect(await refusalOf(readMask(bytes, given))).toMatch(message);
  });
});

describe("cleaning up", () => {
  const isGap = (column: number): boolean => column === 30 || column === 31;
  const isSpeck = (column: number, row: number): boolean => row === 30 && column % 20 === 5;
  const rough = pngOf(painted((x, y) => ((isCrack(x, y) && !isGap(x)) || isSpeck(x, y) ? 0 : 255)));

  it("drops specks, bridges gaps, and says how many", async () => {
    const { site, notes } = await readMask(rough, { speckSize: 0.3, bridgeGaps: 0.2 });
    expect([...site.crackPoints]).toEqual(CRACK_POINTS);
    expect(notes.join()).toMatch(/Bridged 1 gap .* adding 2 pixels.*Dropped 3 specks .*: 3 pixels/);
  });

  it("leaves a wider gap open, and everything unless asked", async () => {
    expect((await readMask(rough, { bridgeGaps: 0.15 })).site.crackPoints).toHaveLength(2 * (39 - 2 + 3));
    expect((await readMask(rough)).site.crackPoints).toHaveLength(2 * (39 - 2 + 3));
  });

  it("joins a dotted diagonal before it can be taken for specks", async () => {
    const dotted = pngOf(painted((x, y) => (x === y && x % 3 === 0 ? 0 : 255)));
    expect((await readMask(dotted, { speckSize: 0.5, bridgeGaps: 0.4 })).site.crackPoints).toHaveLength(2 * 40);
  });
});
