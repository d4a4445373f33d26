import { greatestShare } from "../../geometry/bisect.js";
import type { Robot } from "../../settings/fleet.js";

/** A piece of a tour, by the metres driven at each speed. */
export interface Stretch {
  readonly exploring: number;
  readonly filling: number;
}

export interface Partition {
  /** Where each robot stops, counted in stretches: 2.5 is the middle of the third. */
  readonly ends: readonly number[];
  /** When the last robot finishes. */
  readonly seconds: number;
}

const SEARCH_STEPS = 20;

const secondsFor = ({ exploring, filling }: Stretch, { exploreSpeed, fillSpeed }: Robot): number =>
  exploring / exploreSpeed + filling / fillSpeed;

/**
 * Gives each robot in turn a run of stretches, so that the last to finish does so as early as can be: a binary search on
 * that time. The paper cuts only between stretches; cutting inside them lets all robots finish together.
 */
export function balancedPartition(
  stretches: readonly Stretch[],
  robots: readonly Robot[],
  cuts: "between" | "inside",
): Partition {
  const endsWithin = (limit: number): number[] => {
    let position = 0;
    return robots.map((robot) => {
      for (let left = limit; position < stretches.length; position = Math.floor(position) + 1) {
        const whole = secondsFor(stretches[Math.floor(position)], robot);
        const rest = whole * (1 - (position % 1));
        if (rest > left) return (position += cuts === "inside" ? left / whole : 0);
        left -= rest;
      }
      return position;
    });
  };
  const alone = 1.001 * stretches.reduce((sum, stretch) => sum + secondsFor(stretch, robots[0]), 0);
  const saved = greatestShare((share) => endsWithin(alone * (1 - share)).at(-1) === stretches.length, SEARCH_STEPS);
  const seconds = alone * (1 - saved);
  return { ends: endsWithin(seconds), seconds };
}
