import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { distance } from "../../src/geometry/point.js";
import { distanceToPolyline, samplePolyline } from "../../src/geometry/polyline.js";
import { polygonOf } from "../../src/geometry/region.js";
import { moved } from "../../src/geometry/rigidMotion.js";
import { placeName } from "../../src/model/georeference.js";
import type { Site } from "../../src/model/site.js";
import { planMission } from "../../src/planning/planMission.js";
import { closureSeconds } from "../../src/settings/closure.js";
import { resolveSettings } from "../../src/settings/resolveSettings.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { writeResults } from "../../src/storage/writeResults.js";
import { crackMapOf, siteFromCrackMap } from "../../src/survey/crackMap.js";
import { toSurveyCoordinates } from "../../src/survey/mapFrame.js";
import { readSite } from "../../src/survey/readSite.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { quantitiesOf, totalsOf } from "../../src/work/quantities.js";
import { drivingSettings, Rehearsal } from "../support/missions.js";
import { scratchFolder } from "../support/scratch.js";
import { box, line, siteOf } from "../support/sites.js";

const scratch = scratchFolder();
const QUICK = { effort: "quick", threads: 1, job: "fill", planner: "auto" } as const;

/** Metres east and north of a place in UTM zone 17, where a grid metre is 1.00031 true ones. */
const inUtm = (x: number, y: number) => [585_000 + 0.999689 * x, 4_477_000 + 0.999689 * y];
const TO_MAP = { x: 7, y: -3, yaw: 2.2 };
const feature = (properties: object, type: string, points: readonly { x: number; y: number }[]) => {
  const positions = points.map(({ x, y }) => inUtm(x, y));
  const coordinates = type === "Polygon" ? [[...positions, positions[0]]] : positions;
  return { type: "Feature", properties, geometry: { type, coordinates } };
};
const collection = (name: string, ...features: object[]) =>
  scratch.write(
    name,
    JSON.stringify({ type: "FeatureCollection", crs: { properties: { name: "EPSG:32617" } }, features }),
  );
const crack = (id: string, width_mm: number, ...ends: number[]) =>
  feature({ role: "crack", id, width_mm }, "LineString", line(...ends));
const delivery = collection(
  "delivery.geojson",
  feature({ role: "deck" }, "Polygon", box(0, 0, 20, 6)),
  feature({ role: "no_seal" }, "Polygon", box(9.9, 0, 10.1, 6)),
  ...[crack("=A1", 8, 7, 2, 13, 2), crack("thin", 2, 2, 4, 5, 4), crack("wide", 30, 15, 1, 15, 4)],
  ...[crack("stub", 8, 17, 4, 17.3, 4), crack("edge", 20, 3, 1, 3, -1)],
);
const zones = collection("zones.geojson", feature({ name: "span 1" }, "Polygon", box(0, -2, 10, 6)));
const controlRows = (slip = 0) =>
  line(0, 0, 20, 0, 20, 6, 1, 5).map((point, at) => {
    const { x, y } = moved(point, TO_MAP);
    return [`P${at + 1}`, ...inUtm(point.x, point.y), x + (at === 2 ? slip : 0), y];
  });
const table = (name: string, header: string, rows: unknown[][]) => scratch.write(name, [header, ...rows].join("\n"));
const HEADER = "name,survey_x,survey_y,map_x,map_y";
const controlPoints = table("control.csv", HEADER, controlRows());

describe("control points", () => {
  const qgis = controlRows().map(([, x, y, mapX, mapY]) => [mapX, mapY, x, y, 1]);

  it.each([
    ["a table", controlPoints],
    [
      "QGIS's file",
      table("a.points", "#CRS: LOCAL_CS[]\nmapX,mapY,sourceX,sourceY,enable", [...qgis, [0, 0, 9, 9, 0]]),
    ],
  ])("tie a survey in UTM to the robots' map, from %s", async (_, controlPoints) => {
    const { site, notes } = await readSite(delivery, makeSettings({ controlPoints }));
    const end = moved({ x: 13, y: 2 }, TO_MAP);
    expect(distance(site.crackLines?.[0][1] ?? TO_MAP, end)).toBeLessThan(0.001);
    expect(Object.values(toSurveyCoordinates(site.georeference)(end))).toEqual(
      inUtm(13, 2).map((value) => expect.closeTo(value, 2)),
    );
    expect(placeName(end, site.georeference)).toBe("(585013.00, 4477002.00)");
    expect(notes.join()).toMatch(/4 0 mm.*free scale is 1.0000/);
  });

  it.each([
    [controlRows(0.6), /The worst is "P3", 0.60 m/],
    [controlRows().map(([name, x, y, mapX, mapY]) => [name, x, y, mapY, mapX]), /swapped/],
    [controlRows().slice(0, 1), /1 control point/],
    [[...controlRows(), ["P9", "x", 1, 1, 1]], /survey_x of "P9"/],
  ])("are refused when they cannot be right: %#", async (rows, words) => {
    await expect(readSite(delivery, makeSettings({ controlPoints: table("bad.csv", HEADER, rows) }))).rejects.toThrow(
      words,
    );
  });

  it("are not needed to give two flights in degrees one frame", async () => {
    const flight = async (west: number) => {
      const ring = [...box(west, 40.44, west + 0.001, 40.4401), { x: west, y: 40.44 }].map(({ x, y }) => [x, y]);
      const path = scratch.write(`${west}.geojson`, JSON.stringify({ type: "Polygon", coordinates: [ring] }));
      return (await readSite(path, makeSettings({ surveyOrigin: [-80, 40.44] }))).site.georeference?.crs;
    };
    expect(await flight(-80.0048)).toBe(await flight(-80.0061));
  });
});

describe("the pay rule", () => {
  const given = {
    ...QUICK,
    robots: 1,
    controlPoints,
    zones,
    sealWidths: [0.003, 0.02],
    minCrackLength: 0.5,
    sealantDensity: 1.2,
  };

  it("is kept as driven, and the files account for every metre under the survey's ids", async () => {
    const settings = drivingSettings(given);
    const { site } = await readSite(delivery, settings);
    const { plan, driven: tracks, assessment, status } = await simulateMission(site, settings);
    expect([status.state, plan.faults, assessment.faults]).toEqual(["complete", [], []]);
    const joint = line(10, 0, 10, 6).map((point) => moved(point, TO_MAP));
    const pumped = plan.robots[0].waypoints.flatMap((from, at, all) =>
      from.mode === "fill" ? samplePolyline([from, all[at + 1]], 0.01) : [],
    );
    const laid = tracks.flatMap(({ strokes = [] }) => strokes.flat());
    expect(Math.min(...[...pumped, ...laid].map((place) => distanceToPolyline(place, joint)))).toBeGreaterThan(0.149);

    const folder = join(scratch.folder, "night");
    await writeResults(folder, { site, settings, plan, driven: { tracks, assessment, startedAt: 86_400 } });
    const read = (name: string) => readFileSync(join(folder, name), "utf8");
    const rows = parse<Record<string, string>>(read("quantities.csv"), { columns: true });
    expect(rows.map((row) => [row.crack, row.zone, row.reason, Number(Number(row.length_m).toFixed(1))])).toEqual([
      ...[
        ["'=A1", "span 1", "", 2.8],
        ["'=A1", "span 1", "no_seal", 0.2],
        ["'=A1", "", "no_seal", 0.2],
        ["'=A1", "", "", 2.8],
      ],
      ...[
        ["thin", "span 1", "too_narrow", 3],
        ["wide", "", "too_wide", 3],
        ["stub", "", "too_short", 0.3],
      ],
      ...[
        ["edge", "span 1", "", 0.9],
        ["edge", "span 1", "out_of_reach", 1.1],
      ],
    ]);
    expect(Number(rows[0].kg)).toBeCloseTo(1.2 * 2.84 * 0.008 * 0.02 * 1000, 2);
    expect(JSON.parse(read("left.geojson")).features).toHaveLength(6);
    const built = parse<Record<string, string>>(read("as-built.csv"), { columns: true });
    expect(new Set(built.map(({ crack }) => crack))).toEqual(new Set(["'=A1", "edge"]));
    expect([built[0].started_at, built[0].WKT]).toEqual([
      expect.stringMatching(/^1970-01-02T/),
      expect.stringContaining("(5850"),
    ]);

    const next = { ...settings, done: [join(folder, "as-built.geojson")] };
    expect((await planMission((await readSite(delivery, next)).site, next)).figures.sealing?.sealedM).toBe(0);
  });

  it("holds for a survey that comes as a message", async () => {
    const settings = makeSettings(given);
    const { site } = await readSite(delivery, settings);
    const totals = (of: Site) =>
      [...totalsOf(quantitiesOf(of, [], settings))].map(([why, metres]) => [why, metres.toFixed(2)]);
    expect(totals(siteFromCrackMap(crackMapOf(site), settings).site)).toEqual(totals(site));
  });

  it.each([true, false])("holds for what detectors see, with seal_found %s", async (sealFound) => {
    const cracks = [line(2, 2, 6, 2), line(2, 4, 6, 4), line(3, 3, 5, 3), line(4, 1, 4.3, 1)];
    const truth = { ...siteOf({ decks: [box(0, 0, 8, 6)], cracks }), crackWidths: [0.01, 0.001, 0.01, 0.01] };
    const survey = { ...siteOf({ decks: [box(0, 0, 8, 6)], cracks: cracks.slice(0, 2) }), crackWidths: [0.01, 0.001] };
    const settings = drivingSettings({
      ...QUICK,
      job: "both",
      robots: 1,
      sealWidths: [0.003, 0.02],
      minCrackLength: 0.5,
      sealFound,
    });
    const { assessment, status } = await simulateMission(survey, settings, { truth });
    expect([status.state, assessment.faults]).toEqual(["complete", []]);
    expect(assessment.figures.sealing?.sealedM).toBeCloseTo(sealFound ? 6 : 4, 0);
  });

  it("makes a bead on a joint a fault", async () => {
    const [site, settings] = [
      siteOf({ decks: [box(0, 0, 8, 4)], cracks: [line(2, 2, 6, 2)] }),
      makeSettings({ ...QUICK, robots: 1 }),
    ];
    const { robots } = await planMission(site, settings);
    const { faults } = verifyTracks({ ...site, noSeal: [polygonOf(box(4, 0, 4.1, 4))] }, robots, settings);
    expect(faults.map(({ kind }) => kind)).toContain("on_no_seal_m");
  });
});

describe("the closure", () => {
  // Sparse cracks lie by the start, and dense ones at the far end.
  const sparse = Array.from({ length: 10 }, (_, at) =>
    line(4 + 3 * at, 1 + 4 * (at % 2), 4.4 + 3 * at, 1 + 4 * (at % 2)),
  );
  const dense = Array.from({ length: 4 }, (_, at) => line(36, 1.2 + 1.2 * at, 44, 1.2 + 1.2 * at));
  const lane = siteOf({ decks: [box(0, 0, 46, 6)], cracks: [...sparse, ...dense] });
  const starts = line(1, 3);
  const night = (given: Partial<Settings>) => drivingSettings({ ...QUICK, robots: 1, cureTime: 10, ...given });

  it("takes the dense work, leaves the rest for the next night, and seals nothing twice", async () => {
    const settings = night({ reopenBy: 175, stall: ["1@50:8"], motorLag: 0.3 });
    const { assessment, driven, status } = await simulateMission(lane, settings, { starts });
    expect([status.state, assessment.faults]).toEqual(["complete", []]);
    const { sealedM = 0, reopensAtS } = assessment.figures.sealing ?? {};
    expect([sealedM > 18, reopensAtS]).toEqual([true, expect.toSatisfy((seconds: number) => seconds <= 175)]);
    expect(distance(driven[0].waypoints[driven[0].waypoints.length - 1], starts[0])).toBeLessThan(0.1);
    const totals = totalsOf(quantitiesOf(lane, driven, settings, assessment.terms));
    expect([...totals.keys()].sort()).toEqual(["deferred", undefined]);

    const second = await planMission({ ...lane, done: driven[0].strokes }, night({}), { starts });
    expect([second.faults, sealedM + (second.figures.sealing?.sealedM ?? 0)]).toEqual([[], expect.closeTo(36, 0)]);
  });

  it.each([
    ["pause", { pause: ["40:60"] }],
    ["halt", { halt: ["1@45:90"] }],
    ["slow fleet", { speedShare: 0.5 }],
  ])("is kept through a long %s", async (_, delay) => {
    const { assessment, status } = await simulateMission(lane, night({ reopenBy: 240, ...delay }), { starts });
    expect([status.state, assessment.faults, status.left.map(({ reason }) => reason)]).toEqual([
      "complete",
      [],
      ["deferred"],
    ]);
    expect(assessment.figures.sealing?.sealedM).toBeGreaterThan(3);
  });

  it("seals first, and senses what ground there is then time for", async () => {
    const { figures, terms, faults } = await planMission(
      lane,
      makeSettings({ ...QUICK, job: "both", sensorRadius: 0.5, robots: 1, reopenBy: 230 }),
      { starts },
    );
    expect([faults, terms?.deferred?.cracks, terms?.deferred?.ground.length]).toEqual([
      [],
      [],
      expect.toSatisfy((parts: number) => parts > 0),
    ]);
    expect([figures.sealing?.sealedM, figures.taskTimeS <= 230]).toEqual([expect.closeTo(36, 0), true]);
  });

  it("counts the time that a restart takes", async () => {
    const rehearsal = new Rehearsal(lane, starts, { ...QUICK, reopenBy: 300 });
    await rehearsal.until(() => rehearsal.robot(0).progressM > 5);
    const before = rehearsal.mission.status().closureLeftS;
    await rehearsal.restart();
    expect(before - rehearsal.mission.status().closureLeftS).toBeCloseTo(3, 0);
  });

  it("is not over while a robot lies dead in the lane", async () => {
    const { assessment } = await simulateMission(lane, night({ robots: 2, fail: ["1@10"] }), {
      starts: line(1, 1, 1, 5),
    });
    expect(assessment.figures.sealing).toMatchObject({ toFetch: ["robot_1"] });
    expect(assessment.figures.sealing?.reopensAtS).toBeGreaterThanOrEqual(assessment.figures.taskTimeS);
  });

  it("is read as a time or as the next such time of day", () => {
    const evening = new Date(2030, 0, 1, 22, 30).getTime() / 1000;
    expect(["05:00", "23:00", "2 h", 90].map((reopenBy) => closureSeconds({ reopenBy }, evening))).toEqual([
      23_400, 1800, 7200, 90,
    ]);
    const given = (values: Record<string, unknown>) => () =>
      resolveSettings([{ origin: "a file", values }], "planning");
    expect(given({ reopen_by: "soon" })).toThrow(/time of day such as 05:00/);
    expect(given({ reopen_by: "10 min", cure_time: "30 min" })).toThrow(/leaves no time to seal/);
    expect(given({ seal_widths: "3,20" })).toThrow(/Give the unit/);
  });
});
