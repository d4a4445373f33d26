import { clamp } from "../geometry/point.js";
import { turnBetween } from "../model/wheels.js";

/** A turn of so many radians within so many seconds is more than wheels drift, or than a localiser corrects. */
const [SUDDEN_TURN, SUDDEN_TIME] = [0.2, 0.5];
/** In seconds: for how long a base that lags may still be answering a command. */
const COMMAND_MEMORY = 2;

/** Tells that a robot has hit something, or been hit, from a sudden turn that no command asked for. */
export class BumpWatch {
  private commands: { readonly rate: number; readonly time: number }[] = [];
  private poses: { readonly yaw: number; readonly time: number }[] = [];
  private wasTurned = false;

  command(rate: number, time: number): void {
    this.commands = this.commands.filter((earlier) => time - earlier.time < COMMAND_MEMORY);
    if (rate !== 0) this.commands.push({ rate, time });
  }

  /** Returns true for the second pose in a row that shows such a turn: one may be wild. */
  observe(yaw: number, time: number): boolean {
    const { poses, wasTurned } = this;
    while (!wasTurned && poses.length > 1 && time - poses[0].time > SUDDEN_TIME) poses.shift();
    const [from = { yaw, time }] = poses;
    const [turn, rates] = [turnBetween(from.yaw, yaw), this.commands.map(({ rate }) => rate * (time - from.time))];
    const isTurned = Math.abs(turn - clamp(turn, Math.min(0, ...rates), Math.max(0, ...rates))) > SUDDEN_TURN;
    // After a gap in the poses, nothing shows that a turn was sudden.
    const isNews = isTurned && (wasTurned || time - from.time <= 2 * SUDDEN_TIME);
    this.wasTurned = isNews && !wasTurned;
    if (isTurned && !this.wasTurned) this.poses = [];
    if (!this.wasTurned) this.poses.push({ yaw, time });
    return isNews && wasTurned;
  }
}
