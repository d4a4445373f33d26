import { add, capped, clamp, cross, dot, magnitude, ORIGIN, scale, subtract, type Point } from "../geometry/point.js";
import { accelerationOf, plannedAcceleration } from "../motion/braking.js";
import type { MeasuredPath } from "../motion/measuredPath.js";
import { SpeedProfile, speedToSlowFrom } from "../motion/speedProfile.js";
import type { Settings } from "../settings/schema.js";
import { RoundedPath } from "./roundedPath.js";

/** An error across the path, or short of a stop, dies away with about these time constants, in seconds. */
const STEERING_TIME = 0.2;
const ARRIVAL_TIME = 0.06;
/** The most, in metres a second, that steering back to the path adds. */
const GREATEST_CORRECTION = 0.4;
/** A base that may lag by this many seconds is asked for half the acceleration: its model errs in step with its lag. */
const HALVING_LAG = 0.6;
/** In seconds: lags that differ by less are never told apart, and are braked for alike. */
const TRIFLING_LAG = 0.06;
/** An error under this many metres slows no robot, however small the margin. */
const TRIFLING_ERROR = 0.01;

/** What is known of the robot now. */
export interface Motion {
  readonly position: Point;
  readonly velocity: Point;
  /** The longest that its base may lag, in seconds. */
  readonly lag: number;
  /** By how much that is longer than the lag that commands allow for. */
  readonly unknownLag: number;
}

/** What the robot may do. */
export interface Permission {
  readonly fills: boolean;
  readonly speedLimit: number;
  /** Metres along the path. */
  readonly stop: number;
}

/** The control law: the velocity that takes a robot along one path, as fast as the model of motion allows. */
export class Steering {
  /** Metres from the robot to where it should be. */
  error = 0;
  private readonly rounded: RoundedPath;
  private readonly profiles: { readonly exploring: SpeedProfile; readonly filling: SpeedProfile };
  /** Metres along the path a second. In a corner the robot itself moves more slowly. */
  pace = 0;
  private wanted = ORIGIN;
  private fills = false;

  constructor(
    path: MeasuredPath,
    along: number,
    private readonly settings: Settings,
  ) {
    this.rounded = new RoundedPath(path, along);
    this.profiles = {
      exploring: new SpeedProfile(path, false, settings),
      filling: new SpeedProfile(path, true, settings),
    };
  }

  get along(): number {
    return this.rounded.along;
  }

  /** The velocity for the next `period`. With no permission it brakes along its path: straight on could be off the deck. */
  step({ position, velocity, lag, unknownLag }: Motion, permission: Permission | undefined, period: number): Point {
    const { rounded, settings } = this;
    const acceleration = plannedAcceleration(settings) / (1 + lag / HALVING_LAG);
    const change = accelerationOf(settings) * period;
    rounded.follow(position, this.pace * period);
    const { along } = rounded;
    const { point, tangent } = rounded.at(along);
    const offset = subtract(point, position);
    this.error = magnitude(offset);
    // What the base failed to do last time is taken off the pace.
    const pace = Math.max(0, this.pace + dot(subtract(velocity, this.wanted), tangent));

    this.fills = permission?.fills ?? this.fills;
    const profile = this.fills ? this.profiles.filling : this.profiles.exploring;
    const stop = Math.min(permission?.stop ?? Infinity, rounded.path.length);
    const delay = period / 2 + Math.max(0, unknownLag - TRIFLING_LAG);
    const allowed = Math.min(
      profile.speedAt(along, stop, (permission?.speedLimit ?? 0) * this.caution, acceleration, delay),
      speedToSlowFrom(0, stop - along, acceleration, Math.max(period, ARRIVAL_TIME)),
    );
    rounded.roundCorners(pace * period, stop, (corner) => profile.roundingAt(corner, pace, acceleration));

    const pull = scale(offset, 1 / Math.max(STEERING_TIME, 2 * period));
    const correction = capped(pull, Math.min(GREATEST_CORRECTION, Math.sqrt(acceleration * this.error)));
    const velocityAt = (speed: number) =>
      add(scale(subtract(rounded.at(along + speed * period).point, point), 1 / period), correction);
    // Steering has the first claim on the acceleration.
    const across = cross(subtract(velocityAt(pace), velocity), tangent) / Math.max(magnitude(tangent), 1e-9);
    const gain = Math.sqrt(Math.max(0, Math.min(change ** 2 - across ** 2, (acceleration * period) ** 2)));
    this.pace = clamp(allowed, pace - change, pace + gain);
    this.wanted = capped(velocityAt(this.pace), Math.max(permission?.speedLimit ?? 0, magnitude(velocity) - change));
    return this.wanted;
  }

  /** The share of its speed limit that a robot keeps: less from half the margin on, and none when it is far off. */
  private get caution(): number {
    const { trackingMargin, offTrackDistance } = this.settings;
    const harmless = Math.max(trackingMargin / 2, TRIFLING_ERROR);
    return clamp(Math.min(harmless / this.error, 1.5 - this.error / offTrackDistance), 0, 1);
  }
}
