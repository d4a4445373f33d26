import { greatestShare } from "../../geometry/bisect.js";
import type { Robot } from "../../settings/fleet.js";

/** A piece of a tour, by the metres driven at each speed. */
export interface Workload {
  readonly exploring: number;
  readonly filling: number;
}

export interface Partition {
  /** Where each robot stops, counted in workloads: 2.5 is the middle of the third. */
  readonly ends: readonly number[];
  /** When the last robot finishes. */
  readonly seconds: number;
}

const SEARCH_STEPS = 20;

const secondsFor = ({ exploring, filling }: Workload, { exploreSpeed, fillSpeed }: Robot): number =>
  exploring / exploreSpeed + filling / fillSpeed;

/**
 * Gives each robot in turn a run of workloads, so that the last to finish does so as early as can be: a binary search on
 * that time. The paper cuts only between workloads; cutting inside them lets all robots finish together.
 */
export function balancedPartition(
  workloads: readonly Workload[],
  robots: readonly Robot[],
  cuts: "between" | "inside",
): Partition {
  const endsWithin = (limit: number): number[] => {
    let position = 0;
    return robots.map((robot) => {
      for (let left = limit; position < workloads.length; position = Math.floor(position) + 1) {
        const whole = secondsFor(workloads[Math.floor(position)], robot);
        const rest = whole * (1 - (position % 1));
        if (rest > left) return (position += cuts === "inside" ? left / whole : 0);
        left -= rest;
      }
      return position;
    });
  };
  const alone = 1.001 * workloads.reduce((sum, workload) => sum + secondsFor(workload, robots[0]), 0);
  const saved = greatestShare((share) => endsWithin(alone * (1 - share)).at(-1) === workloads.length, SEARCH_STEPS);
  const seconds = alone * (1 - saved);
  return { ends: endsWithin(seconds), seconds };
}
