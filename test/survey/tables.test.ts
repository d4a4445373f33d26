import { describe, expect, it } from "vitest";
import { rotate, type Point } from "../../src/geometry/point.js";
import { cloudSize } from "../../src/geometry/pointCloud.js";
import { lengthOfAll, polylineLength, type Polyline } from "../../src/geometry/polyline.js";
import { regionArea } from "../../src/geometry/region.js";
import { RegionIndex } from "../../src/geometry/regionIndex.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { readGrid } from "../../src/survey/readGrid.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { box, line } from "../support/sites.js";
import { feature, geoJsonOf, lineFeature, pgmOf, pngOf, polygonFeature } from "../support/surveyFiles.js";
import { read } from "./support.js";

const { write } = scratchFolder();
const [DECK, CRACK] = [box(0, 0, 12, 8), line(1, 1, 4, 1)];
const SLIVERS = [line(1, 0.98, 2.5, 1.58, 4, 1.18, 4, 1.22, 2.5, 1.62, 1, 1.02), box(3, 5, 9, 5.04)];
const [deck, crack] = [polygonFeature(DECK, "deck"), lineFeature(CRACK, "crack")];
const outline = write("deck.geojson", geoJsonOf([deck]));

const polygon = (ring: Polyline, properties: object = {}) => ({ ...polygonFeature(ring), properties });
const stroke = (points: Polyline, properties: object = {}) => ({ ...lineFeature(points), properties });
const point = (x: number, y: number, properties: object) => ({ ...feature("Point", [x, y]), properties });
const json = (...features: object[]): string => write("site.geojson", geoJsonOf(features));
/** Rows are parted by " / ". */
const csv = (text: string): string => write("table.csv", text.replaceAll(" / ", "\n"));
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));

async function summaryOf(path: string, given?: Partial<Settings>) {
  const { site, notes } = await read(path, given);
  return {
    ...site,
    area: Math.round(100 * regionArea(site.ground)) / 100,
    lengths: site.crackLines?.map(polylineLength),
    metres: lengthOfAll(site.crackLines ?? []),
    points: cloudSize(site.crackPoints),
    notes: notes.join("\n"),
  };
}

const table = (text: string, given?: Partial<Settings>) => summaryOf(csv(text), { outline, ...given });

describe("a column of yes and no says which shapes are cracks", () => {
  const grid = [1, 2, 3, 4, 5, 6, 7].flatMap((y) => Array.from({ length: 21 }, (_, at) => ({ x: 1 + at / 2, y })));

  it.each([
    ["crack", "True", "False"],
    ["crack", "1", "0"],
    ["isCrack", "1.0", "0.0"],
    ["Cracked?", "Y", "N"],
    ["crack_detected", "yes", "no"],
    ["defect", "TRUE", "FALSE"],
    ["Riss", "WAHR", "FALSCH"],
    ["has_crack", "x", ""],
    ["p_crack", "0.9", "0.04"],
  ])("%s, with %j and %j", async (column, yes, no) => {
    const rows = grid.map(({ x, y }) => [x, y, y === 3 && x >= 3 && x <= 6 ? yes : no].join());
    const { crackPoints } = await table([`x,y,${column}`, ...rows].join("\n"));
    expect([...crackPoints]).toEqual([3, 3.5, 4, 4.5, 5, 5.5, 6].flatMap((x) => [x, 3]));
  });

  it.each([{}, { role: "crack" }])("among GeoJSON's properties, beside %j", async (others) => {
    const path = json(
      polygon(DECK, { crack: false, ...("role" in others && { role: "deck" }) }),
      stroke(CRACK, { ...others, crack: true }),
      stroke(line(1, 5, 9, 5), { ...others, crack: false }),
    );
    expect(await summaryOf(path)).toMatchObject({ area: 96, lengths: [3] });
  });

  it("of slivers too", async () => {
    const path = json(polygon(DECK), polygon(SLIVERS[0], { is_crack: 0 }), polygon(SLIVERS[1], { is_crack: 1 }));
    expect(await summaryOf(path)).toMatchObject({ area: 96, lengths: near(12.08) });
  });

  it("and breaks a line where it says no", async () => {
    const text = "line,x,y,crack / 1,1,1,yes / 1,4,1,yes / 1,5,1,no / 1,6,1,yes / 1,8,1,yes";
    expect((await table(text)).lengths).toEqual([3, 2]);
  });

  it.each([{ cracked: null }, { damage: 0 }, { crack_prob: 0.3 }])("but %j overrules no class", async (doubt) => {
    const sure = Object.fromEntries(Object.keys(doubt).map((key) => [key, 1]));
    const path = json(
      polygon(DECK, { type: "deck", ...sure }),
      stroke(CRACK, { type: "crack", ...doubt }),
      stroke(line(8, 0, 8, 8), { type: "joint", ...sure }),
    );
    expect((await summaryOf(path)).lengths).toEqual([3]);
  });

  it("and keeps the rows on which it is silent", async () => {
    expect((await table("x,y,crack / 1,1,no / 2,1,n/a / 3,1,yes / 4,1,maybe / 5,1,no")).points).toBe(3);
  });

  it("even if none is", async () => {
    expect(await table("x,y,crack / 1,1,no / 2,1,no")).toMatchObject({ area: 96, points: 0 });
  });

  it("unless --roles says otherwise", async () => {
    const path = json(stroke(CRACK, { crack: true }), stroke(line(1, 5, 9, 5), { crack: false }));
    const roles = ["crack:false=crack", "crack:true=crack"];
    expect((await summaryOf(path, { outline, roles })).lengths).toEqual([3, 8]);
  });
});

describe("a table gives lines of 3 m and 2 m", () => {
  it.each([
    ["numbered 0 and 1", "crack,x,y / 0,1,1 / 0,4,1 / 1,1,2 / 1,1,4"],
    ["by their ends", "id,x,y,x_end,y_end / 1,1,1,4,1 / 2,1,2,1,4"],
    ["by numbered ends", "X1;Y1;X2;Y2 / 1,0;1;4;1 / 1;2;1;4"],
    [
      "by ends in any order and unit",
      "End Y (mm),End X (mm),Start X (mm),Start Y (mm) / 1000,4000,1000,1000 / 4000,1000,1000,2000",
    ],
    ["by ends beside their middle", "x,y,fromX,fromY,toX,toY / 2.5,1,1,1,4,1 / 1,3,1,2,1,4"],
    [
      "by vertices beside their lines' ends",
      "id,x,y,x1,y1,x2,y2 / 1,1,1,1,1,4,1 / 1,4,1,1,1,4,1 / 2,1,2,1,2,1,4 / 2,1,4,1,2,1,4",
    ],
    ["by up to three points a row", "x0,y0,x1,y1,x2,y2 / 1,1,2,1,2,3 / 1,2,1,4,,"],
    ["with ids on first rows", "crack_id,x,y / A,1,1 / ,2,1 / ,4,1 / B,1,2 / ,1,4"],
    ["with names on first rows", "Name,x,y,width / Crack 1,1,1,3 / ,4,1, / Crack 2,1,2,4 / ,1,4,"],
    ["with ids on first rows that begin again", "span,id,x,y / A,1,1,1 / ,,4,1 / B,1,1,2 / ,,1,4"],
    [
      "with ids and classes on first rows",
      "type,id,x,y / post,P,7,7 / ,,8,7 / ,,8,6 / crack,A,1,1 / ,NaN,4,1 / crack,B,1,2 / ,,1,4",
    ],
    ["whose width changes at a bend", "width,id,x,y / 2,1,1,1 / 2,1,2,1 / 3,1,1,1 / 3,1,1,2 / 3,2,1,2 / 3,2,1,4"],
    ["with a verdict on first rows", "id,is_crack,x,y / 1,x,1,1 / ,,4,1 / 2,x,1,2 / ,,1,4 / 3,,5,5 / ,,6,6"],
    ["whose ids begin again by span", "x,y,crack_id,span / 1,1,1,A / 4,1,1,A / 1,2,1,B / 1,4,1,B"],
    ["whose ids begin again by a column before them", "Feld,Riss_Nr,x,y / 1,1,1,1 / ,1,4,1 / 2,1,1,2 / ,1,1,4"],
    ["whose vertex numbers begin again", "id,vertex,x,y / 1,1,1,1 / 1,2,4,1 / 1,1,1,2 / 1,2,1,4"],
    ["sorted by vertex number", "id,seq,x,y,z,travée / 1,0,1,1,5,a / 1,0,1,2,6,b / 1,1,1,4,7,b / 1,1,4,1,8,a"],
    ["that run on from span to span", "span,id,x,y / A,1,1,1 / A,1,2,1 / B,1,3,1 / B,1,4,1 / B,2,1,2 / B,2,1,4"],
    ["whose rows alternate", "id,x,y / 1,1,1 / 2,1,2 / 1,2,1 / 2,1,3 / 1,4,1 / 2,1,4"],
    ["of which one is taken up again", "id,x,y / 1,1,1 / 1,2,1 / 2,1,2 / 2,1,4 / 1,3,1 / 1,4,1"],
    ["with columns of zeros", "id,X,Y,Easting,Northing / 1,0.00,0.00,1,1 / 1,0,0,4,1 / 2,0,0,1,2 / 2,0,0,1,4"],
  ])("%s", async (_, text) => {
    expect((await table(text)).lengths).toEqual(near(3, 2));
  });

  it("as numbered vertices in GeoJSON", async () => {
    const vertices = line(1, 1, 4, 1, 1, 2, 1, 4).map(({ x, y }, at) =>
      point(x, y, { role: "crack", span: at >> 1, crack_id: 1, vertex_index: at % 2 }),
    );
    expect((await summaryOf(json(deck, ...vertices))).lengths).toEqual([3, 2]);
  });
});

it.each(["span,crack_id,vertex,x,y", "span,crack_id,a,x,y", "a,crack_id,b,x,y"])(
  "keeps the cracks of two spans apart under %s",
  async (header) => {
    const rows =
      "A,1,0,1,1 A,1,1,2.5,1.4 A,1,2,4,1 A,2,0,1.5,6 A,2,1,4,6.5 B,1,0,7,5 B,1,1,9,5.6 B,1,2,11,5 B,2,0,8,1.5 B,2,1,10.5,2";
    const { lengths, notes } = await table([header, ...rows.split(" ")].join("\n"));
    expect([lengths, notes]).toEqual([near(3.105, 4.176, 2.55, 2.55), expect.stringMatching(/begin again/)]);
  },
);

it("begins a line anew where its id comes back far away", async () => {
  const { lengths } = await table("id,x,y / 1,1,1 / 1,4,1 / 2,1,2 / 2,1,4 / 1,9,7 / 1,10,7");
  expect(lengths).toEqual([3, 1, 2]);
});

it("takes longitude and latitude where the grid's columns are blank", async () => {
  const degrees = write("degrees.json", geoJsonOf([polygonFeature(box(10, 60, 10.001, 60.001))]));
  const text = "Line,Easting,Northing,Longitude,Latitude / 1,,,10.0001,60.0001 / 1,,,10.0002,60.0001";
  expect((await table(text, { outline: degrees })).lengths).toEqual(near(5.58));
});

describe("posts of a given size are holes in the deck", () => {
  const CENTRES = line(5, 2, 10, 2, 10, 6, 5, 6);
  const posts = (header: string, cells: string) =>
    csv([`name,x,y,${header}`, ...CENTRES.map(({ x, y }, at) => `P${at},${x},${y},${cells}`)].join("\n"));

  it.each([
    ["radius", "0.3"],
    ["R (cm)", "30"],
    ["Diameter_mm", "600"],
    ["shape,radius", "circle,0.3"],
    ["dia", "60 cm"],
    ["post_diameter,unit", "600,mm"],
  ])("under %s", async (header, cells) => {
    const { ground } = await summaryOf(outline, { obstacles: posts(header, cells) });
    expect([ground[0].holes.length, regionArea(ground)]).toEqual([4, expect.closeTo(96 - 4 * Math.PI * 0.09, 2)]);
    const index = new RegionIndex(ground);
    const rim = Array.from({ length: 100 }, (_, at) => rotate({ x: 0.2999, y: 0 }, at));
    expect(rim.filter(({ x, y }) => index.contains({ x: x + 5, y: y + 2 }))).toEqual([]);
  });

  it("as points in the survey itself", async () => {
    const bollards = CENTRES.map(({ x, y }) => point(x, y, { type: "bollard", radius: 0.3 }));
    expect((await summaryOf(json(deck, ...bollards))).area).toBe(94.87);
  });

  it("but not of an unlikely one", async () => {
    expect(await refusalOf(read(outline, { obstacles: posts("diameter", "600") }))).toMatch(
      /"diameter" .* Name its unit/,
    );
  });

  it("and a size that is no radius is asked about", async () => {
    expect(await refusalOf(read(outline, { obstacles: posts("width", "0.4") }))).toMatch(/a point, one of 4 .* radius/);
  });

  it("and with no size they are corners, which a note says", async () => {
    const summary = await summaryOf(outline, { obstacles: posts("height", "1") });
    expect(summary).toMatchObject({ area: 76, notes: expect.stringMatching(/centres of posts.*radius/) });
  });
});

describe("a crack is 12.7 mm wide", () => {
  it.each([
    { width: 0.5, width_unit: "in" },
    { Width: "0,5", WidthUnits: "Inches" },
    { unit: "cm", crack_width: 1.27 },
    { width: "1/2", UoM: "in." },
    { width: '1/2"' },
    { width: "12.7 mm", width_unit: "in" },
    { width_px: 4, width_mm: 12.7 },
    { width_mm: 12.7, unit: "ft" },
    { width: 12.7, length: 3, unit: "m" },
    { width: 12.7, unit: "Unit 3" },
    { width_unit: "µm", width: 12_700 },
  ])("by %j", async (properties) => {
    expect((await summaryOf(json(deck, stroke(CRACK, { role: "crack", ...properties })))).crackWidths).toEqual([
      0.0127,
    ]);
  });

  it.each([
    "x1,y1,x2,y2,width,unit / 1,1,4,1,0.5,in / 1,2,1,4,12.7,mm",
    "id,x,y,width / ,m,m,in / 1,1,1,0.5 / 1,4,1,0.5 / 2,1,2,0.5 / 2,1,4,0.5",
  ])("by %j", async (text) => {
    expect((await table(text)).crackWidths).toEqual([0.0127, 0.0127]);
  });
});

it("names the columns that it does not use", async () => {
  const { notes } = await table("id,x,y,z,length,bearing,blank,width / 1,1,1,9,3,90,,2");
  expect(notes).toMatch(/are not used: "length", "bearing"\./);
});

describe("a class", () => {
  const metresOf = async (distress: string) =>
    (await summaryOf(json(deck, crack, stroke(line(1, 5, 9, 5), { distress })))).metres;

  it.each([
    "Non-wheel path longitudinal cracking",
    "Longitudinal cracking (non-wheelpath)",
    "Longitudinal NWP",
    "NON_STRUCTURAL_CRACK",
    "Off-ramp crack",
    "Free edge cracking",
    "Crack, not sealed",
    "Non-sealed crack",
    "Crack with no sealant",
    "crack - needs repair",
    "Crack No. 4 north",
  ])("of %j is a crack", async (name) => expect(await metresOf(name)).toBe(11));

  it.each([
    "non-crack",
    "No visible cracking",
    "Crack-free",
    "crack: no",
    "Non-wheel path sealed crack",
    "Non-wheel path rutting",
    "crack gauge",
  ])("of %j is none", async (name) => expect(await metresOf(name)).toBe(3));
});

describe("a reading that makes no sense is questioned:", () => {
  it.each([
    ["boxes", box(2, 2, 5, 4), /1 polygon of 6 m².*boxes/],
    ["narrow and turned boxes", box(2, 0, 6, 0.15).map((corner) => rotate(corner, 0.5)), /0.6 m².*boxes/],
  ])("%s as cracks", async (_, ring, note) => {
    expect((await summaryOf(json(deck, polygon(ring, { label: "transverse crack" })))).notes).toMatch(note);
  });

  it.each(["x1,y1,x2,y2,conf / 2,2,5,4,0.8", "x,y,width,height,score / 2,2,3,2,0.8"])("boxes in %j", async (text) => {
    expect(await refusalOf(table(text))).toMatch(/a detector's boxes/);
  });

  it("rows that zigzag", async () => {
    const rows = Array.from({ length: 20 }, (_, at) => `1,${at % 2 ? 1 : 9},${1 + at / 10}`);
    expect((await table(["id,x,y", ...rows].join("\n"))).notes).toMatch(/line 2 zigzag/);
  });

  it.each<[string, (degrees: number) => number, boolean]>([
    ["five decimals", (degrees) => Number(degrees.toFixed(5)), true],
    ["single precision", Math.fround, true],
    ["eight decimals", (degrees) => Number(degrees.toFixed(8)), false],
  ])("cracks in degrees of %s", async (_, round, isNoted) => {
    const degrees = ({ x, y }: Point): Point => ({ x: 10 + x / 55_800, y: 60 + y / 111_412 });
    const rounded = CRACK.map(degrees).map(({ x, y }) => ({ x: round(x), y: round(y) }));
    const { notes } = await summaryOf(json(polygonFeature(DECK.map(degrees)), lineFeature(rounded)));
    expect(/rounded/.test(notes)).toBe(isNoted);
  });

  it("slivers are cracks, and no deck", async () => {
    const summary = await summaryOf(json(...SLIVERS.map((ring) => polygon(ring, { fid: 1 }))), { outline });
    expect(summary).toMatchObject({ area: 96, metres: expect.closeTo(18.5, 1) });
  });

  it("slivers on a deck stay obstacles", async () => {
    const summary = await summaryOf(json(polygon(DECK), polygon(SLIVERS[1])));
    expect(summary).toMatchObject({ area: 95.76, notes: expect.stringMatching(/1 obstacle .* could be cracks/) });
  });

  it("small polygons beside an outline", async () => {
    const path = json(polygon(SLIVERS[1]), polygon(box(2, 2, 5, 4)));
    expect(await refusalOf(read(path, { outline }))).toMatch(/only 6.5% of the outline.*--roles/);
    expect((await summaryOf(path, { outline, roles: ["*=crack"] })).area).toBe(96);
  });
});

describe("a picture's border is off the deck", () => {
  const [width, height, resolution] = [300, 200, 0.02];
  const isMarked = (column: number, row: number): boolean => row === 100 && column >= 50 && column < 250;
  const pictureOf = (isInside: (at: Point) => boolean, mark = 0) => {
    const paint = (column: number, row: number): number =>
      isMarked(column, row) || !isInside({ x: column - 149.5, y: row - 99.5 }) ? mark : 255 - mark;
    return write("mask.png", pngOf({ width, height, paint }));
  };
  const within =
    (across: number, up: number, turn = 0) =>
    (at: Point) => {
      const { x, y } = rotate(at, turn);
      return Math.abs(x) < across && Math.abs(y) < up;
    };

  it.each<[string, (at: Point) => boolean, number, number]>([
    ["turned", within(147, 96, 0.025), 0, 22.58],
    ["one pixel wide", within(149, 99), 0, 23.6],
    ["white, above and below", within(150, 90), 255, 21.6],
  ])("%s", async (_, isInside, mark, area) => {
    const path = pictureOf(isInside, mark);
    const summary = await summaryOf(path, { resolution });
    expect(summary).toMatchObject({ points: 200, notes: expect.stringMatching(/form a border/) });
    expect(summary.area / area).toBeCloseTo(0.99, 1.5);
    const sent = await readGrid(path, makeSettings({ resolution }));
    expect(sent?.grid.data.filter((cell) => cell === 100)).toHaveLength(200);
  });

  it("but marks along one short side are only noted", async () => {
    const summary = await summaryOf(
      pictureOf(({ x }) => x > -148),
      { resolution },
    );
    expect(summary).toMatchObject({ area: 24, points: 600, notes: expect.stringMatching(/If they are a border/) });
  });
});

describe("one refusal says all that is needed", () => {
  const adviceOf = (message: string): string[] => /--roles "(.*?)"/.exec(message)?.[1].split(",") ?? [];
  const delivery = () =>
    json(
      polygon(DECK, { type: "deck" }),
      stroke(CRACK, { type: "crack" }),
      ...[5, 8].map((x) => polygon(box(x, 0, x + 0.1, 8), { type: "expansion joint" })),
      ...[1, 2, 3].map((x) => polygon(box(x, 6, x + 0.5, 6.5), { type: "scupper" })),
      polygon(box(0, 7.5, 12, 8), { type: "kerb" }),
      polygon(box(-5, -5, 20, 20), { type: "flight" }),
      stroke(line(0, 4, 12, 4), { type: "painted line" }),
    );

  it("with every class and its count", async () => {
    const message = await refusalOf(read(delivery()));
    expect(message).toMatch(/2 shapes of type:expansion joint, 3 shapes of type:scupper, 1 shape of type:kerb/);
    expect(await summaryOf(delivery(), { roles: adviceOf(message) })).toMatchObject({ area: 89.25, lengths: [3] });
  });

  it("and keeps the rules that were given", async () => {
    const message = await refusalOf(read(delivery(), { roles: ["kerb=ignore", "scuper=obstacle"] }));
    expect(message).toMatch(/^No shape matches "scuper=obstacle"/);
    expect((await summaryOf(delivery(), { roles: adviceOf(message) })).area).toBe(95.25);
  });

  it.each<[string, object[], number, number]>([
    [
      "in another language",
      [
        stroke(CRACK, { class: "Riss" }),
        polygon(box(6, 4, 7, 5), { class: "Stütze" }),
        polygon(DECK, { class: "Fahrbahn" }),
      ],
      95,
      3,
    ],
    ["of a polygonized mask", [polygon(SLIVERS[1], { DN: 1 }), polygon(DECK, { DN: 0 })], 96, 12.08],
    ["on one layer", [polygon(DECK, { layer: 1 }), stroke(CRACK, { layer: 1 })], 96, 3],
    [
      "with walls drawn as lines",
      [
        deck,
        crack,
        stroke(line(0, 0, 9, 0), { type: "parapet" }),
        point(3, 3, { type: "post" }),
        polygon(box(6, 4, 7, 5), { type: "drain" }),
      ],
      95,
      3,
    ],
  ])("with advice that fits shapes %s", async (_, features, area, metres) => {
    const roles = adviceOf(await refusalOf(read(json(...features))));
    expect(await summaryOf(json(...features), { roles })).toMatchObject({ area, metres: expect.closeTo(metres) });
  });

  it.each([0, 205])("of an outline whose cells are all %i", async (grey) => {
    write("map.pgm", pgmOf({ width: 20, height: 20, paint: () => grey }));
    const map = write("map.yaml", "image: map.pgm\nresolution: 0.5\norigin: [0, 0, 0]");
    expect(await refusalOf(read(json(crack), { outline: map }))).toMatch(/no free cells|none is free/);
  });
});

it("takes a bridge's outline from OpenStreetMap for the deck, but no other lone polygon", async () => {
  expect((await summaryOf(json(polygon(DECK, { man_made: "bridge", layer: "1" })))).area).toBe(96);
  expect(await refusalOf(read(json(polygon(DECK, { type: "truck" }))))).toMatch(/names no deck/);
});

it("notes each rule of --roles that no shape of any file matches", async () => {
  const obstacles = write("truck.geojson", geoJsonOf([polygon(box(6, 4, 7, 5), { type: "truck" })]));
  const roles = ["truck=obstacle", "Riss=crack", "role:joint=ignore"];
  const { notes } = await summaryOf(json(deck, crack), { obstacles, roles });
  expect(notes).toMatch(/No shape matches "Riss=crack" or "role:joint=ignore" in --roles/);
});

it("leaves a shape out by its id, and guesses the others still", async () => {
  const path = json(polygon(DECK, { id: 1 }), stroke(CRACK, { id: 2 }), stroke(line(1, 5, 9, 5), { id: 3 }));
  expect(await summaryOf(path, { roles: ["id:3=ignore"] })).toMatchObject({ area: 96, lengths: [3] });
});
