import { add, capped, lerp, ORIGIN, subtract, type Point } from "../geometry/point.js";
import type { Pose } from "../model/orders.js";
import { PoseFeed } from "../motion/poseFeed.js";
import { Smoother } from "../motion/smoother.js";
import { AT_REST, BaseModel, split, type Command, type Rates } from "./baseModel.js";

/** The base's model is scored on moves of at least this many seconds: shorter ones drown in the poses' noise. */
const MOVE_TIME = 0.19;
/** In metres. Steering after more noise than this would use up the acceleration that braking needs. */
const WANTED_ERROR = 0.0015;
/** In seconds. */
const DRIFT_MEMORY = 0.1;

/**
 * Where a robot is now and how fast it moves, from poses that are noisy, seldom and late. The base's model carries the
 * estimate from one pose to the next and on to the present, so smoothing adds no lag.
 */
export class DeadReckoning {
  readonly base = new BaseModel();
  readonly feed: PoseFeed;
  /** What is left of the latest pose's yaw, once the turns that were commanded are taken off. */
  ownYaw = 0;
  /** By how much the latest pose moved the estimate. */
  correction = ORIGIN;
  /** The mean of how far the last few poses lay from where they were expected, and the most that noise explains. */
  drift = { mean: ORIGIN, bound: 0 };
  /** Of the move that the latest pose ended, if it ended one: the part that no command explains. */
  unexplained: Point | undefined;
  /** The time that `base` and `place` have reached, and the commands in force from then on, oldest first. */
  private time: number | undefined;
  private readonly commands: (Command & { readonly from: number })[] = [{ ...AT_REST, from: -Infinity }];
  private place: Point | undefined;
  private turned = 0;
  private moveStart: { readonly pose: Point; readonly time: number } | undefined;

  constructor(private readonly timeout: number) {
    this.feed = new PoseFeed(timeout, new Smoother(WANTED_ERROR));
  }

  /** Notes the velocity, in the map frame, and the rate that a robot which faces `yaw` is told to take from now on. */
  command(velocity: Point, turn: number, yaw: number, now: number): void {
    this.commands.push({ ...split(velocity, yaw), turn, from: now });
    // No pose that is older will be taken.
    this.advanceTo(now - this.timeout);
  }

  /** Returns why the pose is dropped, if it is. A base that is halted has its brakes on, and teaches nothing. */
  correct(pose: Pose, now: number, isHalted: boolean): string | undefined {
    this.unexplained = undefined;
    const flaw = this.feed.accept(pose, now);
    if (flaw) return flaw;
    const { measuredAt: time, smoother } = this.feed;
    this.advanceTo(time);
    this.place = this.corrected(this.place ?? pose, pose);
    this.ownYaw = (pose.yaw ?? 0) - this.turned;
    if (this.moveStart && time - this.moveStart.time < MOVE_TIME) return undefined;
    const move = this.moveStart && subtract(pose, this.moveStart.pose);
    this.unexplained = move && this.base.unexplained(move);
    this.base.compare(isHalted ? undefined : move, smoother.noise);
    this.moveStart = { pose, time };
    return undefined;
  }

  /** There is no position before the first pose. `turned` is the sum of all turns that were commanded. */
  estimate(now: number): Rates & { position: Point | undefined; turned: number } {
    let [rates, moved, turned]: [Rates, Point, number] = [this.base, ORIGIN, this.turned];
    this.forEachCommandUntil(now, (command, seconds) => {
      const answer = this.base.answer(rates, command, seconds);
      [rates, moved, turned] = [answer, add(moved, answer.move), turned + answer.turned];
    });
    const { velocity, turnRate } = rates;
    return { position: this.place && add(this.place, moved), velocity, turnRate, turned };
  }

  /** Poses that keep falling to one side show wheels that slip or stall, long before any one of them is believed. */
  private corrected(expected: Point, pose: Point): Point {
    const { smoother } = this.feed;
    const gain = Math.min(1, smoother.interval / DRIFT_MEMORY);
    const bound = smoother.leash * Math.sqrt(gain / (2 - gain));
    const mean = lerp(capped(this.drift.mean, bound), subtract(pose, expected), gain);
    const place = smoother.smoothPoint(add(expected, subtract(mean, capped(mean, bound))), pose);
    [this.drift, this.correction] = [{ mean, bound }, subtract(place, expected)];
    return place;
  }

  private advanceTo(time: number): void {
    if (time <= (this.time ??= time)) return;
    ({ position: this.place, turned: this.turned } = this.estimate(time));
    this.forEachCommandUntil(time, (command, seconds) => this.base.advance(command, seconds));
    this.time = time;
    while (this.commands.length > 1 && this.commands[1].from <= time) this.commands.shift();
  }

  private forEachCommandUntil(end: number, apply: (command: Command, seconds: number) => void): void {
    this.commands.forEach((command, index) => {
      const seconds = Math.min(end, this.commands[index + 1]?.from ?? end) - Math.max(command.from, this.time ?? end);
      if (seconds > 0) apply(command, seconds);
    });
  }
}
