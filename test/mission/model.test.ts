import { expect, it } from "vitest";
import { checkMissionModel } from "../support/missionModel.js";

it("keeps its rules under any order of commands, stops, keep-outs, surveys, poses, silences, plans, clock jumps and restarts", () => {
  const tally = checkMissionModel(600, 1);
  for (const [situation, count] of Object.entries(tally))
    expect(count, situation).toBeGreaterThan(situation.startsWith("restartsWith") ? 20 : 50);
});
