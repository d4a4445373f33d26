/** In seconds: a lag that is only the order of readings, and a gap that no mission lasts through, so the clock is another. */
const [JITTER, LONGEST_GAP] = [0.1, 30 * 86_400];

/**
 * The time of the record: seconds since the fleet first set out, by the host's clock, downtime included. It never runs
 * back. Where the host's clock does, the record goes on from the latest time that it has.
 */
export class RecordClock {
  /** When the fleet first set out, on the host's clock. */
  startedAt: number | undefined;
  /** The latest time of any entry. */
  endTime = 0;
  /** The mission's time at which the record's is 0. */
  private origin: number | undefined;
  private latest = { now: 0, hostTime: 0 };

  /** The record's time at the latest reading. */
  get now(): number {
    return this.timeAt(this.latest.now);
  }

  /** Takes the mission's time and the host's. */
  read(now: number, hostTime: number): void {
    this.latest = { now, hostTime };
    if (this.startedAt === undefined) return;
    const [own, told] = [this.timeAt(now), hostTime - this.startedAt];
    if (told > own + JITTER && told < own + LONGEST_GAP) this.origin = now - told;
    this.origin ??= now - own;
  }

  /** Sets the clock going from `endTime`. Returns `startedAt` if it was not known. */
  start(): number | undefined {
    if (this.startedAt !== undefined) return undefined;
    this.origin = this.latest.now - this.endTime;
    return (this.startedAt = this.latest.hostTime - this.endTime);
  }

  /** The record's time for one of the mission's. It stands until the clock goes. */
  timeAt(now: number): number {
    return this.origin === undefined ? this.endTime : now - this.origin;
  }

  note(t: number): void {
    this.endTime = Math.max(this.endTime, t);
  }
}
