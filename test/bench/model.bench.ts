import { checkMissionModel } from "../support/missionModel.js";
import type { Benchmark } from "./benchmark.js";

const [SHORT, FULL] = [5000, 100_000];

export const benchmark: Benchmark = {
  description: `Random sequences of events thrown at the mission: ${SHORT}, or ${FULL} with --full`,
  run({ full, table }) {
    const sequences = full ? FULL : SHORT;
    const tally = checkMissionModel(sequences, 2);
    table("Model", ["", "Count"], [["Sequences, none of which broke a rule", sequences], ...Object.entries(tally)]);
    return Promise.resolve();
  },
};
