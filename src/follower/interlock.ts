import { PROTECTIVE_DELAY, STATUS_PERIOD, type Halt, type StopKind } from "../model/stops.js";

const BUMP_TOLD_FOR = 4 * STATUS_PERIOD;

/** What keeps a robot still whatever its orders say, and what lets it go again. */
export class Interlock {
  private readonly raised = { emergency_stop: false, protective_stop: false };
  private protectedUntil = -Infinity;
  /** Only an IDLE ends this, so that an order from before it cannot set the robot off. */
  private latch: Halt | undefined;
  private bumpedAt = -Infinity;

  haltAt(now: number): Halt | undefined {
    // The clock may have jumped back.
    this.protectedUntil = Math.min(this.protectedUntil, now + PROTECTIVE_DELAY);
    return this.latch ?? (this.raised.protective_stop || now < this.protectedUntil ? "protective_stop" : undefined);
  }

  receiveStop(kind: StopKind, isRaised: boolean, now: number): void {
    if (kind === "emergency_stop" && isRaised) this.latch = kind;
    if (kind === "protective_stop" && this.raised[kind] && !isRaised) this.protectedUntil = now + PROTECTIVE_DELAY;
    this.raised[kind] = isRaised;
  }

  noteCarried(): void {
    this.latch ??= "carried";
  }

  noteBumped(now: number): void {
    this.latch ??= "bumped";
    this.bumpedAt = now;
  }

  /** A robot that was carried must have been put down, and the mission must have had time to hear of a bump. */
  receiveIdle(isStanding: boolean, now: number): void {
    if (Math.abs(now - this.bumpedAt) < BUMP_TOLD_FOR) return;
    if (!this.raised.emergency_stop && (this.latch !== "carried" || isStanding)) this.latch = undefined;
  }
}
