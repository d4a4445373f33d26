import { describe, expect, it } from "vitest";
import { lerp, rotate, type Point } from "../../src/geometry/point.js";
import { polylineLength } from "../../src/geometry/polyline.js";
import { edgesOf, regionArea } from "../../src/geometry/region.js";
import type { Settings } from "../../src/settings/schema.js";
import { toSurveyCoordinates } from "../../src/survey/mapFrame.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { box, FIXTURE_SITES, fixtureSitePath, line, siteOf } from "../support/sites.js";
import { feature, geoJsonOf, lineFeature, polygonFeature, RESAVINGS } from "../support/surveyFiles.js";
import { digestOf, read } from "./support.js";

const { write } = scratchFolder();
const [DECK, POST, CRACK] = [box(0, 0, 20, 10), box(5, 5, 7, 6), line(1.25, 1.5, 3.5, 2, 4, 4)];
const CLEAN = digestOf(siteOf({ decks: [DECK], obstacles: [POST], cracks: [CRACK] }));
const featuresOf = (move = (point: Point) => point) => [
  polygonFeature(DECK.map(move), "deck"),
  polygonFeature(POST.map(move), "obstacle"),
  lineFeature(CRACK.map(move), "crack"),
];
const [deck, post, crack] = featuresOf();
const [deckRing, postRing] = [deck, post].map(({ geometry }) => (geometry.coordinates as number[][][])[0]);
const crackLine = crack.geometry.coordinates as number[][];
const readJson = (content: string | Buffer, given?: Partial<Settings>) => read(write("site.geojson", content), given);

describe("GeoJSON gives the same site as a clean file", () => {
  it.each<[string, string]>([
    ["clean", geoJsonOf([deck, post, crack])],
    ["with no roles", geoJsonOf([lineFeature(CRACK), polygonFeature(POST), polygonFeature(DECK)])],
    ["with some roles", geoJsonOf([deck, polygonFeature(POST), crack])],
    ["with the obstacle as a hole", geoJsonOf([feature("Polygon", [deckRing, postRing], "deck"), crack])],
    ["clockwise", geoJsonOf([polygonFeature(DECK.toReversed(), "deck"), post, crack])],
    ["with an open ring", geoJsonOf([feature("Polygon", [deckRing.slice(1)], "deck"), post, crack])],
    ["with the deck as a closed line", geoJsonOf([feature("LineString", deckRing, "Decks"), post, crack])],
    [
      "with the deck twice",
      geoJsonOf([DECK, DECK, POST].map((ring) => polygonFeature(ring)).concat(lineFeature(CRACK))),
    ],
    ["with an empty feature", geoJsonOf([deck, post, crack, { type: "Feature", properties: null, geometry: null }])],
    [
      "with heights",
      geoJsonOf([
        deck,
        post,
        feature(
          "LineString",
          crackLine.map((at) => [...at, 31.5]),
          "crack",
        ),
      ]),
    ],
    [
      "with repeated vertices",
      geoJsonOf([
        polygonFeature(DECK.flatMap((at) => [at, at])),
        polygonFeature(POST),
        lineFeature(CRACK.flatMap((at) => [at, at])),
      ]),
    ],
    [
      "as multi-geometries",
      geoJsonOf([feature("MultiPolygon", [[deckRing], [postRing]]), feature("MultiLineString", [crackLine])]),
    ],
    [
      "as a geometry collection",
      JSON.stringify({ type: "GeometryCollection", geometries: featuresOf().map((f) => f.geometry) }),
    ],
    ["as a feature a line", [deck, post, crack].map((item) => JSON.stringify(item)).join("\n")],
  ])("%s", async (_, text) => {
    expect(digestOf((await readJson(text)).site)).toEqual(CLEAN);
  });

  it.each(Object.entries(RESAVINGS))("saved %s", async (_, resave) => {
    const named = { ...deck, properties: { role: "deck", name: "Brücke" } };
    expect(digestOf((await readJson(resave(geoJsonOf([named, post, crack])))).site)).toEqual(CLEAN);
  });

  it.each(FIXTURE_SITES.filter((name) => name !== "no-cracks"))("reads %s with nothing to remark", async (name) => {
    const { site, notes } = await read(fixtureSitePath(name));
    expect([regionArea(site.ground) > 0, notes]).toEqual([true, []]);
  });

  it("thins densely drawn curves, giving up about a millimetre and claiming nothing", async () => {
    const circle = (radius: number) =>
      Array.from({ length: 5000 }, (_, at) => rotate({ x: radius, y: 0 }, (at * Math.PI) / 2500));
    const { ground } = (await readJson(geoJsonOf([polygonFeature(circle(8)), polygonFeature(circle(3))]))).site;
    const places = edgesOf(ground).flatMap(([from, to]) => [from, lerp(from, to, 0.5)]);
    const depths = places.map(({ x, y }) => Math.min(8 - Math.hypot(x, y), Math.hypot(x, y) - 3));
    expect(edgesOf(ground).length).toBeLessThan(600);
    expect(Math.min(...depths)).toBeGreaterThan(-2e-5);
    expect(Math.max(...depths)).toBeLessThan(0.0015);
  });

  it("fills a crack that is drawn as an area", async () => {
    const { site } = await readJson(geoJsonOf([deck, polygonFeature(box(1, 1, 2, 2), "crack")]));
    expect(site.crackLines?.map(polylineLength)).toEqual([4, 3.2, 2.4, 1.6, 0.8].map((at) => expect.closeTo(at)));
  });
});

describe("coordinates", () => {
  // At 60° north a degree is 55,800 m east and 111,412 m north; Web Mercator doubles lengths there.
  const degrees = ({ x, y }: Point): Point => ({ x: 10 + x / 55_800, y: 60 + y / 111_412 });
  const mercator = ({ x, y }: Point): Point => ({ x: x * 1.995, y: 8_399_738 + y * 1.9983 });
  const feet = ({ x, y }: Point): Point => ({ x: 987_000 + x / 0.3048, y: 200_000 + y / 0.3048 });

  it.each<[string, typeof degrees, string | undefined, Partial<Settings>]>([
    ["in longitude and latitude", degrees, undefined, {}],
    ["in CRS84", degrees, "urn:ogc:def:crs:OGC:1.3:CRS84", {}],
    ["in Web Mercator", mercator, "EPSG:3857", {}],
    ["in a state plane's feet", feet, "urn:ogc:def:crs:EPSG::2263", {}],
    ["in a system named by --crs", feet, undefined, { crs: "epsg:2263" }],
    ["in a state plane that has a recent code", feet, "EPSG:6539", {}],
    ["in a state plane by Esri's code", feet, "urn:ogc:def:crs:ESRI::102718", {}],
    ["in plain feet", feet, undefined, { crs: "ft" }],
  ])("%s become true metres, and go back", async (_, move, crs, given) => {
    const { site, notes } = await readJson(geoJsonOf(featuresOf(move), crs), given);
    const [placed] = site.crackLines ?? [];
    expect(regionArea(site.ground) / 198).toBeCloseTo(1, 3);
    expect(polylineLength(placed)).toBeCloseTo(polylineLength(CRACK), 3);
    const back = toSurveyCoordinates(site.georeference)(placed[0]);
    const digits = move === degrees ? 9 : 4;
    expect(back).toEqual({ x: expect.closeTo(move(CRACK[0]).x, digits), y: expect.closeTo(move(CRACK[0]).y, digits) });
    expect(notes.join()).toMatch(/Coordinates are/);
  });

  it("in a projected system of true metres are kept", async () => {
    const { site } = await readJson(
      geoJsonOf(
        featuresOf(({ x, y }) => ({ x: x + 5e5, y: y + 5e6 })),
        "EPSG:25832",
      ),
    );
    expect(digestOf(site).bounds).toEqual([5e5, 5e6, 5e5 + 20, 5e6 + 10]);
    expect(site.georeference).toEqual({ crs: "EPSG:25832", geographic: false });
  });

  it("of an outline in degrees meet those of cracks in UTM", async () => {
    // On zone 32's central meridian, 9° east, the equator is at (500000, 0).
    const outline = write("outline.json", geoJsonOf([polygonFeature(box(9, 0, 9.0002, 0.0001))]));
    const { site } = await readJson(geoJsonOf([lineFeature(line(500_001, 1, 500_002, 2))], "EPSG:32632"), { outline });
    expect(digestOf(site).bounds).toEqual([5e5, 0, 500_022.26, 11.05].map((at) => expect.closeTo(at, 1)));
  });

  it("that count west and south meet an outline in degrees", async () => {
    // GDAL puts 29.001° east, 26° south at (-100.12, 2876834.57) in this system.
    const outline = write("outline.json", geoJsonOf([polygonFeature(box(29, -26.0001, 29.001, -26))]));
    const { site } = await readJson(geoJsonOf([feature("Point", [-50, 2_876_840])], "EPSG:2053"), { outline });
    expect(digestOf(site).bounds.slice(0, 2)).toEqual([-100.12, 2_876_834.57].map((at) => expect.closeTo(at, 1)));
  });

  it("in metres but labelled as degrees are refused, until --crs settles it", async () => {
    const text = geoJsonOf(featuresOf(), "EPSG:4326");
    expect(await refusalOf(readJson(text))).toMatch(/--crs m/);
    expect(digestOf((await readJson(text, { crs: "m" })).site)).toEqual(CLEAN);
  });
});

describe("GeoJSON is refused", () => {
  it.each<[string, string, RegExp]>([
    [
      "crossing itself",
      geoJsonOf([crack, polygonFeature(line(0, 0, 8, 6, 8, 0, 0, 6), "deck")]),
      /feature 2 crosses itself at \(4, 3\)/,
    ],
    [
      "crossing itself at a vertex",
      geoJsonOf([polygonFeature(line(0, 0, 4, 3, 8, 6, 8, 0, 4, 3, 0, 6))]),
      /at \(4, 3\)/,
    ],
    [
      "crossing itself, in degrees",
      geoJsonOf([polygonFeature(line(10, 60, 10.002, 60.002, 10.002, 60, 10, 60.002))]),
      /at \(10.001, 60.001\)/,
    ],
    ["with latitude first", geoJsonOf([polygonFeature(box(37, -122, 37.001, -121.999))]), /longitude before latitude/],
    ["with a flat ring", geoJsonOf([polygonFeature(line(0, 0, 1, 1, 2, 2))]), /no area/],
    ["with a hole outside", geoJsonOf([feature("Polygon", [postRing, deckRing])]), /hole that is not inside/],
    ["with a polygon half on the deck", geoJsonOf([deck, polygonFeature(box(19, 1, 21, 2))]), /feature 2 .* "role"/],
    ["with a misspelt role", geoJsonOf([deck, polygonFeature(POST, "obstacel")]), /Did you mean obstacle/],
    ["with a point for an obstacle", geoJsonOf([deck, feature("Point", [1, 1], "obstacle")]), /needs an area/],
    ["with no deck", geoJsonOf([crack]), /--outline/],
    ["with no features", geoJsonOf([]), /no shapes/],
    [
      "with every crack elsewhere",
      geoJsonOf([deck, lineFeature(line(100, 100, 101, 101), "crack")]),
      /No crack .* on the deck/,
    ],
    ["with a null coordinate", geoJsonOf([deck, feature("LineString", [[1, null]])]), /feature 2 .* pair of numbers/],
    ["with an unknown system", geoJsonOf([deck], "EPSG:999999"), /--crs m/],
    ["when cut short", geoJsonOf([deck]).slice(0, 95), /not valid JSON/],
    ["when other JSON", '{"robots": []}', /not GeoJSON/],
    ["when nested without end", "[".repeat(99) + "]".repeat(99), /nested too deeply/],
  ])("%s", async (_, text, message) => {
    expect(await refusalOf(readJson(text))).toMatch(message);
  });
});

describe("CSV", () => {
  const outline = write("deck.geojson", geoJsonOf([polygonFeature(box(0, 0, 2000, 10))]));
  const readCsv = (content: string | Buffer) => read(write("cracks.csv", content), { outline });
  const SAMPLE = "x,y,note\n1.25,1.5,größer\n1203.5,2,\n";

  it.each<[string, string | Buffer]>([
    ...Object.entries(RESAVINGS).map(([how, resave]): [string, string | Buffer] => [how, resave(SAMPLE)]),
    ["with semicolons and decimal commas", "X;Y\n1,25;1,5\n1.203,5;2"],
    ["with tabs", "x\ty\n1.25\t1.5\n1203.5\t2"],
    ["with blanks", "  x   y\n  1.25  1.5\n1203.5  2"],
    ["with quotes and thousands", '"x", "y"\n"1.25","1.5"\n"1,203.50","2.00"'],
    [
      "with a title, a separator line and empty rows",
      "sep=;\nSurvey, north span;;\n;;\ny;x;\n1.5;1.25;\n;;\n2;1 203.5;",
    ],
    ["with a commented header", "# x,y\n1.25e0,1.5\n# second pass\n1203.5,+2"],
    ["with no header", "1.25,1.5\n1203.5,2"],
    ["with a surveyor's names", "Point,Northing (m),Easting (m),Z\nA,1.5,1.25,9\nB,2,1203.5,9"],
    ["with a row of units", "x,y\n(cm),(cm)\n125,150\n120350,200"],
    ["in millimetres", "x_mm,y_mm\n1250,1500\n1203500,2000"],
  ])("gives the same points %s", async (_, content) => {
    const { site } = await readCsv(content);
    expect([digestOf(site).cracks, site.isTraced]).toEqual([[1.25, 1.5, 1203.5, 2], true]);
  });

  it("joins rows that share an id into lines, and takes roles", async () => {
    const rows = [
      ...DECK.map(({ x, y }) => `deck,,${x},${y}`),
      ...POST.map(({ x, y }) => `obstacle,1,${x},${y}`),
      ...CRACK.map(({ x, y }) => `crack,1,${x},${y}`),
    ];
    expect(digestOf((await read(write("all.csv", ["role,id,x,y", ...rows].join("\n")))).site)).toEqual(CLEAN);
  });

  it("takes longitude and latitude by name", async () => {
    const degrees = write("degrees.json", geoJsonOf([polygonFeature(box(10, 60, 10.001, 60.001))]));
    const { site } = await read(write("gps.csv", "Latitude,Longitude\n60.0001,10.0002"), { outline: degrees });
    expect([...site.crackPoints]).toEqual([expect.closeTo(11.16, 2), expect.closeTo(11.14, 2)]);
  });

  it("takes a header alone as a deck with no cracks", async () => {
    expect((await readCsv("x,y\n")).site.crackPoints).toHaveLength(0);
  });

  it.each([
    ["x;y\n1,250;2\n", /Line 2 .* "1,250".* decimals or thousands/],
    ["x,y\n1,25,1,5\n", /Line 2 .* more values/],
    ["x,y\n1.5,2\n\nn/a,3\n", /Line 4 .* "n\/a"/],
    ["x,y\n1.5,2\n3,\n", /Line 3 .* nothing in column 2/],
    ["x;y\n1.5;2\n2,5;2", /Line 3 .* "2,5"/],
    ["1,2,3\n4,5,6\n", /header row/],
    ["id,x,y\na,1,2\nTotal,1,2", /Line 3 .* a total/],
    ["x_px,y_px\n1,2\n", /"px"/],
    ['x,y\n"1,2\n', /not valid CSV/],
  ])("refuses %j", async (text, message) => {
    expect(await refusalOf(readCsv(text))).toMatch(message);
  });
});
