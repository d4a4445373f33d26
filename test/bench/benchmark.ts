import type { Site } from "../../src/model/site.js";

export interface NamedMap {
  /** A name that starts like "U65" or "G100" gives the map's distribution and density. */
  readonly name: string;
  readonly site: Site;
  /** What names it on the command line. A generated map has nothing. */
  readonly args?: readonly string[];
}

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly { readonly name: string; readonly points: readonly (readonly [x: number, y: number])[] }[];
}

export interface BenchContext {
  /** The maps in the folder given by --maps, or else generated ones. */
  readonly maps: () => Promise<NamedMap[]>;
  /** Whether --full asked for the long run. */
  readonly full: boolean;
  /** The number given by --runs. */
  readonly runs?: number;
  /** The built checkout given by --beside, to compare with. */
  readonly beside?: string;
  readonly table: (title: string, header: readonly string[], rows: readonly (readonly (string | number)[])[]) => void;
  /** Writes NAME.svg, a line chart. */
  readonly plot: (name: string, plot: Plot) => void;
  /** A line of the results. */
  readonly log: (text: string) => void;
}

/** What a file named NAME.bench.ts in this folder exports as `benchmark`. */
export interface Benchmark {
  readonly description: string;
  run(context: BenchContext): Promise<void>;
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? NaN;

/** Processor time so far, on all threads: unlike the clock, it hardly depends on what else the machine is doing. */
export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
