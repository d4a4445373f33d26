import type { Need } from "./reasonToReplan.js";

const BETTERMENT: Need = { reason: "the routes may be bettered", kind: "revise" };
/** The search rests after this many revisions in a row that each gain less than so many metres. */
const [PATIENCE, LEAST_GAIN] = [Number(process.env.PAT ?? 2), 0.5];

/** Plans that are made under way are quick ones. This has the search go on at them for as long as it gains. */
export class Betterments {
  private triesLeft = 0;

  get need(): Need | undefined {
    return this.triesLeft > 0 ? BETTERMENT : undefined;
  }

  /** `gain` is how many metres shorter the answer has made the paths. */
  noteAnswer(need: Need, gain: number): void {
    if (need.kind === "stop") this.triesLeft = 0;
    else this.triesLeft = need === BETTERMENT && gain < LEAST_GAIN ? this.triesLeft - 1 : PATIENCE;
  }
}
