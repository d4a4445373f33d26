import { describe, expect, it } from "vitest";
import { regionArea } from "../../src/geometry/region.js";
import { makeSettings } from "../../src/settings/schema.js";
import { layered } from "../../src/work/layers.js";
import { quantitiesOf, totalsOf, type Quantity, type Reason } from "../../src/work/quantities.js";
import { line, rectangularSite } from "../support/sites.js";

const settings = makeSettings();
const survey = rectangularSite(20, 6, [line(2, 3, 18, 3), line(4, 1, 4, 5), line(30, 1, 31, 1)]);
const wall = [{ outer: [...line(10, -1, 11, -1), ...line(11, 7, 10, 7)], holes: [] }];
const metresLeft = (pieces: readonly Quantity[], why: Reason) => totalsOf(pieces).get(why);

describe("layers", () => {
  it("take ground from a copy of the survey", () => {
    expect(regionArea(layered(survey, { keepOuts: wall }, settings).ground)).toBeCloseTo(114);
    expect(regionArea(survey.ground)).toBeCloseTo(120);
    expect(layered(survey, { keepOuts: [], wrecks: [] }, settings)).toBe(survey);
  });

  it("leave what lies under them and behind them, each piece for the first reason", () => {
    const wrecks = [{ name: "robot_2", line: [{ x: 4, y: 2 }] }];
    const work = quantitiesOf(survey, [], settings, { keepOuts: wall, wrecks, starts: [{ x: 1, y: 1 }] });
    expect(metresLeft(work, "out_of_reach")).toBeCloseTo(1);
    expect(metresLeft(work, "keep_out")).toBeCloseTo(8.12, 1);
    expect(metresLeft(work, "wreck")).toBeCloseTo(1.24, 1);
    expect(work.reduce((sum, { metres }) => sum + metres, 0)).toBeCloseTo(21);
  });

  it("leave only what lies under them when robots stand on both sides", () => {
    const work = quantitiesOf(survey, [], settings, { keepOuts: wall, starts: line(1, 1, 19, 1) });
    expect(metresLeft(work, "keep_out")).toBeCloseTo(1.24, 1);
  });
});
