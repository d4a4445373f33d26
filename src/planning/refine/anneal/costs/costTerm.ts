import type { AnnealingParameters } from "../cooling.js";
import type { Edit } from "../edit.js";

/**
 * One part of what routes cost, in metres. A term is built on a mesh that already holds the routes, and follows it edit
 * by edit. Each edit is linked into the mesh before a term sees it.
 */
export interface CostTerm {
  /** Before each batch of moves. */
  prepare?(parameters: AnnealingParameters): void;
  /** A quick and hopeful guess at `price`. An edit that is too dear even by these is turned down unpriced. */
  guess(edit: Edit): number;
  /** What the edit adds; infinite if it is barred. It follows `guess`, and is followed by `commit` or `undo`. */
  price(edit: Edit): number;
  commit?(edit: Edit): void;
  undo?(edit: Edit): void;
  /** Roughly what it will cost to mend all that the term now charges for, but that a plan may not have. */
  costOfMending?(): number;
}
