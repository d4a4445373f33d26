import { describe, expect, it } from "vitest";
import type { Track } from "../../src/model/route.js";
import { makeSettings } from "../../src/settings/schema.js";
import { asBuilt } from "../../src/storage/asBuilt.js";
import { routesCsv, routesGeoJson } from "../../src/storage/exports.js";
import { parsePlan, planText } from "../../src/storage/planFile.js";
import { readSite } from "../../src/survey/readSite.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { box, line, rectangularSite } from "../support/sites.js";
import { geoJsonOf, lineFeature, polygonFeature } from "../support/surveyFiles.js";

const { folder, write } = scratchFolder();
const site = rectangularSite(8, 4);
const tracks: Track[] = [
  {
    name: '=say("hi")',
    waypoints: [
      { x: 1 + 1e-9, y: 2, t: 0, mode: "explore" },
      { x: 2, y: 2, t: 1, mode: "fill" },
      { x: 3, y: 2, t: 4, mode: "explore" },
    ],
    strokes: [
      [
        { x: 2, y: 2.1, t: 1 },
        { x: 2.5, y: 2.1, t: 2.5 },
        { x: 3, y: 2.1, t: 4 },
      ],
      [{ x: 3.2, y: 2, t: 4 }],
    ],
  },
  { name: "idle", waypoints: [] },
];

describe("a plan file", () => {
  const textFor = (threads: number): string => {
    const settings = makeSettings({ threads });
    return planText({ ...verifyTracks(site, tracks, settings), robots: tracks }, { site, settings, folder });
  };

  it("gives its tracks back to the last bit", () => {
    expect(parsePlan(textFor(1), "plan.json").tracks).toEqual(tracks);
  });

  it("has snake_case keys, and is the same on any number of threads", () => {
    expect(JSON.parse(textFor(1)).figures).toHaveProperty("unsensed_m2");
    expect(textFor(1)).not.toMatch(/"\w*[A-Z]\w*":/);
    expect(textFor(8)).toBe(textFor(1));
  });

  it.each([
    ['{"format": 2, "robots": []}', /format is 2/],
    ['{"robots": [{}]}', /robot 1 has no list/],
    ['{"robots": [{"waypoints": [{"x": 1, "y": null, "t": 0}]}]}', /"y" of waypoint 1/],
    ['{"robots": [{"waypoints": [{"x": 1, "y": 1, "t": 0, "mode": "fly"}]}]}', /mode of waypoint 1/],
    ['{"robots": [{"name": "a", "waypoints": []}, {"name": "a", "waypoints": []}]}', /same name/],
  ])("is refused: %s", async (text, message) => {
    expect(await refusalOf(() => parsePlan(text, "plan.json"))).toMatch(message);
  });
});

describe("exports", () => {
  it("keep a name as text in CSV", () => {
    expect(routesCsv(tracks, site).split("\r\n").slice(0, 3)).toEqual([
      "robot,t,x,y,mode",
      `"'=say(""hi"")",0,1.000000001,2,explore`,
      `"'=say(""hi"")",1,2,2,fill`,
    ]);
  });

  it("have a GeoJSON line for each run in one mode", () => {
    const { features } = JSON.parse(routesGeoJson(tracks, site));
    expect(features).toMatchObject([
      { properties: { mode: "explore" } },
      { properties: { mode: "fill", times_s: [1, 4] } },
    ]);
  });

  it.each([
    { deck: box(10, 60, 10.001, 60.001), crack: line(10.0002, 60.0003, 10.0004, 60.0001), crs: undefined },
    {
      deck: box(987e3, 2e5, 987_100, 200_100),
      crack: line(987_010, 200_020, 987_030, 200_040),
      crs: "urn:ogc:def:crs:EPSG::2263",
    },
  ])("are in the survey's own coordinates: $crs", async ({ deck, crack, crs }) => {
    const path = write("site.json", geoJsonOf([polygonFeature(deck), lineFeature(crack)], crs));
    const { site } = await readSite(path, makeSettings());
    const waypoints = (site.crackLines?.[0] ?? []).map((point, t) => ({ ...point, t, mode: "fill" as const }));
    const exported = JSON.parse(routesGeoJson([{ name: "a", waypoints }], site));
    const near = (value: number) => expect.closeTo(value, crs ? 4 : 9);
    expect(exported.features[0].geometry.coordinates).toEqual(crack.map(({ x, y }) => [near(x), near(y)]));
    expect(exported.crs?.properties.name).toBe(crs);
  });
});

it("records each stroke as built, in a table that is itself a survey of what was sealed", async () => {
  const { csv, geojson } = asBuilt(tracks, site, makeSettings());
  expect(csv.split("\r\n")).toEqual([
    "robot,start_s,end_s,metres,litres,WKT,crack,started_at,ended_at",
    `"'=say(""hi"")",1,4,1,0.2,"LINESTRING (2 2.1, 3 2.1)",,,`,
    `"'=say(""hi"")",4,4,0,0,POINT (3.2 2),,,`,
    "",
  ]);
  expect(JSON.parse(geojson).features[0]).toMatchObject({
    properties: { robot: '=say("hi")', start_s: 1, end_s: 4, metres: 1, litres: 0.2 },
    geometry: { type: "LineString" },
  });
  const outline = write("deck.geojson", geoJsonOf([polygonFeature(box(0, 0, 8, 4))]));
  const { site: sealed } = await readSite(write("as-built.csv", csv), makeSettings({ outline }));
  expect(sealed.crackLines).toEqual([line(2, 2.1, 3, 2.1), line(3.2, 2)]);
});

it.each([
  { strokes: "none", message: "are not a list" },
  { strokes: [[]], message: 'stroke 1 of "a" is not a list of points' },
  { strokes: [[{ x: 0, y: 0, t: 2 }], [{ x: 0, y: 0, t: 1 }]], message: "earlier than the one before it" },
])("refuses strokes that $message", ({ strokes, message }) => {
  const text = JSON.stringify({ robots: [{ name: "a", waypoints: [], strokes }] });
  expect(() => parsePlan(text, "plan.json")).toThrow(message);
});
