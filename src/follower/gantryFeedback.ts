import { add, clamp, distance, lerp, rotate, type Point } from "../geometry/point.js";
import type { NozzleState } from "../model/strokeOrders.js";
import { turnBetween } from "../model/wheels.js";
import { FASTEST_SEALING } from "../motion/nozzle.js";
import { BeadLog } from "./beadLog.js";
import { GantryModel } from "./gantryModel.js";
import { History } from "./history.js";
import type { BodyPose } from "./steadyPose.js";

/** In metres from its aim: a nozzle may go faster, must go more slowly, is there, and must not pour. */
const [CLOSE, BEHIND, THERE, ASTRAY] = [0.004, 0.008, 0.015, 0.025];
/** In metres a second: the first pace and the least. It grows by the third each second, and is cut to that share. */
const [FIRST_PACE, LEAST_PACE, GROWTH, CUT] = [0.6, 0.05, 0.3, 0.8];
/** In seconds: how long a cut takes to show, beyond the gantry's own lag, and how long a valve may take to shut. */
const [CUT_TIME, SHUTTING_TIME] = [0.15, 0.5];
/** A nozzle that is aimed at less than this share of its pace tells nothing of whether that is too fast. */
const TELLING_SHARE = 0.4;

/** Where the nozzle should be at a time, and how far it will then have come with its strokes. */
interface Aim {
  readonly stamp: number;
  readonly offset: Point;
  readonly done: number;
  readonly isOpen: boolean;
}

/** Compares what a gantry tells of itself with its aim. It finds the pace that the gantry can keep, and records the true bead. */
export class GantryFeedback {
  readonly model = new GantryModel();
  readonly bead = new BeadLog();
  latest: NozzleState | undefined;
  /** The most that the nozzle is asked for, over the deck or against the body. */
  pace = FIRST_PACE;
  /** The time of the latest state, if the nozzle was then on its aim. */
  confirmedAt = -Infinity;
  /** How far it has truly come with its strokes. */
  done = 0;
  private error = 0;
  /** When the valve was last shut, or meant to be open. */
  private soundAt = -Infinity;
  private cutAt = -Infinity;
  private hurriedAt = -Infinity;
  private readonly aims = new History<Aim>();
  private readonly bodies = new History<BodyPose & { readonly stamp: number }>();

  constructor(private readonly timeout: number) {}

  /** A gantry that has fallen silent may be anywhere. */
  isAstray(now: number): boolean {
    return this.latest !== undefined && (this.error > ASTRAY || this.isSilent(now));
  }

  isSilent(now: number): boolean {
    return now - (this.latest?.stamp ?? now) > this.timeout;
  }

  /** A valve that does not shut pours on bare deck for as long as the pump runs. */
  get isStuckOpen(): boolean {
    return this.latest?.isOpen === true && this.latest.stamp - this.soundAt > SHUTTING_TIME;
  }

  noteAim(aim: Aim, body: BodyPose, now: number): void {
    this.aims.add(aim);
    this.bodies.add({ ...body, stamp: now });
    if (this.isSilent(now)) this.bead.end();
  }

  /** For when the count of strokes begins anew. */
  countFrom(done: number): void {
    this.done = done;
    this.aims.entries = this.aims.entries.map((aim) => ({ ...aim, done }));
  }

  /** `body` is the pose at `now`. */
  take(state: NozzleState, body: BodyPose, now: number): void {
    const last = this.latest;
    this.latest = state;
    this.bodies.add({ ...body, stamp: now });
    if (last) this.model.observe(last, state);
    if (state.isOpen) this.bead.extend({ ...this.placeOf(state), stamp: state.stamp });
    else this.bead.end();

    const aimed = this.aims.around(state.stamp);
    if (!state.isOpen || !aimed || aimed.before.isOpen) this.soundAt = state.stamp;
    if (!aimed) return;
    const { before, after, share } = aimed;
    this.error = distance(state.offset, lerp(before.offset, after.offset, share));
    this.confirmedAt = this.error <= THERE ? state.stamp : -Infinity;
    if (this.error <= ASTRAY && (state.isOpen || !before.isOpen)) this.done = Math.max(this.done, before.done);
    const speed = distance(before.offset, after.offset) / (after.stamp - before.stamp);
    if (speed > TELLING_SHARE * this.pace) this.hurriedAt = state.stamp;
    this.govern(state.stamp, state.stamp - (last?.stamp ?? state.stamp));
  }

  /** In the map frame. */
  private placeOf({ offset, stamp }: NozzleState): Point {
    const body = this.bodies.around(stamp);
    if (!body) return offset;
    const { before, after, share } = body;
    const yaw = before.yaw + share * turnBetween(before.yaw, after.yaw);
    return add(lerp(before.position, after.position, share), rotate(offset, yaw));
  }

  /** Additive increase and multiplicative decrease: it needs no knowledge of the gantry's top speed or acceleration. */
  private govern(stamp: number, seconds: number): void {
    const answerTime = CUT_TIME + this.model.delay + this.model.lag;
    if (stamp - this.hurriedAt > answerTime || stamp - this.cutAt < answerTime) return;
    if (this.error > BEHIND) [this.pace, this.cutAt] = [CUT * this.pace, stamp];
    else if (this.error < CLOSE) this.pace += GROWTH * seconds;
    this.pace = clamp(this.pace, LEAST_PACE, FASTEST_SEALING);
  }
}
