import { describe, expect, it } from "vitest";
import { distance } from "../../src/geometry/point.js";
import { InputError } from "../../src/model/inputError.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { drivingSettings, MILD_FLAWS } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const cracks = [line(1, 1, 5, 3, 6, 6), line(9, 0, 10, 5)];
const site = rectangularSite(13, 9, cracks);

it("keeps every promise on the true tracks when nothing fails, with no replan", async () => {
  const seconds = { planned: 0, driven: 0 };
  for (const seed of [1, 2, 3, 4]) {
    const { status, assessment, plan } = await simulateMission(site, drivingSettings({ planner: "auto", seed }));
    expect(assessment.faults).toEqual([]);
    expect(status).toMatchObject({ state: "complete", replans: 0, progress: 1 });
    expect(assessment.figures.lengthM / plan.figures.lengthM).toBeCloseTo(1, 1);
    seconds.planned += plan.figures.taskTimeS;
    seconds.driven += assessment.figures.taskTimeS;
  }
  expect(Math.abs(seconds.driven / seconds.planned - 1)).toBeLessThan(0.03);
});

it.each([
  { bases: "that lag by 0.3 s", flaws: { motorLag: 0.3 }, warning: /^$/ },
  { bases: "with every flaw, mildly", flaws: MILD_FLAWS, warning: /Set tracking_margin to/ },
])("has no contact and leaves nothing undone on bases $bases", async ({ flaws, warning }) => {
  for (const seed of [1, 2, 3]) {
    const { status, assessment } = await simulateMission(site, drivingSettings({ planner: "auto", seed, ...flaws }));
    expect(assessment.faults).toEqual([]);
    expect(status).toMatchObject({ state: "complete", problem: "", marginWarning: expect.stringMatching(warning) });
  }
});

it("makes a broken promise an error and the mission's problem", async () => {
  const { status, events } = await simulateMission(site, drivingSettings({ poseBias: 0.3 }));
  expect(status.problem).toMatch(/broke its promises.*not sensed/);
  expect(events.at(-1)).toMatchObject({ level: "error", text: status.problem });
});

it.each([0.095, 0.1, 0.105, 0.108, 0.11, 0.112])("completes a crack that ends %s m from the edge", async (gap) => {
  const kerbed = rectangularSite(6, 5, [line(gap, 2, 2, 3), line(4, gap, 4.02, gap)]);
  const { status, assessment } = await simulateMission(kerbed, drivingSettings({ planner: "auto", robots: 1 }));
  expect([status.state, assessment.faults]).toEqual(["complete", []]);
  expect(status.replans).toBeLessThanOrEqual(1);
});

it("gives the same tracks for the same seed, and others for another", async () => {
  const drive = async (seed: number) =>
    (await simulateMission(site, drivingSettings({ poseNoise: 0.01, seed }))).driven;
  const first = await drive(1);
  expect(await drive(1)).toEqual(first);
  expect(await drive(2)).not.toEqual(first);
});

it("takes robots from side by side to their routes, and home again", async () => {
  const starts = line(0.6, 8.4, 1.65, 8.4, 2.7, 8.4);
  const { driven, status, assessment } = await simulateMission(
    site,
    drivingSettings({ planner: "auto", returnHome: true }),
    { starts },
  );
  expect([status.state, assessment.faults]).toEqual(["complete", []]);
  driven.forEach(({ waypoints }, index) => {
    expect(distance(waypoints[0], starts[index])).toBe(0);
    expect(distance(waypoints[waypoints.length - 1], starts[index])).toBeLessThan(0.02);
  });
});

it("lists the work that a dead robot bars, and does the rest", async () => {
  const footbridge = rectangularSite(20, 2, [line(1, 1, 19, 1)]);
  const settings = drivingSettings({ robots: 2, fail: ["robot_2@0.5"] });
  const { status, assessment } = await simulateMission(footbridge, settings, { starts: line(1, 1, 10, 1) });
  expect([status.state, assessment.faults]).toEqual(["complete", []]);
  expect(status.unreachable.map(({ reason }) => reason)).toContainEqual(expect.stringContaining("no robot can drive"));
  expect(status.filledPoints / status.crackPoints).toBeGreaterThan(0.35);
});

it("fills the cracks of a survey that comes after the mission is complete", async () => {
  const later = rectangularSite(13, 9, [line(2, 7, 4, 8)]);
  const result = await simulateMission(site, drivingSettings(), { surveys: [{ t: 200, site: later }] });
  expect([result.status.state, result.assessment.faults]).toEqual(["complete", []]);
  expect(result.site.crackPoints).toHaveLength(site.crackPoints.length + later.crackPoints.length);
});

it("ends, with the work named as undone, when every robot has failed", async () => {
  const { status, assessment } = await simulateMission(site, drivingSettings({ robots: 1, fail: ["robot_1@2"] }));
  expect(status.state).toBe("aborted");
  expect(assessment.faults.map(({ kind }) => kind)).toContain("unsensed_m2");
});

describe("refuses", () => {
  it.each([
    { given: { stall: ["robot_1@5"] }, message: "ROBOT@T:SECONDS" },
    { given: { fail: ["robot_1@5:3"] }, message: "ROBOT@T," },
    { given: { fail: ["robot_1@-5"] }, message: "ROBOT@T," },
    { given: { dropout: ["rover@5:3"] }, message: "robot_1, robot_2, robot_3" },
    { given: { latency: 0.6 }, message: "reaction_time" },
  ])("$given", async ({ given, message }) => {
    const refusal = simulateMission(site, drivingSettings(given));
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(message);
  });

  it("a deck that no robot fits on", async () => {
    await expect(simulateMission(rectangularSite(0.5, 9), drivingSettings())).rejects.toThrow(InputError);
  });
});
