import assert from "node:assert/strict";
import { beadLines } from "../../src/geometry/beadLines.js";
import { distance, type Point } from "../../src/geometry/point.js";
import { assessDriven } from "../../src/mission/assessDriven.js";
import type { MergeJob } from "../../src/mission/record/surveys.js";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import { Mission } from "../../src/mission/mission.js";
import type { Order } from "../../src/model/orders.js";
import { ofEach, type PlanAnswer, type PlanRequest } from "../../src/mission/replanning/planRequest.js";
import { hasEnded, type MissionState } from "../../src/mission/states.js";
import type { Notice } from "../../src/mission/status.js";
import type { Mode, Track, Waypoint } from "../../src/model/route.js";
import type { Site } from "../../src/model/site.js";
import type { StrokeMark } from "../../src/model/strokeOrders.js";
import { aimLegs } from "../../src/planning/aim/aimLegs.js";
import { shareCorners } from "../../src/planning/aim/shareCorners.js";
import { legsAlong } from "../../src/planning/leg.js";
import { tracksOf } from "../../src/planning/legs/time.js";
import { fleetOf } from "../../src/settings/fleet.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { Simulation, type SimulationOptions } from "../../src/sim/simulation.js";
import { smallMission } from "./smallMission.js";

const SOME_PLAN = smallMission().plan;

export const drivingSettings = (given: Partial<Settings> = {}): Settings =>
  makeSettings({ planner: "hcmr", effort: "quick", threads: 1, ...given }, "driving");

/** What any real base has. */
export const REAL_BASE = { sidewaysShare: 0.85, deadBand: 0.02, headingDrift: 0.02, poseRate: 10 };
/** Every flaw that the simulator knows, at the values that the default settings must bear. */
export const MILD_FLAWS = { ...REAL_BASE, motorLag: 0.1, poseJump: 0.06, poseBias: 0.03 };

/** A corner, the mode of the leg that leaves it, and the seconds waited before it does. */
export type Stop = readonly [x: number, y: number, mode?: Mode, wait?: number];

/** Times the stops at the default speeds. */
export function timed(...stops: Stop[]): Waypoint[] {
  const waypoints: Waypoint[] = [];
  for (const [x, y, mode = "explore", wait = 0] of stops) {
    const last = waypoints.at(-1);
    const t = last ? last.t + distance(last, { x, y }) / (last.mode === "fill" ? 0.4 : 1.2) : 0;
    waypoints.push({ x, y, t, mode });
    if (wait > 0) waypoints.push({ x, y, t: t + wait, mode });
  }
  return waypoints;
}

/** An answer that gives path `i` to robot_`i + 1`. Its figures are those of another plan: a mission reads none. */
export function answerWith(...paths: Waypoint[][]): PlanAnswer {
  const robots = paths.map((waypoints, index): Track => ({ name: `robot_${index + 1}`, waypoints }));
  return { plan: { ...SOME_PLAN, robots }, unreachable: [] };
}

/** The same answer, with strokes for the cracks that its fill legs reach. */
export function aimed(answer: PlanAnswer, { site, sealed, settings }: PlanRequest): PlanAnswer {
  const { plan } = answer;
  if (!plan) return answer;
  const lines = beadLines(site.crackPoints, settings.beadWidth, { lines: site.crackLines, sealed });
  const given = plan.robots.map(({ waypoints }) =>
    legsAlong(waypoints).map((leg, at) => ({ ...leg, seconds: (waypoints.at(at + 1)?.t ?? 0) - waypoints[at].t })),
  );
  const scene = { robots: given.map(() => fleetOf(settings)[0]), settings: { ...settings, accelerationLimit: 0 } };
  const legs = shareCorners(given, lines, settings).map((claims, robot) => {
    const claimed = given[robot].map((own, at) => ({
      ...own,
      given: at,
      claims: claims.filter(({ leg }) => leg === at),
    }));
    return aimLegs(claimed, scene.robots[robot], scene.settings).flat();
  });
  const robots = tracksOf({ legs, edges: [] }, scene).map(({ strokes }, robot) => ({ ...plan.robots[robot], strokes }));
  return { ...answer, plan: { ...plan, robots } };
}

export const startsIn = (request: PlanRequest): Point[] | undefined => ofEach(request, ({ start }) => start);

export function runFor(simulation: Simulation, seconds: number, isOver = () => false): Promise<void> {
  const end = simulation.now + seconds;
  return simulation.runUntil(() => simulation.now >= end || isOver());
}

export const runToEnd = (simulation: Simulation): Promise<void> =>
  runFor(simulation, 1000, () => hasEnded(simulation.state));

/** A simulated mission that starts by itself, for a test to step through. */
export class Rehearsal {
  readonly simulation: Simulation;
  private readonly settings: Settings;
  private readonly journal: JournalRecord[] = [];

  constructor(site: Site, starts: readonly Point[], given: Partial<Settings> = {}, options: SimulationOptions = {}) {
    this.settings = drivingSettings({
      robots: starts.length,
      autoStart: true,
      startPoses: starts.flatMap(({ x, y }) => [x, y]),
      ...given,
    });
    const onRecords = (records: readonly JournalRecord[]) => this.journal.push(...records);
    this.simulation = new Simulation(this.settings, { starts, onRecords, ...options });
    this.mission.receiveSurvey(site);
  }

  get mission(): Mission {
    return this.simulation.mission;
  }

  get state(): MissionState {
    return this.simulation.state;
  }

  /** Of the events so far. */
  get kinds(): string[] {
    return (this.mission.history().events ?? []).map(({ kind }) => kind);
  }

  robot = (index: number) => this.mission.status().robots[index];
  body = (index: number) => this.simulation.robots[index];
  wait = (seconds: number) => runFor(this.simulation, seconds);

  async until(holds: () => boolean): Promise<void> {
    await runFor(this.simulation, 500, holds);
    assert(holds(), `That never came about: ${JSON.stringify(this.mission.status())}`);
  }

  /** Kills the planner, and starts another 2 s later. */
  async restart(): Promise<void> {
    this.simulation.crash();
    await this.wait(2);
    this.simulation.restart(structuredClone(this.journal));
    await this.wait(1);
  }

  /** Runs to the end, which must be in this state and break no promise. */
  async finish(state: MissionState): Promise<void> {
    await runToEnd(this.simulation);
    const { site } = this.mission;
    const faults = site && assessDriven(site, this.simulation.tracks(), this.settings, this.mission.history()).faults;
    assert.deepEqual([this.state, faults], [state, []]);
  }
}

/** A mission whose every input the test gives, and whose every output is kept. */
export class MissionBench {
  readonly mission: Mission;
  readonly paths = new Map<string, readonly Waypoint[]>();
  readonly orders = new Map<string, Order>();
  readonly marks = new Map<string, StrokeMark>();
  readonly requests: PlanRequest[] = [];
  readonly merges: MergeJob[] = [];
  readonly notices: Notice[] = [];
  readonly journal: JournalRecord[];
  cancellations = 0;
  isDiskFull = false;
  now = 100;

  constructor(given: Partial<Settings> = {}, earlier: readonly JournalRecord[] = [], { merges = false } = {}) {
    this.journal = [...earlier];
    this.mission = new Mission(
      drivingSettings({ robots: 1, ...given }),
      {
        sendPath: (robot, path) => this.paths.set(robot, path),
        sendStrokeMark: (robot, mark) => this.marks.set(robot, mark),
        sendOrder: (robot, order) => this.orders.set(robot, order),
        requestPlan: (request) => this.requests.push(request),
        requestMerge: merges ? (job) => this.merges.push(job) : undefined,
        notify: (notice) => this.notices.push(notice),
        cancelPlan: () => this.cancellations++,
        record: (records) => {
          if (this.isDiskFull) throw new Error("ENOSPC: no space left on device");
          if (records.some((record) => record.kind === "survey" && record.fresh)) this.journal.length = 0;
          this.journal.push(...records);
        },
      },
      earlier,
    );
  }

  /** A bench whose robots have just set out on these paths. */
  static running(site: Site, paths: Waypoint[][], given: Partial<Settings> = {}): MissionBench {
    const bench = new MissionBench({ robots: paths.length, ...given });
    bench.mission.receiveSurvey(site);
    bench.answer(answerWith(...paths));
    bench.step(...paths.map((path) => path[0]));
    bench.mission.command("start");
    return bench;
  }

  get state() {
    return this.mission.status().state;
  }

  get problem(): string {
    return this.mission.status().problem;
  }

  /** The first robot's. */
  get mode() {
    return this.orders.get("robot_1")?.mode;
  }

  answer(answer: PlanAnswer): void {
    const request = this.requests[this.requests.length - 1];
    this.mission.receivePlan(request.id, aimed(answer, request));
  }

  /** One control period, in which robot_`i + 1` reports place `i`. */
  step(...places: (Point | undefined)[]): void {
    this.now += 0.02;
    places.forEach((place, index) => {
      if (place) this.mission.receivePose(`robot_${index + 1}`, { x: place.x, y: place.y, stamp: this.now }, this.now);
    });
    this.mission.tick(this.now);
  }

  stand(seconds: number, ...places: (Point | undefined)[]): void {
    for (let step = 0; step < seconds / 0.02; step++) this.step(...places);
  }
}

/** A base of a real size, with its wheels. */
export const RIDGEBACK = { bodyRadius: 0.62, wheels: [0.32, 0.28, 0.32, -0.28, -0.32, 0.28, -0.32, -0.28] };

/** The same layout of wheels, for a body of another size. */
export const wheelsFor = ({ bodyRadius }: Pick<Settings, "bodyRadius">): number[] =>
  RIDGEBACK.wheels.map((metres) => (metres * bodyRadius) / RIDGEBACK.bodyRadius);
