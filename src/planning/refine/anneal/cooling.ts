/** The annealer's settings at one moment. Lengths are in the task's scale, and costs in that much of route. */
export interface AnnealingParameters {
  readonly temperature: number;
  /** For an unsensed square radius. A radius of route senses two of them. */
  readonly groundWeight: number;
  /** For an unfilled speck, two nozzle radii of crack, or a recess. */
  readonly witnessWeight: number;
  readonly crossingWeight: number;
  /** See `Lateness.prepare`. */
  readonly strictness: number;
  /** The longest shift of a vertex. */
  readonly stride: number;
  /** A move that is this much too costly is turned down without a look at the ground that it would gain. */
  readonly likelyGain: number;
  readonly reconnectShare: number;
}

/** How far into the cooling routes stop changing shape, and only settle. */
const FREEZING = 0.88;

/** When hot, at freezing and when cold. Each setting moves geometrically between these. */
const PARAMETERS: Readonly<Record<keyof AnnealingParameters, readonly [number, number, number]>> = {
  temperature: [0.15, 0.058, 0.006],
  groundWeight: [1.1, 2, 8],
  witnessWeight: [0.7, 1.5, 6],
  crossingWeight: [0.4, 1.6, 6],
  strictness: [0.3, 30, 100],
  stride: [0.85, 0.5, 0.08],
  likelyGain: [0.4, 0.4, 0.25],
  reconnectShare: [0.7, 0.7, 0.03],
};

/** How the ground is sampled for a part of the cooling. */
export interface Phase {
  /** In sensor radii. A move's cost grows with the number of rows that it touches. */
  readonly rowSpacing: number;
  /** A gap that runs along the rows would go unseen, so they lie askew to the deck. */
  readonly rowAngle: number;
}

/** The ground is sampled ever more finely, and each time in another direction. */
export const PHASES = [
  { until: 0.5, rowSpacing: 0.42, rowAngle: 0.2 },
  { until: FREEZING, rowSpacing: 0.28, rowAngle: 0.45 },
  { until: 1, rowSpacing: 0.14, rowAngle: 1.01 },
] as const;

/** `progress` runs from 0, hot, to 1, cold. */
export function parametersAt(progress: number): AnnealingParameters {
  const entries = Object.entries(PARAMETERS).map(([name, [hot, freezing, cold]]) => [
    name,
    progress < FREEZING
      ? hot * (freezing / hot) ** (progress / FREEZING)
      : freezing * (cold / freezing) ** ((progress - FREEZING) / (1 - FREEZING)),
  ]);
  return Object.fromEntries(entries) as Record<keyof AnnealingParameters, number>;
}
