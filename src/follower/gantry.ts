import { add, distance, rotate } from "../geometry/point.js";
import {
  nextOrderId,
  type NozzleCommand,
  type NozzleState,
  type StrokeMark,
  type StrokeOrder,
  type StrokeReport,
} from "../model/strokeOrders.js";
import type { HeadedPath } from "../motion/headings.js";
import { isNozzleLimited } from "../motion/nozzle.js";
import type { Settings } from "../settings/schema.js";
import { GantryFeedback } from "./gantryFeedback.js";
import { gantrySpeed, NozzleAim } from "./nozzleAim.js";
import { NozzleWay } from "./nozzleWay.js";
import type { SteadyPose } from "./steadyPose.js";
import type { Permission } from "./steering.js";

/** A filling base keeps to this share of the gantry's speed, or the nozzle could not stay on one spot. */
const BASE_SHARE = 0.8;
/** In seconds: the most lost time that one command makes up for. */
const LONGEST_PERIOD = 0.06;
const FAR_OFF = { x: Infinity, y: Infinity };

export interface NamedPath {
  readonly id: number;
  readonly line: HeadedPath;
}

/** The follower's side of sealing: matches strokes to their path, holds the base back for them, and reports. */
export class Gantry {
  feedback: GantryFeedback;
  private readonly aim: NozzleAim;
  private path: NamedPath | undefined;
  private order: StrokeOrder | undefined;
  private mark: StrokeMark = { id: 0, done: 0, stamp: 0 };
  /** The strokes that are being laid. */
  private laid: StrokeOrder | undefined;
  /** Whether they are those of the path. If not, they are kept for the order that follows on from them. */
  private agrees = false;
  private reported = { at: -Infinity, id: 0, isOpen: false };

  constructor(private readonly settings: Settings) {
    this.aim = new NozzleAim(settings);
    this.feedback = new GantryFeedback(settings.poseTimeout);
  }

  /** For when the clock has jumped back. */
  forgetThePast(): void {
    this.feedback = new GantryFeedback(this.settings.poseTimeout);
    this.feedback.countFrom(this.aim.done);
  }

  receivePath(path: NamedPath | undefined): void {
    this.path = path;
    this.match();
  }

  /** Strokes that hold a number that is not finite are not laid. */
  receiveStrokes(order: StrokeOrder): void {
    const isSound = order.points.every(
      ({ x, y, along, begins }, at) => Number.isFinite(x + y + along) && (begins || at > 0),
    );
    this.order = isSound ? order : undefined;
    this.match();
  }

  receiveMark(mark: StrokeMark): void {
    if (mark.done >= 0) this.mark = mark;
    for (const { bead } of [this.aim, this.feedback]) bead.acknowledge(mark.stamp);
    this.match();
  }

  /** Returns why the state is dropped, if it is. A stamp that is unset, or ahead of the clock, is taken for now. */
  receiveState(state: NozzleState, pose: SteadyPose, now: number): string | undefined {
    const { feedback, settings } = this;
    const stamp = Math.min(state.stamp || now, now);
    if (!Number.isFinite(state.offset.x + state.offset.y + state.stamp)) return "it holds a number that is not finite";
    if (now - stamp > settings.poseTimeout) {
      return `it is ${(now - stamp).toFixed(2)} s old; check the link, and that the clocks agree`;
    }
    if (!feedback.latest) feedback.countFrom(this.aim.done);
    if (stamp > (feedback.latest?.stamp ?? -Infinity)) feedback.take({ ...state, stamp }, pose.at(now), now);
    return undefined;
  }

  /** What is left of a permission once the nozzle has had its say. */
  restrict(permission: Permission, along: number): Permission {
    const { aim, settings } = this;
    if (this.feedback.isStuckOpen) return { fills: false, speedLimit: 0, stop: along };
    if (!permission.fills) return permission;
    if (this.laid?.points.length && !this.agrees) return { ...permission, stop: along };
    // Without limits, a robot that has no strokes may be one that seals all within its reach.
    const stop = aim.hasStrokes || !isNozzleLimited(settings) ? aim.stop : along;
    return {
      fills: true,
      speedLimit: Math.min(permission.speedLimit, BASE_SHARE * Math.min(gantrySpeed(settings), this.pace)),
      stop: Math.min(permission.stop, stop),
    };
  }

  /** With no `along`, the robot may not move, and nor does its nozzle. */
  step(pose: SteadyPose, now: number, lastPeriod: number, along: number | undefined, mayOpen: boolean): NozzleCommand {
    const period = Math.min(lastPeriod, LONGEST_PERIOD);
    const shake = pose.advance(period);
    const { aim, feedback, settings, pace } = this;
    // Steps come unevenly. Each aims one nominal period ahead, and moves on by the time that has truly passed.
    const lead = 1 / settings.controlRate;
    const stamp = now + lead + feedback.model.delay;
    if (aim.isOpen && feedback.isAstray(now)) {
      aim.backTo(feedback.done);
      feedback.countFrom(aim.done);
    }
    const wanted =
      along === undefined || !this.agrees
        ? aim.hold(period)
        : aim.step({
            ...pose.at(stamp),
            ...{ stamp, period, lead, shake, along, pace },
            mayOpen: mayOpen && pose.isCalm(now) && !feedback.isSilent(now),
            confirmedAt: feedback.latest ? feedback.confirmedAt : Infinity,
            hasValveOpened: feedback.latest?.isOpen ?? true,
          });
    if (!feedback.latest) return wanted;
    feedback.noteAim({ stamp, offset: aim.offset, done: aim.done, isOpen: wanted.isOpen }, pose.at(now), now);
    return feedback.model.commandFor(wanted, settings.nozzleRadius, now);
  }

  /** Shuts the valve between two steps. */
  hold(): NozzleCommand {
    return this.aim.hold(0);
  }

  /** A report, if one is due: as a heartbeat, and at once when a stroke ends. */
  report(pose: SteadyPose, now: number): StrokeReport | undefined {
    const [id, { reported, aim, feedback }] = [this.laid?.id ?? 0, this];
    const { isOpen, offset } = feedback.latest ?? aim;
    const { done, bead } = feedback.latest ? feedback : aim;
    const isNews = id !== reported.id || (reported.isOpen && !isOpen);
    this.reported.isOpen = isOpen;
    if (!isNews && Math.abs(now - reported.at) < this.settings.heartbeatPeriod - 1e-6) return undefined;
    this.reported = { at: now, id, isOpen };
    const { position, yaw } = pose.at(now);
    return { id, done, isOpen, bead: bead.points, nozzle: add(position, rotate(offset, yaw)) };
  }

  private get pace(): number {
    return this.feedback.latest ? this.feedback.pace : Infinity;
  }

  /** The path, its strokes and the mark come in any order. Sealing begins once all three agree. */
  private match(): void {
    const { path, order, mark, aim, laid } = this;
    this.agrees = order !== undefined && order.pathId === path?.id && order.id === mark.id;
    if (!path || !order || !this.agrees) return;
    const done = Math.min(mark.done, order.points.length);
    this.laid = order;
    // The same order comes again when its points have been moved onto their cracks.
    if (order.id === laid?.id && order !== laid && order.points.length === laid.points.length) {
      aim.carryOn(new NozzleWay(order.points, path.line, this.settings), aim.done);
    }
    if (order.id === laid?.id && done <= aim.done) return;
    if (order.id !== laid?.id) {
      const way = new NozzleWay(order.points, path.line, this.settings);
      const carried = laid && doneIn(order, laid, aim.done);
      if (carried === undefined) aim.begin(way, done);
      else aim.carryOn(way, carried);
    }
    aim.skipTo(done);
    this.feedback.countFrom(aim.done);
  }
}

/** For an order that follows on from the last: how many of its points the nozzle has passed as part of that one. */
function doneIn({ id, points }: StrokeOrder, last: StrokeOrder, done: number): number | undefined {
  if (id !== nextOrderId(last.id) || points.length === 0) return undefined;
  const first = last.points.findLastIndex((point, at) => at <= done && distance(point, points[0]) === 0);
  if (first < 0) return undefined;
  const parts = points.findIndex((point, at) => distance(point, last.points.at(first + at) ?? FAR_OFF) > 0);
  return Math.min(done - first, parts < 0 ? points.length : parts);
}
