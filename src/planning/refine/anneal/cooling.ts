import { TUNE } from "../tune.js";

/** The annealer's settings at one moment. Lengths and costs are in sensor radii, so they suit any scale. */
export interface Climate {
  readonly temperature: number;
  /** For an unsensed square radius. A radius of route senses two of them. */
  readonly groundWeight: number;
  /** For an unfilled speck, or two nozzle radii of crack. */
  readonly crackWeight: number;
  readonly crossingWeight: number;
  /** See `Ledger.setStrictness`. */
  readonly strictness: number;
  /** The longest shift of a vertex. */
  readonly stride: number;
  /** A move that is this much too costly is turned down without a look at the ground that it would gain. */
  readonly likelyGain: number;
  readonly reconnectShare: number;
}

/** `progress` runs from 0, hot, to 1, cold. */
export function climateAt(progress: number): Climate {
  const knee = TUNE.knee;
  const ease = (a: number, b: number, c: number) =>
    progress < knee ? a * (b / a) ** (progress / knee) : b * (c / b) ** ((progress - knee) / (1 - knee));
  return {
    temperature: ease(TUNE.t0, TUNE.t1, TUNE.t2),
    groundWeight: ease(TUNE.g0, TUNE.g1, TUNE.g2),
    crackWeight: ease(TUNE.c0, TUNE.c1, TUNE.c2),
    crossingWeight: ease(TUNE.x0, TUNE.x1, TUNE.x2),
    strictness: ease(TUNE.b0, TUNE.b1, TUNE.b2),
    stride: ease(TUNE.s0, TUNE.s1, TUNE.s2),
    likelyGain: ease(TUNE.l0, TUNE.l1, TUNE.l2),
    reconnectShare: ease(TUNE.q0, TUNE.q1, TUNE.q2),
  };
}

/** The ground is sampled coarsely while routes find their shape, and finely once they only settle. */
export const PHASES = [
  { until: TUNE.knee, rowSpacing: TUNE.rows0, rowAngle: 0.45 },
  { until: 1, rowSpacing: TUNE.rows1, rowAngle: 1.01 },
] as const;
