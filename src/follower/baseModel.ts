import { add, direction, dot, magnitude, ORIGIN, rotate, scale, subtract, type Point } from "../geometry/point.js";
import { nearestOnSegment } from "../geometry/segment.js";

/** The bases that are told apart: each lag, in seconds, with each share of a sideways command that the wheels deliver. */
const LAGS = [0, 0.02, 0.05, 0.08, 0.12, 0.16, 0.2, 0.25, 0.3, 0.36, 0.43, 0.5, 0.6, 0.75, 0.9];
const SIDEWAYS_SHARES = [1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.6];
/** In metres: how far even the right model may miss a move, for wheel slip and for being one of so few. */
const MODEL_ERROR = 0.01;
/** In metres. */
const LEAST_MOVE = 0.002;
/** A model gains up to a point for each move that it explains. This far behind the best, it is ruled out for now. */
const RULED_OUT = 1;
const LAG_DOUBT = 0.2;
/** No model falls further behind than this, so that a base that changes is learnt anew. */
const FURTHEST_BEHIND = 15;

/** A velocity command in the map frame, split by the way that the robot faced. */
export interface Command {
  readonly forward: Point;
  readonly sideways: Point;
  /** In radians a second. */
  readonly turn: number;
}

/** How fast a base moves, in the map frame, and turns. */
export interface Rates {
  readonly velocity: Point;
  readonly turnRate: number;
}

export type CommandLimits = Readonly<Record<"seconds" | "speedLimit" | "yaw", number>>;

/** Where each lag's numbers lie in the flat arrays: forward x and y, then sideways x and y. */
const WIDTH = 4;

/**
 * Learns how a base answers its commands: with a first-order lag, and more slowly sideways than forward. A bank of
 * models is driven by the same commands, and the one that has explained the most measured moves is believed. A move
 * that none explains, such as a jump of the pose, counts for nothing.
 */
export class BaseModel {
  /** The longest lag that is not yet ruled out. */
  worstLag = LAGS[LAGS.length - 1];
  private lagIndex = 0;
  private sidewaysShare = 1;
  /** The believed model's, in radians a second. */
  turnRate = 0;
  private readonly velocities = new Float64Array(WIDTH * LAGS.length);
  /** Since the last `compare`. */
  private readonly moves = new Float64Array(WIDTH * LAGS.length);
  private readonly scores = new Float64Array(LAGS.length * SIDEWAYS_SHARES.length);

  get lag(): number {
    return LAGS[this.lagIndex];
  }

  get velocity(): Point {
    return this.combined(this.velocities, this.lagIndex, this.sidewaysShare);
  }

  /** The believed model's velocity after a command has been in force for so long, and how far it has moved. */
  answer({ velocity, turnRate }: Rates, { forward, sideways, turn }: Command, seconds: number) {
    const { lag } = this;
    const target = add(add(forward, scale(sideways, this.sidewaysShare)), swerve(velocity, turnRate, lag));
    const share = shareCovered(seconds, lag);
    const [change, turnChange] = [scale(subtract(target, velocity), share), (turn - turnRate) * share];
    return {
      velocity: add(velocity, change),
      turnRate: turnRate + turnChange,
      move: subtract(scale(target, seconds), scale(change, lag)),
      turned: turn * seconds - turnChange * lag,
    };
  }

  /**
   * The command, in the map frame, that takes the base from one velocity to another in so many seconds. It leads the
   * base, but not past `speedLimit`: a base that answers sooner than its model would overshoot.
   */
  commandFor({ velocity, turnRate }: Rates, wanted: Point, { seconds, speedLimit, yaw }: CommandLimits): Point {
    const led = add(velocity, scale(subtract(wanted, velocity), 1 / shareCovered(seconds, this.lag)));
    const heading = direction(ORIGIN, wanted);
    const excess = Math.max(0, dot(led, heading) - Math.max(speedLimit, magnitude(wanted)));
    const target = subtract(led, add(scale(heading, excess), swerve(velocity, turnRate, this.lag)));
    const { forward, sideways } = split(target, yaw);
    return add(forward, scale(sideways, 1 / this.sidewaysShare));
  }

  /** The same for the rate of turning. */
  turnFor(rate: number, wanted: number, seconds: number): number {
    return rate + (wanted - rate) / shareCovered(seconds, this.lag);
  }

  /** Drives every model on. */
  advance({ forward, sideways, turn }: Command, seconds: number): void {
    const { velocities, moves, turnRate } = this;
    this.turnRate += (turn - turnRate) * shareCovered(seconds, this.lag);
    const targets = [forward.x, forward.y, sideways.x, sideways.y];
    for (let index = 0; index < LAGS.length; index++) {
      const share = shareCovered(seconds, LAGS[index]);
      for (let part = 0, at = WIDTH * index; part < WIDTH; part++, at++) {
        const across = part % 2 === 0 ? -velocities[at + 1] : velocities[at - 1];
        const target = targets[part] + across * turnRate * LAGS[index];
        const change = (target - velocities[at]) * share;
        velocities[at] += change;
        moves[at] += target * seconds - change * LAGS[index];
      }
    }
  }

  /** The least of a move since the last `compare` that any model leaves over. Wheels may slip, so a shorter one is explained. */
  unexplained(measured: Point): Point {
    let least = measured;
    for (let lagIndex = 0; lagIndex < LAGS.length; lagIndex++) {
      for (const share of [1, this.sidewaysShare]) {
        const left = subtract(measured, nearestOnSegment(measured, ORIGIN, this.combined(this.moves, lagIndex, share)));
        if (magnitude(left) < magnitude(least)) least = left;
      }
    }
    return least;
  }

  /** Scores the models by how the robot was measured to move since the last call, between poses with this noise. */
  compare(measured: Point | undefined, noise: number): void {
    const blur = LEAST_MOVE + 4 * noise;
    const expected = magnitude(this.combined(this.moves, this.lagIndex, this.sidewaysShare));
    // Wheels that are held would pass for the slowest base. They teach nothing, and start from rest when they come free.
    if (measured && magnitude(measured) > blur) this.score(measured, noise);
    else if (measured && expected > 2 * MODEL_ERROR + 4 * blur) this.velocities.fill(0);
    this.moves.fill(0);
  }

  private score(measured: Point, noise: number): void {
    const { scores } = this;
    const [shares, variance] = [SIDEWAYS_SHARES.length, MODEL_ERROR ** 2 + 4 * noise ** 2];
    for (let model = 0; model < scores.length; model++) {
      const { x, y } = this.combined(this.moves, Math.floor(model / shares), SIDEWAYS_SHARES[model % shares]);
      scores[model] += Math.exp(-((x - measured.x) ** 2 + (y - measured.y) ** 2) / (2 * variance));
    }
    const top = Math.max(...scores);
    scores.forEach((score, model) => (scores[model] = Math.max(score - top, -FURTHEST_BEHIND)));
    // Of the models that noise cannot tell apart, that of the better base is believed: making up for a flaw that is not
    // there overshoots. A lag that is made up for too late costs more, so lags get less of that doubt.
    const doubt = (RULED_OUT / 2) * (1 - MODEL_ERROR ** 2 / variance);
    this.lagIndex = Math.floor(scores.findIndex((score) => score >= -LAG_DOUBT * doubt) / shares);
    const withLag = scores.subarray(this.lagIndex * shares, (this.lagIndex + 1) * shares);
    const best = Math.max(...withLag);
    this.sidewaysShare = SIDEWAYS_SHARES[withLag.findIndex((score) => score >= best - doubt)];
    this.worstLag = LAGS[Math.floor(scores.findLastIndex((score) => score > -RULED_OUT) / shares)];
  }

  private combined(parts: Float64Array, lagIndex: number, sidewaysShare: number): Point {
    const at = WIDTH * lagIndex;
    return { x: parts[at] + sidewaysShare * parts[at + 2], y: parts[at + 1] + sidewaysShare * parts[at + 3] };
  }
}

export const AT_REST: Command = { forward: ORIGIN, sideways: ORIGIN, turn: 0 };

export function split(velocity: Point, yaw: number): Omit<Command, "turn"> {
  const forward = rotate({ x: rotate(velocity, -yaw).x, y: 0 }, yaw);
  return { forward, sideways: subtract(velocity, forward) };
}

/** Wheels lag in the body's frame, so a body that turns takes its velocity round with it, as if so much more were asked. */
const swerve = ({ x, y }: Point, turnRate: number, lag: number): Point => scale({ x: -y, y: x }, turnRate * lag);

/** How much of a step in its command a first-order lag has followed after so many seconds. */
const shareCovered = (seconds: number, lag: number): number => (lag === 0 ? 1 : 1 - Math.exp(-seconds / lag));
