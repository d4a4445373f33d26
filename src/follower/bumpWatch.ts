import { turnBetween } from "../model/wheels.js";

/** A turn of so many radians within so many seconds is more than wheels drift, or than a localiser corrects. */
const [SUDDEN_TURN, SUDDEN_TIME] = [0.2, 0.5];
/** A base may still be answering a command after so many of its lags and so many seconds more, but not after those. */
const [LAGS_TO_ANSWER, LEAST_MEMORY, COMMAND_MEMORY] = [3, 0.1, 2];

/** Tells that a robot has hit something, or been hit, from a sudden turn that no command asked for. */
export class BumpWatch {
  private commands: { readonly rate: number; readonly period: number; readonly time: number }[] = [];
  private poses: { readonly yaw: number; readonly time: number }[] = [];
  private wasTurned = false;

  command(rate: number, period: number, time: number): void {
    this.commands = this.commands.filter((earlier) => time - earlier.time < COMMAND_MEMORY);
    if (rate !== 0) this.commands.push({ rate, period, time });
  }

  /** Returns true for the second pose in a row that shows such a turn: one may be wild. The base may lag by `lag`. */
  observe(yaw: number, time: number, lag: number): boolean {
    const { poses, wasTurned } = this;
    while (!wasTurned && poses.length > 1 && time - poses[0].time > SUDDEN_TIME) poses.shift();
    const [from = { yaw, time }] = poses;
    const turn = turnBetween(from.yaw, yaw);
    const isTurned = Math.abs(turn) - this.mostAskedFor(Math.sign(turn), from.time, time, lag) > SUDDEN_TURN;
    // After a gap in the poses, nothing shows that a turn was sudden.
    const isNews = isTurned && (wasTurned || time - from.time <= 2 * SUDDEN_TIME);
    this.wasTurned = isNews && !wasTurned;
    if (isTurned && !this.wasTurned) this.poses = [];
    if (!this.wasTurned) this.poses.push({ yaw, time });
    return isNews && wasTurned;
  }

  /** The radians that commands explain between two times, one way round: no faster than any, and no further than all. */
  private mostAskedFor(sign: number, from: number, until: number, lag: number): number {
    const since = from - LEAST_MEMORY - LAGS_TO_ANSWER * lag;
    const commands = this.commands.filter(({ rate, time }) => sign * rate > 0 && time >= since);
    const fastest = Math.max(0, ...commands.map(({ rate }) => sign * rate));
    const whole = commands.reduce((sum, { rate, period }) => sum + sign * rate * period, 0);
    return Math.min(fastest * (until - from), whole);
  }
}
