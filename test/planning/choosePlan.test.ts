import { expect, it } from "vitest";
import type { Assessment, FaultKind } from "../../src/model/assessment.js";
import { isBetter } from "../../src/planning/choosePlan.js";
import { smallMission } from "../support/smallMission.js";

const { plan } = smallMission();

const costing = (cost: number, ...kinds: FaultKind[]): Assessment => ({
  ...plan,
  figures: { ...plan.figures, cost },
  faults: kinds.map((kind) => ({ kind, message: "", places: [] })),
});

it("ranks plans by collisions, then work undone, then other faults, then cost", () => {
  const ranked = [
    costing(50),
    costing(60),
    costing(40, "sensing_conflicts"),
    costing(30, "sensing_conflicts", "shared_fill_m"),
    costing(20, "unsensed_m2"),
    costing(15, "unsensed_m2", "unfilled_points", "hurried_legs"),
    costing(10, "edge_clearance_m"),
    costing(5, "edge_clearance_m", "closest_robots_m"),
  ];
  for (const [rank, one] of ranked.entries()) {
    expect(ranked.map((other) => isBetter(one, other))).toEqual(ranked.map((_, place) => rank < place));
  }
});
