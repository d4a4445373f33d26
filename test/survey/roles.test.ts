import { describe, expect, it } from "vitest";
import { polylineLength, type Polyline } from "../../src/geometry/polyline.js";
import { regionArea } from "../../src/geometry/region.js";
import type { Settings } from "../../src/settings/schema.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { box, line } from "../support/sites.js";
import { geoJsonOf, lineFeature, polygonFeature } from "../support/surveyFiles.js";
import { read } from "./support.js";

const { write } = scratchFolder();
const closed = (ring: Polyline): Polyline => [...ring, ring[0]];
const [DECK, POST, FLIGHT] = [box(0, 0, 10, 6), box(6, 4, 7, 5), box(-5, -5, 15, 11)].map(closed);
const [CRACK, JOINT] = [line(1, 1, 4, 1), line(8, 0, 8, 6)];

type Drawn = readonly [Polyline, Readonly<Record<string, string | number>>?];

const isRing = (points: Polyline): boolean => points.length > 2;
const cellsOf = (shapes: readonly Drawn[]) => {
  const keys = [...new Set(shapes.flatMap(([, attributes = {}]) => Object.keys(attributes)))];
  return { keys, cells: shapes.map(([, attributes = {}]) => keys.map((key) => attributes[key] ?? "")) };
};
const csvOf = (rows: readonly unknown[][]): string => write("site.csv", rows.map((row) => row.join(";")).join("\n"));

const FORMS: Readonly<Record<string, (shapes: readonly Drawn[]) => string>> = {
  GeoJSON: (shapes) => {
    const features = shapes.map(([points, properties]) => ({
      ...(isRing(points) ? polygonFeature(points) : lineFeature(points)),
      properties,
    }));
    return write("site.geojson", geoJsonOf(features));
  },
  WKT: (shapes) => {
    const { keys, cells } = cellsOf(shapes);
    const textOf = (points: Polyline): string => `(${points.map(({ x, y }) => `${x} ${y}`).join(", ")})`;
    const rows = shapes.map(([points]) =>
      isRing(points) ? `POLYGON (${textOf(points)})` : `LINESTRING ${textOf(points)}`,
    );
    return csvOf([[...keys, "geom"], ...rows.map((wkt, at) => [...cells[at], wkt])]);
  },
  "CSV of vertices": (shapes) => {
    const { keys, cells } = cellsOf(shapes);
    const rows = shapes.flatMap(([points], at) => points.map(({ x, y }) => [at, x, y, ...cells[at]]));
    return csvOf([["id", "x", "y", ...keys], ...rows]);
  },
};

async function summaryOf(path: string, given?: Partial<Settings>) {
  const { site, notes } = await read(path, given);
  const lengths = site.crackLines?.map(polylineLength);
  return { area: regionArea(site.ground), lengths, widths: site.crackWidths, notes: notes.join() };
}

const classed = (column: string, ...words: (string | number)[]): Drawn[] =>
  words.map((word, at) => [[DECK, POST, CRACK, JOINT][at], { [column]: word }]);

describe.each(Object.entries(FORMS))("in %s", (_, fileOf) => {
  it.each<[string, ...string[]]>([
    ["type", "deck", "obstacle", "crack", "joint"],
    ["CLASS_NAME", "Bridge Deck", "Pier", "Longitudinal", "deck joint"],
    ["Layer", "DECK_OUTLINE", "OBSTACLES", "DeckCracks", "SEALED_CRACKS"],
    ["featureType", "Deck 1", "obstacle-2", "transverse_crack", "not a crack"],
    ["name", "deck", "Obstacle A", "Crack No. 12", "joint near crack"],
    ["Objektart", "Deck", "Obstacle", "Crack", "Fuge"],
    ["damage", "deck", "bollard", "alligator cracking", ""],
  ])("a column %s of %s, %s and %s gives the roles, and %j is left out", async (column, ...words) => {
    const summary = await summaryOf(fileOf(classed(column, ...words)));
    expect(summary).toMatchObject({ area: 59, lengths: [3], notes: expect.stringMatching(/Left out .* 1 shape/) });
  });

  it.each<[Drawn[], string[]]>([
    [classed("Kategorie", "Fläche", "Stütze", "Riß", "Fuge"), ["fläche=deck", "Stütze=obstacle", "Riß=Crack"]],
    [classed("z", 0, 2, "1.0", 3), ["z:0=deck", "Z:2=obstacle", "z:1=crack"]],
    [classed("type", "deck", "drain", "D00", "crack"), ["drain=obstacle", "crack=ignore", "*=crack"]],
  ])("the roles setting maps the user's own classes: %#", async (shapes, roles) => {
    expect(await summaryOf(fileOf(shapes), { roles })).toMatchObject({ area: 59, lengths: [3] });
  });

  it("an unclassed area round the deck is no deck", async () => {
    const path = fileOf([[FLIGHT], ...classed("class", "deck", "obstacle", "crack")]);
    expect(await summaryOf(path)).toMatchObject({ area: 59, lengths: [3] });
  });

  it("classes that name no crack are asked about", async () => {
    const path = fileOf(classed("class", "deck", "obstacle", "Riss"));
    expect(await refusalOf(read(path))).toMatch(/names no crack.*--roles "class:Riss=crack"/);
  });

  it("a survey with no crack says so", async () => {
    expect((await summaryOf(fileOf(classed("role", "deck")))).notes).toMatch(/No cracks were found/);
  });

  it.each([
    ["width_mm", 2.5],
    ["Crack width (cm)", 0.25],
    ["WIDTH", 2.5],
    ["width", 0.0025],
    ["max_width", "0,25 cm"],
  ])("a %s of %j is kept in metres", async (column, width) => {
    const shapes = [
      ...classed("role", "deck"),
      [CRACK, { role: "crack", [column]: width }],
      [JOINT, { role: "crack" }],
    ];
    expect((await summaryOf(fileOf(shapes as Drawn[]))).widths).toEqual([0.0025, undefined]);
  });
});

describe.each(["GeoJSON", "WKT"])("a polygon in %s", (form) => {
  const fileOf = FORMS[form];
  const stated = (points: Polyline, role: string): Drawn => [points, { role }];

  it("of an unknown class on the deck is asked about", async () => {
    const path = fileOf(classed("type", "deck", "patch", "crack"));
    expect(await refusalOf(read(path))).toMatch(/--roles "type:patch=obstacle"/);
    expect((await summaryOf(path, { roles: ["patch=ignore"] })).area).toBe(60);
  });

  it("with no class is an obstacle on the deck, and left out beside it", async () => {
    const path = fileOf([stated(DECK, "deck"), [POST], [closed(box(20, 0, 30, 6))], stated(CRACK, "crack")]);
    expect(await summaryOf(path)).toMatchObject({ area: 59, notes: expect.stringMatching(/Left out.*as obstacles/) });
  });

  it("with no class is not taken for the deck unless the user says so", async () => {
    const path = fileOf([[DECK], [POST], stated(CRACK, "crack")]);
    expect(await refusalOf(read(path))).toMatch(/names no deck.*--roles "\*=guess"/);
    expect((await summaryOf(path, { roles: ["*=guess"] })).area).toBe(59);
  });

  it("has no class by CAD's default layer, a name or a kind of geometry", async () => {
    const attributes = { Layer: 0, name: "Pier 4", type: "Polygon", label: "C7" };
    const path = fileOf([DECK, POST, CRACK].map((points) => [points, attributes]));
    expect(await summaryOf(path)).toMatchObject({ area: 59, lengths: [3] });
  });

  it.each([
    ["runs out and back", line(1, 1, 4, 1, 4, 3, 4, 1, 1, 1), 5],
    ["has a spur", line(1, 1, 2, 1, 5, 1, 2, 1, 2, 1.1, 1, 1.1, 1, 1), 5.2],
    ["crosses itself", line(1, 1, 4, 1.001, 4, 1, 1, 1.001, 1, 1), 6],
  ])("of a crack that %s is sealed along each edge once", async (_, ring, length) => {
    const { lengths = [] } = await summaryOf(fileOf([stated(DECK, "deck"), stated(ring, "crack")]));
    expect(lengths.reduce((sum, part) => sum + part)).toBeCloseTo(length);
  });

  it.each([
    ["outside", line(0, 0, 10, 0, 10, 6, 0, 6, 0.01, -0.05, -0.05, 0, 0, 0)],
    ["inside", line(0, 0, 5.1, 0, 5.1, 0.1, 5, 0.1, 5.05, -0.001, 10, 0, 10, 6, 0, 6, 0, 0)],
  ])("loses a tiny loop %s it", async (_, ring) => {
    const { site, notes } = await read(fileOf([stated(ring, "deck")]));
    expect([regionArea(site.ground), site.ground.length, site.ground[0].holes]).toEqual([expect.closeTo(60, 1), 1, []]);
    expect(notes.join()).toMatch(/tiny loop/);
  });
});

it("refuses a roles setting that names no role", async () => {
  const path = FORMS.GeoJSON(classed("role", "deck"));
  expect(await refusalOf(read(path, { roles: ["Riss=crak"] }))).toMatch(/VALUE=ROLE.*Did you mean crack/);
});

describe("a CSV gives lines of 3 m and 2 m", () => {
  const outline = write("deck.geojson", geoJsonOf([polygonFeature(DECK)]));
  it.each([
    "OID,Shape,LINE_FID,x,y\n1,Point,7,1,1\n2,Point,7,4,1\n3,Point,8,1,2\n4,Point,8,1,4",
    "id,fid,x,y\n,1,1,1\n,1,4,1\n,2,1,2\n,2,1,4",
    "vertex_index,x,y\n0,1,1\n1,4,1\n0,1,2\n1,1,4",
    "CrackID,order,x,y\na,3,4,1\nb,1,1,2\na,1,1,1\nb,2,1,4\na,2,2,1",
    "id,part,x,y\n1,0,1,1\n1,0,4,1\n1,1,1,2\n1,1,1,4",
    "id,type,x,y\n1,crack,1,1\n1,,4,1\n2,crack,1,2\n2,,1,4",
    "wkt,orig_fid\nPOINT (1 1),1\nPOINT (4 1),1\nPOINT Z (1 2 9),2\nPOINT (1 4),2",
    'the_geom\n"MultiLineStringZM ((1 1 0 0,4e0 1 0 0),(1 2 0 0,1 4 0 0))"\nLINESTRING EMPTY',
    "linestring(1 1, 4 1)\nGEOMETRYCOLLECTION (LINESTRING (1 2, 1 4))",
  ])("from %j", async (text) => {
    expect((await summaryOf(write("lines.csv", text), { outline })).lengths).toEqual([3, 2]);
  });
});

it("takes a polygon's further rings in a CSV as its holes", async () => {
  const rows = [DECK, POST].flatMap((ring, at) => ring.map(({ x, y }) => [1, "deck", at, x, y]));
  expect((await summaryOf(csvOf([["fid", "role", "vertex_part_ring", "x", "y"], ...rows]))).area).toBe(59);
});

it("takes the system of WKT from its SRID", async () => {
  const { site } = await read(write("a.wkt", "SRID=25832;POLYGON((5e5 5e6,500010 5e6,5e5 5000010))"));
  expect(site.georeference?.crs).toBe("EPSG:25832");
});

it.each([
  ["wkt\nCIRCULARSTRING (0 0, 1 1, 2 0)", /line 2 is a CIRCULARSTRING.*ogr2ogr/],
  ["Deck 4,\nwkt,type\nNone,deck\nPOINT (1 1),crack", /line 3 .* not valid WKT/],
  ["wkt\nPOLYGON ((0 0, 1 1, 2 0)", /line 2 .* not valid WKT/],
])("refuses %j", async (text, message) => {
  expect(await refusalOf(read(write("bad.csv", text)))).toMatch(message);
});

describe("annotations", () => {
  const readJson = (document: object, given?: Partial<Settings>) =>
    summaryOf(write("labels.json", JSON.stringify(document)), { resolution: 0.01, ...given });
  const labelMe = (...shapes: [string, string, ...number[]][]) => ({
    imageWidth: 1000,
    imageHeight: 600,
    shapes: shapes.map(([label, type, ...numbers]) => ({
      label,
      shape_type: type,
      points: line(...numbers).map(({ x, y }) => [x, y]),
    })),
  });
  const IMAGE = { id: 4, width: 1000, height: 600 };
  const coco = (annotations: object[], images = [IMAGE]) => ({
    images,
    annotations,
    categories: ["crack", "spall"].map((name, id) => ({ id, name })),
  });
  const sliver = [100, 100, 400, 100, 400, 101, 100, 101];

  it("of LabelMe may be of every drawn type", async () => {
    const summary = await readJson(
      labelMe(
        ["deck", "rectangle", 900, 600, 0, 0],
        ["obstacle", "circle", 600, 300, 700, 300],
        ["crack", "linestrip", 100, 100, 200, 100, 200, 300],
        ["crack", "line", 100, 500, 300, 500],
        ["crack", "point", 50, 50],
        ["joint", "line", 800, 0, 800, 600],
      ),
    );
    expect(summary).toMatchObject({ area: expect.closeTo(54 - Math.PI, 1), lengths: [3, 2, 0] });
  });

  it("of COCO are told apart by their categories", async () => {
    const document = coco([
      { category_id: 0, segmentation: [sliver, sliver.map((value) => value + 200)] },
      { category_id: 1, segmentation: [], bbox: [700, 100, 100, 100] },
    ]);
    expect(await refusalOf(readJson(document))).toMatch(/--roles "class:spall=obstacle"/);
    const lengths = [expect.closeTo(6.02), expect.closeTo(6.02)];
    expect(await readJson(document, { roles: ["spall=obstacle"] })).toMatchObject({ area: 59, lengths });
  });

  it.each([
    [coco([], [IMAGE, { ...IMAGE, id: 5 }]), /of 2 images/],
    [coco([{ category_id: 0, segmentation: { counts: "abc", size: [600, 1000] } }]), /RLE.*PNG mask/],
    [coco([{ category_id: 0, bbox: [1, 1, 9, 9] }]), /is a box/],
    [labelMe(["crack", "cuboid", 0, 0]), /"cuboid"/],
    [{ shapes: [] }, /width and height/],
  ])("are refused by name: %#", async (document, message) => {
    expect(await refusalOf(readJson(document))).toMatch(message);
  });
});
