import { expect, it } from "vitest";
import { checkMissionModel } from "../support/missionModel.js";

it("keeps its rules under any order of commands, surveys, poses, silences, plans, clock jumps and restarts", () => {
  const tally = checkMissionModel(2100, 1);
  for (const [situation, count] of Object.entries(tally))
    expect(count, situation).toBeGreaterThan(situation === "restartsWithSightings" ? 50 : 100);
});
