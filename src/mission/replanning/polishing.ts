import type { Need } from "./reasonToReplan.js";

const POLISH: Need = { reason: "the routes may be shortened", kind: "revise" };
/** The search stops after this many revisions in a row that each gain under so many metres, or this share of the paths. */
const [PATIENCE, LEAST_GAIN, LEAST_SHARE] = [2, 0.5, 0.001];
/** In metres. Shorter paths have too little to gain. */
const LEAST_LEFT = 50;
/** Poses wait while paths are handed over, so a large fleet pauses so many seconds for each robot beyond a few. */
const [PAUSE_PER_ROBOT, FEW_ROBOTS] = [0.3, 4];

/** Plans that are made under way are quick ones. This has the search go on at them for as long as it gains. */
export class Polishing {
  private triesLeft = 0;

  /** `seconds` have passed since the last answer. */
  needAfter(seconds: number, robots: number): Need | undefined {
    return this.triesLeft > 0 && seconds >= PAUSE_PER_ROBOT * (robots - FEW_ROBOTS) ? POLISH : undefined;
  }

  /** Takes the metres that the paths held before and after an answer. */
  noteAnswer(need: Need, before: number, after: number): void {
    const gains = before - after >= Math.max(LEAST_GAIN, LEAST_SHARE * after);
    if (need.kind === "stop" || after < LEAST_LEFT) this.triesLeft = 0;
    // A whole search leaves less to gain than a mend does.
    else if (need.kind === "search") this.triesLeft = 1;
    else this.triesLeft = need === POLISH && !gains ? this.triesLeft - 1 : PATIENCE;
  }
}
