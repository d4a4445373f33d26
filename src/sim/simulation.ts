import { add, rotate, type Point } from "../geometry/point.js";
import { answerPlanRequest } from "../mission/replanning/answerPlanRequest.js";
import { PathFollower } from "../follower/pathFollower.js";
import type { MissionHost } from "../mission/host.js";
import type { JournalRecord } from "../mission/record/journal.js";
import { Mission } from "../mission/mission.js";
import { IDLE_ORDER } from "../model/orders.js";
import type { PlanAnswer, PlanRequest } from "../mission/replanning/planRequest.js";
import type { MissionState } from "../mission/states.js";
import type { Notice } from "../mission/status.js";
import type { Plan } from "../model/plan.js";
import type { Track, Waypoint } from "../model/route.js";
import type { StopKind } from "../model/stops.js";
import type { StrokeOrder } from "../model/strokeOrders.js";
import { fleetOf, type Robot } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { SimulatedRobot, type Deck } from "./simulatedRobot.js";

/** The control period, in seconds. */
export const STEP = 0.02;
/** An answer that has not counted its work takes this many simulated seconds. */
const USUAL_WORK = 1;
/** The depot's attendant looks at the fleet's status as often as a node publishes it. */
const STEPS_TO_ATTEND = 10;

export interface SimulationOptions extends Deck {
  /** Where the robots stand, in the fleet's order. Without these, each is put where its first path begins. */
  readonly starts?: readonly Point[];
  /** The robots heed only the mode of their orders, as a third party's may. */
  readonly modeOnly?: boolean;
  /** Robots that get only their first path, as if the later ones were lost. */
  readonly deaf?: readonly string[];
  readonly answer?: (request: PlanRequest) => Promise<PlanAnswer>;
  readonly onNotice?: (notice: Notice, t: number) => void;
  readonly onRecords?: (records: readonly JournalRecord[]) => void;
}

interface RobotRig {
  readonly follower: PathFollower;
  body?: SimulatedRobot;
  path: readonly Waypoint[];
}

/** A mission, its followers and their robots in one process, on a simulated clock. */
export class Simulation {
  mission: Mission;
  state: MissionState = "waiting";
  readonly plans: Plan[] = [];
  /** What the latest request that failed threw. */
  failure: unknown;
  private steps = 0;
  private readonly rigs: ReadonlyMap<string, RobotRig>;
  /** Messages on their way, earliest first. */
  private readonly inFlight: { readonly due: number; readonly deliver: () => void }[] = [];
  private asked: PlanRequest | undefined;
  /** The answer comes after the time that its counted work takes, not the machine's, so that a run can be repeated. */
  private reply: { readonly due: number; readonly deliver: () => void } | undefined;
  private isDown = false;
  private readonly settings: Settings;

  constructor(
    given: Settings,
    private readonly options: SimulationOptions = {},
  ) {
    // A robot that is put where its path begins is off the deck until then.
    const offDeck = fleetOf(given).flatMap(({ name }, index) => (options.starts?.[index] ? [] : name));
    const settings = (this.settings = { ...given, offDeck });
    const rigOf = (robot: Robot, start?: Point): RobotRig => ({
      follower: new PathFollower(settings, robot),
      body: start && new SimulatedRobot(robot.name, start, settings, options),
      path: [],
    });
    this.rigs = new Map(fleetOf(settings).map((robot, index) => [robot.name, rigOf(robot, options.starts?.[index])]));
    this.mission = new Mission(settings, this.host());
    this.mission.tick(0);
  }

  get now(): number {
    return this.steps * STEP;
  }

  get robots(): SimulatedRobot[] {
    return [...this.rigs.values()].flatMap(({ body }) => body ?? []);
  }

  /** Whether no robot will work again unless someone acts. */
  get isFleetLost(): boolean {
    const out = this.mission.status().robots.filter(({ condition }) => ["withdrawn", "kept_out"].includes(condition));
    const isLost = ({ name, hasFailed }: SimulatedRobot) => hasFailed || out.some((robot) => robot.name === name);
    return this.robots.length > 0 && this.robots.every(isLost);
  }

  /** The true tracks, in the fleet's order. */
  tracks(): Track[] {
    return [...this.rigs].map(([name, { body }]) => body?.track() ?? { name, waypoints: [] });
  }

  /** One message on a robot's stop topic. */
  signal(name: string, kind: StopKind, isRaised: boolean): void {
    const rig = this.rigs.get(name);
    rig?.follower.receiveStop(kind, isRaised, this.now);
    if (rig?.body?.linked) this.tell((mission) => mission.receiveStop(name, kind, isRaised, this.now));
  }

  /** Kills the mission's host without warning. The robots go on as they would. */
  crash(): void {
    this.isDown = true;
    this.asked = this.reply = undefined;
  }

  restart(journal: readonly JournalRecord[]): void {
    this.isDown = false;
    this.mission = new Mission(this.settings, this.host(), journal);
    this.state = this.mission.status().state;
  }

  runFor(seconds: number, isCut = () => false): Promise<void> {
    const end = this.now + seconds;
    return this.runUntil(() => this.now >= end || isCut());
  }

  /** Runs until `isOver` says so. It is asked before each step. */
  async runUntil(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      const { asked, reply } = this;
      if (asked) await this.answer(asked);
      else if (reply && reply.due <= this.now) {
        this.reply = undefined;
        reply.deliver();
      } else this.step();
    }
  }

  private step(): void {
    this.steps++;
    const { now } = this;
    for (const [name, { body, follower }] of this.rigs) {
      body?.advance(now);
      if (!body || body.hasFailed) continue;
      if (body.isHalted !== undefined) this.signal(name, "protective_stop", body.isHalted);
      const [pose, nozzle] = [body.localise(now), body.gantry.stateAt(now)];
      if (pose) follower.receivePose(pose, now);
      if (nozzle) follower.receiveNozzleState(nozzle, now);
      if (!pose || !body.linked) continue;
      this.tell((mission) => mission.receivePose(name, pose, this.now));
      const lines = body.detect(now)?.map((line) => line.map((point) => add(pose, rotate(point, pose.yaw ?? 0))));
      if (lines) this.tell((mission) => mission.receiveDetections(name, () => lines, this.now));
      const { litres, charge } = body.supplies.report(now);
      if (litres !== undefined) this.tell((mission) => mission.receiveSealant(name, litres, this.now));
      if (charge !== undefined) this.tell((mission) => mission.receiveCharge(name, charge, this.now));
    }
    if (this.steps % STEPS_TO_ATTEND === 0 && this.settings.tankVolume + this.settings.batteryLife > 0) {
      for (const { name, condition } of this.mission.status().robots)
        this.rigs.get(name)?.body?.supplies.attend(condition, now);
    }
    this.deliver();
    if (!this.isDown) this.mission.tick(now);
    this.deliver();
    for (const [name, { body, follower, path }] of this.rigs) {
      if (!body || body.hasFailed) continue;
      const { velocity, turn, nozzleOpen, gantry } = follower.step(now);
      const travelMode = path.at(follower.leg)?.mode === "transit" ? "transit" : "explore";
      body.command(velocity, nozzleOpen ? "fill" : travelMode, turn);
      if (this.options.modeOnly) continue;
      body.gantry.receive(gantry);
      const status = follower.status(now);
      if (status && body.linked) this.tell((mission) => mission.receiveFollowerStatus(name, status, this.now));
      const report = follower.report(now);
      if (report && body.linked) this.tell((mission) => mission.receiveStrokeReport(name, report, this.now));
    }
  }

  private async answer(request: PlanRequest): Promise<void> {
    this.asked = undefined;
    const replyAfter = (seconds: number, deliver: () => void) =>
      (this.reply = { due: this.now + (this.plans.length > 0 ? seconds : 0), deliver });
    try {
      const answer = await (this.options.answer ?? answerPlanRequest)(request);
      replyAfter(answer.workS ?? USUAL_WORK, () => this.mission.receivePlan(request.id, answer));
    } catch (error) {
      this.failure = error;
      const message = error instanceof Error ? error.message : String(error);
      replyAfter(USUAL_WORK, () => this.mission.planFailed(request.id, message));
    }
  }

  private tell(deliver: (mission: Mission) => void): void {
    this.post(() => !this.isDown && deliver(this.mission));
  }

  private post(deliver: () => void): void {
    this.inFlight.push({ due: this.now + this.settings.latency - STEP / 2, deliver });
  }

  private deliver(): void {
    while (this.inFlight.length > 0 && this.inFlight[0].due <= this.now) this.inFlight.shift()?.deliver();
  }

  private host(): MissionHost {
    return {
      // Paths and marks are latched: one reaches its robot even across a lost link.
      sendPath: (name, path, strokes) => this.post(() => this.takePath(name, path, strokes)),
      sendStrokes: (name, strokes) =>
        this.post(() => !this.options.modeOnly && this.rigs.get(name)?.follower.gantry.receiveStrokes(strokes)),
      sendStrokeMark: (name, mark) => this.post(() => this.rigs.get(name)?.follower.gantry.receiveMark(mark)),
      sendOrder: (name, order) => {
        const rig = this.rigs.get(name);
        const heeded = this.options.modeOnly ? { ...IDLE_ORDER, mode: order.mode } : order;
        if (rig?.body?.linked) this.post(() => rig.follower.receiveOrder(heeded, this.now));
      },
      requestPlan: (request) => (this.asked = request),
      notify: (notice) => this.options.onNotice?.(notice, this.now),
      cancelPlan: () => (this.asked = this.reply = undefined),
      record: (records) => this.options.onRecords?.(records),
      planAdopted: (plan) => this.plans.push(plan),
      stateChanged: (state) => (this.state = state),
    };
  }

  private takePath(name: string, path: readonly Waypoint[], strokes: StrokeOrder): void {
    const rig = this.rigs.get(name);
    if (!rig || (rig.path.length > 0 && this.options.deaf?.includes(name))) return;
    rig.path = path;
    rig.follower.receivePath(path);
    if (!this.options.modeOnly) rig.follower.gantry.receiveStrokes(strokes);
    if (path.length > 0) rig.body ??= new SimulatedRobot(name, path[0], this.settings, this.options);
  }
}
