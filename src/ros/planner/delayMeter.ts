import { createHistogram } from "node:perf_hooks";

/** An answer later than this counts as slow. */
const SLOW_MS = 20;

/** Measures the time from a pose's stamp until the planner has acted on it, and sent any new task mode. */
export class DelayMeter {
  private readonly microseconds = createHistogram();
  private slow = 0;

  record(seconds: number): void {
    // The histogram takes only whole numbers from 1 up, and a robot's clock may be ahead or far behind.
    this.microseconds.record(Math.round(Math.min(Math.max(seconds * 1e6, 1), 1e9)));
    if (seconds * 1000 > SLOW_MS) this.slow++;
  }

  /** The figures since the last call, for /diagnostics. */
  take(): Record<string, string | number> {
    const figures = {
      "Poses a second": this.microseconds.count,
      [`Poses answered after ${SLOW_MS} ms`]: this.slow,
      "Pose to answer, p99 (ms)": (this.microseconds.percentile(99) / 1000).toFixed(1),
    };
    this.microseconds.reset();
    this.slow = 0;
    return figures;
  }
}
