import { add, capped, clamp, dot, lerp, magnitude, ORIGIN, scale, subtract, type Point } from "../geometry/point.js";
import { LONGEST_EXTRAPOLATION, type NozzleCommand, type NozzleState } from "../model/strokeOrders.js";
import { History } from "./history.js";

/** In seconds: the delays that are told apart, and the longest first-order lag after one. */
const DELAYS = [0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.12, 0.15, 0.18, 0.22, 0.26, 0.3];
const LONGEST_LAG = 0.5;
/** In metres of the nozzle's way: how much must be seen before anything is believed, and how much is remembered. */
const [LEAST_WAY, MEMORY] = [0.03, 3];
/** A longer delay is believed only if it leaves this share of the error or less. */
const TELLING_SHARE = 0.8;
/** In seconds: commands are sampled this often, and states that are further apart teach nothing. */
const [SAMPLE_TIME, LONGEST_INTERVAL] = [0.005, 0.15];

/**
 * Learns how a gantry answers its commands: after a delay, and then with a first-order lag. For each delay of a bank the
 * lag is fitted by least squares, to place + lag × velocity = command.
 */
export class GantryModel {
  delay = 0;
  lag = 0;
  private readonly commands = new History<NozzleState>();
  /** Sums of products of the error (command − place) and the velocity. */
  private readonly fits = DELAYS.map(() => ({ errors: 0, mixed: 0 }));
  private velocities = 0;
  private way = 0;

  /** The command under which the nozzle does as `wanted` says, one delay from now. */
  commandFor(wanted: NozzleCommand, reach: number, now: number): NozzleCommand {
    const command = { ...wanted, offset: capped(add(wanted.offset, scale(wanted.rate, this.lag)), reach) };
    this.commands.add({ ...command, stamp: now });
    return command;
  }

  /** Takes the move between two states. A new delay would shift an open nozzle, so it is taken only while it is shut. */
  observe(from: NozzleState, to: NozzleState): void {
    const seconds = to.stamp - from.stamp;
    const move = subtract(to.offset, from.offset);
    const way = magnitude(move);
    if (seconds > LONGEST_INTERVAL || way === 0 || this.commands.entries.length === 0) return;
    const [place, velocity, kept] = [lerp(from.offset, to.offset, 0.5), scale(move, 1 / seconds), 1 - way / MEMORY];
    this.velocities = kept * this.velocities + seconds * dot(velocity, velocity);
    this.fits.forEach((fit, at) => {
      const error = subtract(this.meanCommand(from.stamp - DELAYS[at], seconds), place);
      fit.errors = kept * fit.errors + seconds * dot(error, error);
      fit.mixed = kept * fit.mixed + seconds * dot(error, velocity);
    });
    if ((this.way += way) < LEAST_WAY) return;
    const lags = this.fits.map(({ mixed }) => clamp(mixed / this.velocities, 0, LONGEST_LAG));
    const left = this.fits.map(({ errors, mixed }, at) => errors - lags[at] * (2 * mixed - lags[at] * this.velocities));
    const least = Math.max(0, Math.min(...left));
    const best = to.isOpen ? DELAYS.indexOf(this.delay) : left.findIndex((error) => TELLING_SHARE * error <= least);
    [this.delay, this.lag] = [DELAYS[best], lags[best]];
  }

  private meanCommand(from: number, seconds: number): Point {
    const samples = Math.ceil(seconds / SAMPLE_TIME);
    let sum = ORIGIN;
    for (let sample = 0.5; sample < samples; sample++) {
      const stamp = from + (seconds * sample) / samples;
      const command = this.commands.around(stamp)?.before;
      const age = clamp(stamp - (command?.stamp ?? 0), 0, LONGEST_EXTRAPOLATION);
      if (command) sum = add(sum, add(command.offset, scale(command.rate, age)));
    }
    return scale(sum, 1 / samples);
  }
}
