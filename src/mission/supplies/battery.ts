import { distance, type Point } from "../../geometry/point.js";

/** In shares of a full charge: what counts as charged, and the least fall or rise that is not noise. */
const [CHARGED, LEAST_CHANGE] = [0.9, 0.02];
/** The way to the depot may take this many times what has been measured, and so many seconds more. */
const [SAFETY, SPARE_TIME] = [1.5, 10];

/** One robot's charge, and how fast that has been measured to fall at work. */
export class Battery {
  /** From 0 to 1. Undefined for a robot that does not tell. */
  charge: number | undefined;
  private last: { readonly place: Point; readonly at: number } | undefined;
  private lowest = Infinity;
  private readonly spent = { charge: 0, metres: 0, seconds: 0 };

  get isCharged(): boolean {
    return (this.charge ?? 1) >= CHARGED;
  }

  read(charge: number, place: Point | undefined, isWorking: boolean, now: number): void {
    if (!(charge >= 0 && charge <= 1)) return;
    const { last, spent } = this;
    // Only a new low counts as spent, so that noise does not add up.
    const fall = this.lowest === Infinity ? 0 : Math.max(0, this.lowest - charge);
    if (charge < this.lowest || charge > this.lowest + LEAST_CHANGE) this.lowest = charge;
    if (last && place && isWorking) {
      spent.charge += fall;
      spent.metres += distance(last.place, place);
      spent.seconds += now - last.at;
    }
    this.charge = charge;
    this.last = place && { place, at: now };
  }

  /** What a way will take. A slow fill run hides a drain by the metre, and a quick lane one by the second, so both count. */
  neededFor(metres: number, speed: number): number {
    const { charge, metres: driven, seconds } = this.spent;
    if (charge < LEAST_CHANGE) return 0;
    const byTime = (metres / speed + SPARE_TIME) / seconds;
    return SAFETY * charge * Math.max(byTime, driven > 1 ? metres / driven : 0);
  }
}
