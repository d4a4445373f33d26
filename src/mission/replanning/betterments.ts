import type { Need } from "./reasonToReplan.js";

const BETTERMENT: Need = { reason: "the routes may be bettered", kind: "revise" };
/** The search rests after this many revisions in a row that each gain less than so many metres. */
const [PATIENCE, LEAST_GAIN] = [2, 0.5];
/** In metres. Shorter paths have too little to gain. */
const LEAST_LEFT = 50;

/** Plans that are made under way are quick ones. This has the search go on at them for as long as it gains. */
export class Betterments {
  private triesLeft = 0;

  get need(): Need | undefined {
    return this.triesLeft > 0 ? BETTERMENT : undefined;
  }

  /** Takes the metres that the paths held before and after an answer. */
  noteAnswer(need: Need, before: number, after: number): void {
    if (need.kind === "stop" || after < LEAST_LEFT) this.triesLeft = 0;
    // A whole search leaves less to gain than a mend does.
    else if (need.kind === "search") this.triesLeft = 1;
    else this.triesLeft = need === BETTERMENT && before - after < LEAST_GAIN ? this.triesLeft - 1 : PATIENCE;
  }
}
