/** ROS time, in seconds: the system's, or under use_sim_time whatever was last heard on /clock. */
export class RosClock {
  private simulatedNow = 0;
  private readonly listeners: (() => void)[] = [];
  private readonly timers: NodeJS.Timeout[] = [];

  constructor(readonly isSimulated: boolean) {}

  now(): number {
    return this.isSimulated ? this.simulatedNow : Date.now() / 1000;
  }

  /** Simulated time may stand still, or go back. */
  setSimulatedTime(seconds: number): void {
    this.simulatedNow = seconds;
    for (const listener of this.listeners) listener();
  }

  /** Calls `action` once a period of ROS time. Calls that were missed are not made up for. */
  every(periodS: number, action: () => void): void {
    if (!this.isSimulated) return this.everyWallPeriod(periodS, action);
    let lastPeriod: number | undefined;
    this.listeners.push(() => {
      // The small addition keeps a time that is a whole number of periods from rounding down.
      const period = Math.floor(this.simulatedNow / periodS + 1e-3);
      if (period === lastPeriod) return;
      lastPeriod = period;
      action();
    });
  }

  /** For what must go on while simulated time stands still. */
  everyWallPeriod(periodS: number, action: () => void): void {
    this.timers.push(setInterval(action, periodS * 1000));
  }

  stop(): void {
    this.timers.forEach(clearInterval);
    this.listeners.length = 0;
  }
}
