import type { PlanAnswer } from "./planRequest.js";

/** A mission that needs more rounds than this in a row, with nothing gained, is not getting anywhere. */
const MOST_FRUITLESS_ROUNDS = 6;
const MOST_ROUNDS_FOR_DOUBTS = 2;
/** In square metres. */
const LEAST_AREA_GAINED = 0.01;

/** Tells a mission that gains with each new plan from one that goes round in circles. */
export class TouchUps {
  private fruitlessRounds = 0;
  private readonly least = { unsensedM2: Infinity, unfilledPoints: Infinity };

  get areFruitless(): boolean {
    return this.fruitlessRounds > MOST_FRUITLESS_ROUNDS;
  }

  /** Points that are only doubtful are not worth round after round: the poses will be no surer next time. */
  get heedsDoubts(): boolean {
    return this.fruitlessRounds <= MOST_ROUNDS_FOR_DOUBTS;
  }

  /** Call when the fleet has done what it could on its paths. */
  countRound(): void {
    this.fruitlessRounds++;
  }

  /** Call with each answer. Less undone than ever before, of either kind of work, is a gain. */
  measure({ undone }: PlanAnswer): void {
    if (!undone) return;
    const { least } = this;
    const hasSensed = undone.unsensedM2 < least.unsensedM2 - LEAST_AREA_GAINED;
    if (hasSensed) least.unsensedM2 = undone.unsensedM2;
    if (hasSensed || undone.unfilledPoints < least.unfilledPoints) this.fruitlessRounds = 0;
    least.unfilledPoints = Math.min(least.unfilledPoints, undone.unfilledPoints);
  }
}
