import { describe, expect, it } from "vitest";
import { placeLines } from "../../../src/geometry/placeLines.js";
import { add, distance, type Point } from "../../../src/geometry/point.js";
import { cloudPoints } from "../../../src/geometry/pointCloud.js";
import { distanceToPolyline, lengthOfAll, samplePolyline, type Polyline } from "../../../src/geometry/polyline.js";
import { Random } from "../../../src/geometry/random.js";
import { moved, STILL } from "../../../src/geometry/rigidMotion.js";
import { DetectionIntake } from "../../../src/mission/detectionIntake.js";
import { CrackRecord } from "../../../src/mission/record/crackRecord.js";
import { mergeSurveys } from "../../../src/mission/record/surveys.js";
import { withSightings } from "../../../src/mission/record/withSightings.js";
import { WorkRecord } from "../../../src/mission/record/workRecord.js";
import type { Site } from "../../../src/model/site.js";
import type { Settings } from "../../../src/settings/schema.js";
import { SimulatedDetector, Truth } from "../../../src/sim/simulatedDetector.js";
import { drivingSettings } from "../../support/missions.js";
import { line, rectangularSite } from "../../support/sites.js";

const BENT = line(2, 4, 5, 5, 6, 3.5, 8, 4.5);
const BRANCH = line(5, 5, 5.3, 5.4);
const shifted = (crack: Polyline, by: Point) => crack.map((point) => add(point, by));
const gapTo = (lines: readonly Polyline[]) => (point: Point) =>
  Math.min(...lines.map((one) => distanceToPolyline(point, one)));

/** A record, and a robot with a detector that drives to and fro along y = 4.2. */
function watch(cracks: Polyline[], given: Partial<Settings> = {}, survey: Site = rectangularSite(10, 8)) {
  const settings = drivingSettings(given);
  const work = new WorkRecord(survey, settings, () => undefined);
  const detector = new SimulatedDetector(new Truth(rectangularSite(10, 8, cracks), settings), settings, new Random(3));
  let now = 0;
  const pass = (bias: Point = { x: 0, y: 0 }, until = 9) => {
    for (const place of samplePolyline(line(1, 4.2, until, 4.2), 0.1)) {
      const lines = detector.look(place, (now += 0.1)) ?? [];
      work.see(
        "robot_1",
        lines.map((one) => shifted(one, bias)),
        place,
        now,
      );
    }
  };
  const sighted = () =>
    withSightings(survey, work.sealing.seen.sightings ?? { knots: [], links: [], viewpoints: [] }, settings);
  return { work, pass, sighted };
}

describe("detections", () => {
  it.each([0, 0.01, 0.02])(
    "with %d m of noise, misses and strays give each crack once, in its place",
    (detectionNoise) => {
      const { work, pass } = watch([BENT, BRANCH], { detectionNoise, missedShare: 0.2, falseShare: 0.3 });
      pass();
      const { knots } = work.sealing.seen;
      const atFirst = knots.length;
      for (let round = 0; round < 10; round++) pass();
      expect(knots.length).toBeLessThan(1.1 * atFirst);
      expect(Math.max(...knots.map(gapTo([BENT, BRANCH])))).toBeLessThan(0.03);
      const truth = [BENT, BRANCH].flatMap((crack) => samplePolyline(crack, 0.02));
      expect(Math.max(...truth.map(gapTo(work.sealing.seen.lines())))).toBeLessThan(0.045);
      expect(lengthOfAll(work.sealing.seen.lines())).toBeLessThan(1.1 * lengthOfAll([BENT, BRANCH]));
    },
  );

  it("that come once make no crack", () => {
    const { work, pass } = watch([], { falseShare: 1 });
    pass();
    expect(work.sealing.seen.knots).toEqual([]);
  });

  it("of a robot that is 15 cm off move the crack, and do not double it", () => {
    const { work, pass } = watch([BENT]);
    pass();
    pass({ x: 0, y: 0.15 });
    expect(lengthOfAll(work.sealing.seen.lines())).toBeLessThan(1.1 * lengthOfAll([BENT]));
  });

  it("tell apart two cracks that lie nearer than match_distance", () => {
    const pair = [line(2, 4, 8, 4), line(2, 4.15, 8, 4.15)];
    const { work, pass } = watch(pair, { detectionNoise: 0.005 });
    pass();
    expect(lengthOfAll(work.sealing.seen.lines())).toBeCloseTo(12, 0);
  });

  it("show a survey's offset, which moves the cracks not yet seen and never the ground", () => {
    const [far, by] = [line(8, 7, 9, 7.5), { x: 0.2, y: -0.15 }];
    const survey = rectangularSite(
      10,
      8,
      [BENT, far].map((crack) => shifted(crack, by)),
    );
    const { pass, sighted } = watch([BENT, far], { detectionNoise: 0.01 }, survey);
    pass(undefined, 5.5);
    const { site, compare } = sighted();
    const findings = compare();
    expect(distance(findings.offset, { x: -0.2, y: 0.15 })).toBeLessThan(0.01);
    expect(Math.max(...[...cloudPoints(site.crackPoints)].map(gapTo([BENT, far])))).toBeLessThan(0.035);
    expect([site.ground, findings.found]).toEqual([survey.ground, []]);
    expect(lengthOfAll(findings.moved)).toBeGreaterThan(3);
  });

  it.each([true, false])(
    "list a surveyed crack that is not there; with seal_unseen %s it stays or goes",
    (sealUnseen) => {
      const stain = line(3, 4, 4, 4);
      const { pass, sighted } = watch([], { sealUnseen }, rectangularSite(10, 8, [stain]));
      pass();
      const { site, compare } = sighted();
      expect([lengthOfAll(compare().notSeen), site.crackPoints.length > 0]).toEqual([expect.closeTo(1, 2), sealUnseen]);
    },
  );
});

it("finds no offset along a straight crack that lies where it was surveyed", () => {
  const seen = samplePolyline(line(2, 0.002, 5, 0.002), 0.04);
  expect(placeLines([line(0, 0, 9, 0)], seen, { greatest: 0.3 })).toEqual(STILL);
});

it.each([
  { x: 0.06, y: -0.05, yaw: 0 },
  { x: 0.61, y: -0.7, yaw: 0 },
  { x: 0.3, y: -0.4, yaw: 0.02 },
])("places a survey that is off by $x, $y and $yaw rad", (motion) => {
  const surveyed = [BENT, BRANCH, line(1, 1, 3, 2, 6, 1.2)];
  const places = surveyed.flatMap((crack) => samplePolyline(crack, 0.04));
  const seen = places.map((place) => moved(place, motion));
  const found = placeLines(surveyed, seen, { greatest: 1.2, mayTurn: true });
  expect(Math.max(...places.map((place, at) => distance(moved(place, found), seen[at])))).toBeLessThan(0.01);
});

describe("a second survey", () => {
  const [settings, off] = [drivingSettings(), shifted(BENT, { x: 0.1, y: 0.15 })];
  const first = () => new CrackRecord(rectangularSite(10, 8, [BENT]), settings);
  const merged = ({ site: base, isSealed }: CrackRecord, ...cracks: Polyline[]) =>
    mergeSurveys({ base, isSealed, surveys: [rectangularSite(10, 8, cracks)], matchDistance: settings.matchDistance });

  it("that lies a little off moves an open crack", () => {
    const { crackPoints } = merged(first(), off).site;
    expect(Math.max(...[...cloudPoints(crackPoints)].map(gapTo([off])))).toBeLessThan(1e-9);
  });

  it("that lies a little off adds nothing to a sealed crack, but a branch does", () => {
    const sealed = first();
    sealed.markSealed(BENT);
    expect(sealed.withSurvey(merged(sealed, off), [BENT]).size).toBe(sealed.size);
    const branched = sealed.withSurvey(merged(sealed, BENT, BRANCH), [BENT]);
    expect(branched.size - sealed.size).toBeGreaterThan(0.45 / 0.02);
  });
});

it("refuses a flood of detections unread, and looks that are too large or unsound", () => {
  const warnings: string[] = [];
  const gate = new DetectionIntake(drivingSettings(), ({ message }) => warnings.push(message));
  let read = 0;
  for (let step = 0; step < 1000; step++) gate.admit("flood", () => (read++, []), step / 1000);
  expect(read).toBeLessThanOrEqual(30);
  expect(gate.admit("large", () => [samplePolyline(line(0, 0, 3, 0), 0.001)], 0)).toBeUndefined();
  expect(gate.admit("long", () => [line(0, 0, 1e6, 0)], 0)).toBeUndefined();
  expect(gate.admit("unsound", () => [line(NaN, 0)], 0)).toBeUndefined();
  expect(gate.admit("sound", () => [BENT], 0)).toEqual([BENT]);
  expect(warnings).toEqual(
    [/20 times a second/, /limit is 2000/, /only what is in view/, /not finite/].map((words) =>
      expect.stringMatching(words),
    ),
  );
});
