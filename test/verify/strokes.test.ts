import { expect, it } from "vitest";
import type { Stroke } from "../../src/model/route.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { timed } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const site = rectangularSite(10, 2, [line(3, 1.2, 5, 1.2)]);
/** It fills from 1 s to 6 s. */
const waypoints = timed([1.8, 1], [3, 1, "fill"], [5, 1], [9, 1]);

const stroke = (...rows: [x: number, y: number, t: number][]): Stroke => rows.map(([x, y, t]) => ({ x, y, t }));
const whole = stroke([3, 1.2, 1], [5, 1.2, 6]);

const verify = (strokes: Stroke[] | undefined, given: Partial<Settings> = {}, surveyed = site) =>
  verifyTracks(surveyed, [{ name: "robot_1", waypoints, strokes }], makeSettings({ job: "fill", ...given }));

it("measures sound strokes, and has no figures for a track without any", () => {
  const { faults, figures } = verify([whole], { sealSpeed: 0.4, nozzleSpeed: 0.01 });
  const litres = expect.closeTo(0.4);
  expect(faults).toEqual([]);
  expect(figures.sealing).toEqual({
    ...{ strokes: 1, sealedM: 2, unsealedPoints: 0, offCrackM: 0, sealedTwiceM: 0 },
    ...{
      litres,
      mostLitresOnOneTank: litres,
      refills: 0,
      gapsM: 0,
      lastStrokeS: 6,
      curedAtS: 6,
      reopensAtS: expect.closeTo(9.33),
    },
  });
  expect([verify(undefined).faults, verify(undefined).figures.sealing]).toEqual([[], undefined]);
});

it("reckons sealant by a crack's own width, where the survey gives one", () => {
  const crackLines = [line(3, 1.2, 4, 1.2), line(4, 1.2, 5, 1.2)];
  const halves = stroke([3, 1.2, 1], [4, 1.2, 3.5], [5, 1.2, 6]);
  const { figures } = verify([halves], { crackDepth: 0.03 }, { ...site, crackLines, crackWidths: [0.002, undefined] });
  expect(figures.sealing?.litres).toBeCloseTo(0.06 + 0.3);
});

it.each([
  { kind: "unsealed_points", strokes: [stroke([3, 1.2, 1], [4.9, 1.2, 6])] },
  { kind: "off_crack_m", strokes: [stroke([3, 1.24, 1], [5, 1.24, 6])] },
  { kind: "sealed_twice_m", strokes: [whole, stroke([4.7, 1.2, 6], [5, 1.2, 6])] },
  { kind: "beyond_reach", strokes: [stroke([3, 1.2, 1], [5, 1.2, 4.9])] },
  { kind: "outside_fill", strokes: [stroke([3, 1.2, 0.9], [5, 1.2, 6])] },
  { kind: "sealed_too_fast", strokes: [whole], given: { sealSpeed: 0.37 } },
  {
    kind: "nozzle_too_fast",
    strokes: [stroke([3, 1.2, 1], [3.3, 1.2, 1.1], [5, 1.2, 6])],
    given: { nozzleSpeed: 1.5 },
  },
])("finds $kind", ({ kind, strokes, given }) => {
  expect(verify(strokes, given).faults.map((fault) => fault.kind)).toEqual([kind]);
});

const kindsOf = (...checked: Parameters<typeof verifyTracks>) =>
  verifyTracks(...checked).faults.map(({ kind }) => kind);
const filling = makeSettings({ job: "fill" });

it("finds a pump that runs with no stroke, or on past the crack", () => {
  const tracksOf = (own: typeof waypoints) => [{ name: "robot_1", waypoints: own, strokes: [whole] }];
  const dry = tracksOf(timed([1.8, 1], [3, 1, "fill"], [5, 1], [7, 1, "fill"], [7.5, 1], [9, 1]));
  expect(kindsOf(site, dry, filling)).toEqual(["dry_fill_runs"]);
  // A stop may cut so short a piece off a run that is driven.
  expect(kindsOf(site, dry, filling, { isDriven: true })).toEqual([]);
  const long = tracksOf(timed([1.8, 1], [3, 1, "fill"], [7, 1], [9, 1]));
  for (const isDriven of [false, true])
    expect(kindsOf(site, long, filling, { isDriven })).toEqual(["longest_bare_fill_m"]);
});

it("allows for the errors of robots' own reports, but not for a nozzle that is four times too fast", () => {
  const late = [{ name: "robot_1", waypoints, strokes: [stroke([3, 1.2, 1.2], [5, 1.2, 6.2])] }];
  const terms = { isDriven: true, isMeasured: true };
  expect(kindsOf(site, late, filling, { isDriven: true })).toEqual(["outside_fill"]);
  expect(kindsOf(site, late, filling, terms)).toEqual([]);
  expect(kindsOf(site, late, { ...filling, sealSpeed: 0.1 }, terms)).toEqual(["sealed_too_fast"]);
});

it("counts a bead of an earlier plan as wet", () => {
  const [tracks, wet] = [[{ name: "robot_1", waypoints, strokes: [whole] }], [stroke([8, 0, -50], [8, 2, -40])]];
  expect([900, 30].map((cureTime) => kindsOf(site, tracks, { ...filling, cureTime }, { wet }))).toEqual([
    ["wet_crossings"],
    [],
  ]);
});
