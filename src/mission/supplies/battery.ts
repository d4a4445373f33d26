import { distance, type Point } from "../../geometry/point.js";

/** In shares of a full charge: what counts as charged, and the fall over which the drain is measured. */
const [CHARGED, SPAN] = [0.9, 0.03];
const SPANS_KEPT = 12;
/** The way to the depot may take this many times what has been measured, and so many seconds more. */
const [SAFETY, SPARE_TIME] = [1.5, 10];

/** A spell of work, and the charge that it took. */
interface Span {
  charge: number;
  metres: number;
  seconds: number;
}

/** What a battery says of its charger, if anything. */
export type Power = "charging" | "full";

/** One robot's charge, and how fast that has been measured to fall at work. */
export class Battery {
  /** From 0 to 1. Undefined for a robot that does not tell. */
  charge: number | undefined;
  private power: Power | undefined;
  /** Whether the operator has said that it may leave, although it says that it is charging. */
  private isDismissed = false;
  private last: { readonly place: Point; readonly at: number } | undefined;
  private lowest = Infinity;
  private span: Span = { charge: 0, metres: 0, seconds: 0 };
  private spans: Span[] = [];

  get isCharged(): boolean {
    return this.power === "full" || (!this.isPluggedIn && (this.charge ?? 1) >= CHARGED);
  }

  get isPluggedIn(): boolean {
    return this.power === "charging" && !this.isDismissed;
  }

  /** On the operator's word. Its charge is unknown until it tells again. */
  dismiss(): void {
    this.charge = undefined;
    this.isDismissed = this.power === "charging";
  }

  read(charge: number, power: Power | undefined, place: Point | undefined, isWorking: boolean, now: number): void {
    this.power = power;
    this.isDismissed &&= power === "charging";
    if (!(charge >= 0 && charge <= 1)) return;
    const { last, span } = this;
    // Only a new low counts as spent, so that noise does not add up.
    const fall = this.lowest === Infinity ? 0 : Math.max(0, this.lowest - charge);
    if (charge < this.lowest || charge > this.lowest + SPAN) this.lowest = charge;
    if (last && place && isWorking && now > last.at) {
      span.charge += fall;
      span.metres += distance(last.place, place);
      span.seconds += now - last.at;
    }
    if (span.charge >= SPAN) {
      [this.spans, this.span] = [[...this.spans.slice(1 - SPANS_KEPT), span], { charge: 0, metres: 0, seconds: 0 }];
    }
    this.charge = charge;
    this.last = place && { place, at: now };
  }

  /**
   * What a way at full speed will take. A span of slow work, or with a sudden loss, takes more for each metre than that
   * way does, so the thriftier spans count.
   */
  neededFor(metres: number, speed: number): number {
    const needs = this.spans.map(({ charge, metres: driven, seconds }) => {
      const byTime = (metres / speed + SPARE_TIME) / seconds;
      return charge * Math.max(byTime, driven > 0 ? metres / driven : 0);
    });
    return SAFETY * (needs.sort((a, b) => a - b).at(needs.length >> 2) ?? 0);
  }
}
