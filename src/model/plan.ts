import type { Assessment } from "./assessment.js";
import type { Track } from "./route.js";

/** What no plan for this site and fleet can beat. */
export interface LowerBounds {
  readonly lengthM: number;
  readonly timeS: number;
}

/** What a planner records about its search, such as the size of HCMR's collection. Keys are camelCase. */
export type SearchRecord = Readonly<Record<string, number | boolean | string | readonly string[]>>;

/** A verified plan, in the map frame. Plain data: it can be sent from a worker. */
export interface Plan extends Assessment {
  /** One track for each robot of the fleet, in the fleet's order. */
  readonly robots: readonly Track[];
  readonly bounds: LowerBounds;
  /** One record for each separate part of the deck. The same input gives the same records. */
  readonly search: readonly SearchRecord[];
  /** Whether a time limit or an interrupt ended the search early. */
  readonly cutShort: boolean;
}

/** Whether refinement was asked for, and its routes were set aside. */
export const isUnrefined = ({ search }: Plan): boolean => search.some(({ refined }) => refined === false);
