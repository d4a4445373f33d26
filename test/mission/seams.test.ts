import { expect, it } from "vitest";
import { toCloud } from "../../src/geometry/pointCloud.js";
import { samplePolyline } from "../../src/geometry/polyline.js";
import { seamsOf } from "../../src/mission/replanning/seams.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { drivingSettings } from "../support/missions.js";
import { box, line, siteOf } from "../support/sites.js";

it("opens the crack under a bead's end only where open crack in reach goes on from it", () => {
  const [bead, open] = [line(0, 0, 1, 0), toCloud(samplePolyline(line(1.06, 0, 2, 0), 0.02))];
  const { sealed, points } = seamsOf(open, [bead], 0.1, () => true);
  expect([sealed[0][0], sealed[0].at(-1)?.x]).toEqual([bead[0], expect.closeTo(0.96)]);
  expect([points[0] < 1.025, points.length >= 4]).toEqual([true, true]);
  expect(seamsOf(open, [bead], 0.1, () => false)).toEqual({ sealed: [bead], points: new Float64Array() });
});

it("seals a crack that is found piece by piece in few strokes, through every replan", async () => {
  const decks = [box(0, 0, 9, 3)];
  const truth = siteOf({ decks, cracks: [line(1.5, 1.5, 4, 1.3, 7.5, 1.6)] });
  const survey = siteOf({ decks, cracks: [line(1.5, 1.5, 2.5, 1.42)] });
  const crew = { sensorRadius: 0.6, nozzleRadius: 0.2, sealSpeed: 0.1, nozzleSpeed: 0.5, fillSpeed: 0.2 };
  const settings = drivingSettings({ ...crew, planner: "auto", job: "fill", robots: 1 });
  const { assessment, status } = await simulateMission(survey, settings, { truth, starts: line(1, 1.5) });
  const { strokes = 0, sealedM = 0, gapsM } = assessment.figures.sealing ?? {};
  expect([status.replans > 8, sealedM > 5.9]).toEqual([true, true]);
  expect(strokes).toBeLessThanOrEqual(3);
  expect(gapsM).toBeLessThan(0.06);
});
