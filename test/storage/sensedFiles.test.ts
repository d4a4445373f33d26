import { beforeAll, describe, expect, it } from "vitest";
import { lengthOfAll } from "../../src/geometry/polyline.js";
import { polygonOf, regionArea } from "../../src/geometry/region.js";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings } from "../../src/settings/schema.js";
import { simulateMission, type SimulatedMission } from "../../src/sim/simulateMission.js";
import { cracksGeoJson, sensedGeoJson } from "../../src/storage/sensedFiles.js";
import { readSite } from "../../src/survey/readSite.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { drivingSettings } from "../support/missions.js";
import { scratchFolder } from "../support/scratch.js";
import { line, rectangularSite } from "../support/sites.js";

const scratch = scratchFolder();
const [KEPT, GONE, NEW] = [line(2, 2, 4, 3, 5, 2), line(2, 6, 4, 6.5), line(7, 5, 8, 6.5)];
const truth = rectangularSite(10, 8, [[...KEPT, { x: 6.5, y: 2.5 }], NEW]);
const settings = drivingSettings({ job: "sense", robots: 2, effort: "quick", detectionNoise: 0.005 });

describe("an inspection with last year's cracks as its survey", () => {
  let mission: SimulatedMission;
  beforeAll(async () => {
    mission = await simulateMission({ ...rectangularSite(10, 8, [KEPT, GONE]), crackIds: ["A", "B"] }, settings, {
      truth,
    });
  });

  it("tells what is new, what has grown and what is gone", () => {
    const metres = (id: string, status: string) =>
      lengthOfAll(
        (mission.cracks?.known ?? []).flatMap((crack) =>
          crack.id === id && crack.status === status ? [crack.line] : [],
        ),
      );
    expect([
      metres("A", "surveyed"),
      metres("A", "found"),
      metres("B", "not_seen"),
      metres("found-1", "found"),
    ]).toEqual([3.65, 1.58, 2.06, 1.8].map((length) => expect.closeTo(length, 0.5)));
  });

  it("writes a survey from which the true cracks are sealed, and no others", async () => {
    const path = scratch.write("cracks.geojson", cracksGeoJson(mission.site, mission.cracks?.known));
    const sealing = makeSettings({ job: "fill", robots: 2, effort: "quick" });
    const { robots } = await planMission((await readSite(path, sealing)).site, sealing);
    const { gapsM, offCrackM } = verifyTracks(truth, robots, sealing).figures.sealing ?? {};
    expect(gapsM).toBeLessThan(0.02 * 7);
    expect(offCrackM).toBeLessThan(0.1);
  });

  it("accounts for all the ground once, by who first sensed it or why no one did", () => {
    type Piece = {
      properties: { robot: string | null; from: number; to: number };
      geometry: { coordinates: number[][][] };
    };
    const { features } = JSON.parse(sensedGeoJson(mission.site, mission.driven, settings)) as { features: Piece[] };
    const areaOf = (pieces: Piece[]) =>
      regionArea(
        pieces.map(({ geometry }) => {
          const [outer, ...holes] = geometry.coordinates.map((ring) => line(...ring.flat()));
          return polygonOf(outer, holes);
        }),
      );
    const sensed = features.filter(({ properties }) => properties.robot);
    expect(areaOf(features)).toBeCloseTo(80, 1);
    expect(areaOf(sensed) / 80).toBeCloseTo(mission.assessment.figures.sensedShare ?? NaN, 2);
    expect(sensed.every(({ properties: { from, to } }) => from <= to && to <= from + 5)).toBe(true);
    const unvisited = JSON.parse(sensedGeoJson(mission.site, [], settings)).features as Piece[];
    expect(unvisited.map(({ properties }) => properties)).toContainEqual({ robot: null, reason: "not_visited" });
  });
});
