import { greatestShare } from "../geometry/bisect.js";
import { add, capped, distance, magnitude, ORIGIN, rotate, scale, subtract, type Point } from "../geometry/point.js";
import type { NozzleCommand } from "../model/strokeOrders.js";
import { hasWheels } from "../model/wheels.js";
import { FASTEST_SEALING, nozzleLimits } from "../motion/nozzle.js";
import type { Settings } from "../settings/schema.js";
import { BeadLog } from "./beadLog.js";
import type { NozzleWay } from "./nozzleWay.js";
import type { BodyPose } from "./steadyPose.js";

/** The shares of its limits that the nozzle is asked for. The rest is left to errors of the pose and of timing. */
const [SEAL_SHARE, GANTRY_SHARE] = [0.97, 0.92];
/** The share of its sealing speed by which the nozzle may be shaken, and still keep to the limit. */
const FREE_SHAKE = 0.05;
/** In seconds: the nozzle rests on its place before the valve opens, and waits for the base no longer with it open. */
const [SETTLING_TIME, LONGEST_WAIT] = [0.03, 0.15];
/** In metres: what is left unused of the reach, and by how much a place may lie beyond it and still be sealed. */
const [REACH_SPARE, TOLERATED_MISS] = [0.003, 0.02];
/** In seconds: how much longer it waits for a gantry to tell that it has come there. */
const LONGEST_CONFIRMATION = 0.6;

/** The base at the end of the coming control period, and what the nozzle may do until then. */
export interface Aiming extends BodyPose {
  readonly stamp: number;
  /** The seconds since the last step's `stamp`, and from now until this one's. */
  readonly period: number;
  readonly lead: number;
  /** The metres by which a correction of the pose moves the nozzle over the deck. */
  readonly shake: number;
  readonly along: number;
  readonly mayOpen: boolean;
  /** See `GantryFeedback`. A gantry that tells nothing is trusted: these are then infinite, and true. */
  readonly pace: number;
  readonly confirmedAt: number;
  readonly hasValveOpened: boolean;
}

export const sealingSpeed = (settings: Settings): number =>
  Math.min(SEAL_SHARE * nozzleLimits(settings).overDeck, FASTEST_SEALING);

export const gantrySpeed = (settings: Settings): number => GANTRY_SHARE * nozzleLimits(settings).againstBody;

/** Takes the nozzle along its strokes, each point as soon as it is in reach. It aims from the pose, not from the path. */
export class NozzleAim {
  done = 0;
  isOpen = false;
  /** From the robot's centre, in its own frame, as it will be at the next command. */
  offset = ORIGIN;
  readonly bead = new BeadLog();
  private rate = ORIGIN;
  private overDeck = ORIGIN;
  private way: NozzleWay | undefined;
  /** For how long the nozzle has stood over the deck, open or ready to open. */
  private restedFor: number;

  constructor(private readonly settings: Settings) {
    // A gantry may stand anywhere at first, and needs time to come to the middle.
    this.restedFor = -settings.nozzleRadius / gantrySpeed(settings);
  }

  get hasStrokes(): boolean {
    return this.way !== undefined;
  }

  /** How far along its path the base may drive. */
  get stop(): number {
    return this.way?.stopFor(this.done, this.isOpen) ?? Infinity;
  }

  begin(way: NozzleWay | undefined, done: number): void {
    this.shut();
    this.carryOn(way, done);
  }

  /** For the same strokes on a new path. The valve stays as it is. */
  carryOn(way: NozzleWay | undefined, done: number): void {
    if (done < 1) this.shut();
    [this.way, this.done] = [way, way?.isBetweenStrokes(done) ? Math.floor(done) : done];
  }

  /** The mission's mark is ahead only for a follower that has been restarted. */
  skipTo(done: number): void {
    if (done > this.done) this.begin(this.way, done);
  }

  /** Shuts the valve, to take the stroke up again where it was last laid well. */
  backTo(done: number): void {
    this.begin(this.way, Math.min(done, this.done));
  }

  /** Shuts the valve and leaves the gantry where it is. */
  hold(period: number): NozzleCommand {
    this.shut();
    this.restedFor = Math.min(0, this.restedFor + period);
    return { offset: this.offset, rate: (this.rate = ORIGIN), isOpen: false };
  }

  step(aiming: Aiming): NozzleCommand {
    const { way, offset } = this;
    if (!way) return this.hold(aiming.period);
    const overdue = this.restedFor - (way.isBetweenStrokes(this.done) ? 0 : LONGEST_WAIT);
    if (!aiming.mayOpen || overdue > (this.isConfirmed(aiming) ? 0 : LONGEST_CONFIRMATION)) this.shut();
    if (!this.isOpen) this.approach(way, aiming);
    else this.seal(way, aiming);
    const isOpen = this.isOpen && this.bead.isLaying;
    const { period, lead } = aiming;
    // A step that comes early finds the last move under way, and one that comes late has begun its own already.
    const since = period < lead ? this.rate : scale(subtract(this.offset, offset), 1 / period);
    const now = add(offset, scale(since, period - lead));
    this.rate = scale(subtract(this.offset, now), 1 / lead);
    return { offset: now, rate: this.rate, isOpen };
  }

  private approach(way: NozzleWay, aiming: Aiming): void {
    const { along, position, period } = aiming;
    const isLost = (next = way.next(this.done)) =>
      next && way.hasClosed(this.done, along) && distance(next, position) > this.settings.nozzleRadius;
    while (isLost()) this.done = Math.floor(this.done) + 1;
    const next = way.next(this.done);
    if (!next) return;
    const place = next.begins ? next : way.placeAt(this.done);
    const isDue = aiming.mayOpen && way.hasOpened(this.done, along);
    // Until then the nozzle waits where the place will come into its reach.
    const arm = subtract(place, isDue ? position : way.path.pointAt(Math.max(along, next.along)));
    const arrives = this.moveTo(arm, aiming) && !this.isDragged(arm, aiming);
    this.restedFor = arrives && isDue ? this.restedFor + period : Math.min(0, this.restedFor + period);
    if (this.restedFor <= SETTLING_TIME || !this.isConfirmed(aiming)) return;
    [this.isOpen, this.restedFor] = [true, 0];
    if (next.begins) this.done = Math.floor(this.done) + 1;
  }

  /** Whether the gantry has been on its aim since that came to rest. */
  private isConfirmed({ confirmedAt, stamp }: Aiming): boolean {
    return confirmedAt >= stamp - this.restedFor;
  }

  private seal(way: NozzleWay, aiming: Aiming): void {
    const { position, period, along, stamp } = aiming;
    const full = Math.min(sealingSpeed(this.settings), aiming.pace) * period;
    const metres = aiming.hasValveOpened ? Math.min(full, (1 + FREE_SHAKE) * full - aiming.shake) : 0;
    const doneAfter = (share: number) => way.after(this.done, share * metres, along);
    const armAt = (done: number) => subtract(way.placeAt(done), position);
    const keepsUp = (share: number) =>
      distance(this.offsetFor(armAt(doneAfter(share)), aiming), this.offset) <= this.stride(aiming);
    const [before, done] = [this.done, doneAfter(greatestShare(keepsUp, 6))];
    this.moveTo(armAt(done), aiming);
    if (this.isDragged(armAt(done), aiming)) return this.shut();
    this.done = done;
    this.restedFor = done > before || !aiming.hasValveOpened ? 0 : this.restedFor + period;

    const { x, y } = add(position, rotate(this.offset, aiming.yaw));
    if (distance({ x, y }, way.placeAt(done)) > TOLERATED_MISS) return this.bead.end();
    if (!this.bead.isLaying) this.bead.extend({ ...way.placeAt(before), stamp: stamp - period });
    this.bead.extend({ x, y, stamp }, Math.floor(done) > Math.floor(before));
  }

  /** Returns whether the nozzle gets there in this period. `arm` is in the map frame. */
  private moveTo(arm: Point, aiming: Aiming): boolean {
    const [wanted, stride] = [this.offsetFor(arm, aiming), this.stride(aiming)];
    const arrives = distance(wanted, this.offset) <= stride;
    this.offset = add(this.offset, capped(subtract(wanted, this.offset), stride));
    return arrives;
  }

  /** A nozzle at the end of its reach moves with the base, which may be too fast to seal at. */
  private isDragged(arm: Point, aiming: Aiming): boolean {
    const from = this.overDeck;
    this.overDeck = add(aiming.position, rotate(this.offset, aiming.yaw));
    const isFast = distance(from, this.overDeck) > (1 + FREE_SHAKE) * sealingSpeed(this.settings) * aiming.period;
    return isFast && magnitude(arm) > this.settings.nozzleRadius - REACH_SPARE;
  }

  private offsetFor(arm: Point, { yaw }: Aiming): Point {
    return rotate(capped(arm, this.settings.nozzleRadius - REACH_SPARE), -yaw);
  }

  /** A record without headings shows the body's turning as a move of the nozzle, so that takes up to half of the limit. */
  private stride({ period, yawRate, pace }: Aiming): number {
    const speed = Math.min(gantrySpeed(this.settings), pace);
    const unrecorded = hasWheels(this.settings) ? 0 : Math.abs(yawRate) * this.settings.nozzleRadius;
    return period * Math.max(speed / 2, speed - unrecorded);
  }

  private shut(): void {
    if (!this.isOpen) return;
    this.bead.end();
    [this.isOpen, this.restedFor] = [false, 0];
  }
}
