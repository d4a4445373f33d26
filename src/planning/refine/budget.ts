import type { Settings } from "../../settings/schema.js";

/** A part of the cooling, run by several chains side by side. */
export interface Stage {
  /** Where the stage ends: 1 is cold. */
  readonly until: number;
  readonly chains: number;
  /** How many of the previous stage's best chains these continue. */
  readonly parents: number;
}

/** Counts, not seconds, so that a plan does not depend on the machine or its number of cores. */
export interface Budget {
  /** For one chain's whole cooling, for each sensor radius of route. */
  readonly movesPerRadius: number;
  /** Where the cooling starts: 0 is hot. A short search cannot afford to melt its start. */
  readonly from: number;
  readonly stages: readonly Stage[];
  readonly tighteningSteps: number;
  /** In square sensor radii: a deck of several times this is refined in sections, side by side. Seams cost a little. */
  readonly sectionArea: number;
  /** Each thread compiles the search anew, which fewer chains than this do not pay for. */
  readonly chainsPerThread: number;
}

export const BUDGETS: Readonly<Record<Settings["effort"], Budget>> = {
  quick: {
    movesPerRadius: 280,
    from: 0.3,
    stages: [{ until: 1, chains: 1, parents: 1 }],
    tighteningSteps: 14,
    sectionArea: 1500,
    chainsPerThread: 3,
  },
  normal: {
    movesPerRadius: 4500,
    from: 0,
    stages: [{ until: 1, chains: 1, parents: 1 }],
    tighteningSteps: 50,
    sectionArea: 6000,
    chainsPerThread: 1,
  },
  best: {
    movesPerRadius: 36_000,
    from: 0,
    stages: [
      { until: 0.4, chains: 8, parents: 1 },
      { until: 0.6, chains: 8, parents: 4 },
      { until: 0.8, chains: 6, parents: 3 },
      { until: 1, chains: 4, parents: 3 },
    ],
    tighteningSteps: 400,
    sectionArea: 24_000,
    chainsPerThread: 1,
  },
};

/** For routes that are good but for a few places. The moves are spent there. */
export const REVISION: Budget = {
  movesPerRadius: 1500,
  from: 0.3,
  stages: [{ until: 1, chains: 1, parents: 1 }],
  tighteningSteps: 8,
  sectionArea: Infinity,
  chainsPerThread: 1,
};
