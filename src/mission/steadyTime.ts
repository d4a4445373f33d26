/** The most seconds that one reading adds: a longer gap is a stall of the host or a jump, not the robots' silence. */
const LONGEST_GAP = 1;
/** Readings may come this many seconds out of order without being a jump. */
const JITTER = 0.05;

/** Turns the host's readings, which may pause and jump, into a time that never runs back. */
export class SteadyTime {
  now = 0;
  private reading: number | undefined;

  /** How far the host's clock is ahead. */
  get offset(): number {
    return (this.reading ?? 0) - this.now;
  }

  /** Returns whether the host's clock jumped back. */
  read(reading: number): boolean {
    const gap = reading - (this.reading ?? reading);
    if (!Number.isFinite(gap) || (gap < 0 && gap >= -JITTER)) return false;
    this.reading = reading;
    this.now += gap < 0 ? LONGEST_GAP : Math.min(gap, LONGEST_GAP);
    return gap < 0;
  }
}
