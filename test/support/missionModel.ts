// A model of all that a mission's world may do to it, and of what must hold whatever that is.
import assert from "node:assert/strict";
import fc from "fast-check";
import { union } from "../../src/geometry/clipping.js";
import { ORIGIN, type Point } from "../../src/geometry/point.js";
import { distanceToPolyline, type Polyline } from "../../src/geometry/polyline.js";
import { polygonOf, type Region } from "../../src/geometry/region.js";
import { RegionIndex } from "../../src/geometry/regionIndex.js";
import { STILL } from "../../src/geometry/rigidMotion.js";
import { Mission } from "../../src/mission/mission.js";
import type { JournalRecord } from "../../src/mission/record/journal.js";
import { mergeSurveys, type MergeJob } from "../../src/mission/record/surveys.js";
import { isCommitted, type PlanRequest } from "../../src/mission/replanning/planRequest.js";
import { COMMANDS, type Command } from "../../src/mission/states.js";
import { IDLE_ORDER, type Order } from "../../src/model/orders.js";
import type { Waypoint } from "../../src/model/route.js";
import { STOP_KINDS, type StopKind } from "../../src/model/stops.js";
import { blindDistance } from "../../src/motion/braking.js";
import { MeasuredPath } from "../../src/motion/measuredPath.js";
import type { Settings } from "../../src/settings/schema.js";
import { aimed, answerWith, drivingSettings, startsIn, timed } from "./missions.js";
import { box, line, siteOf } from "./sites.js";

const TICK = 0.25;
const TIMEOUTS = { silentTimeout: 1, stuckTimeout: 3, rejoinDelay: 4, heartbeatPeriod: TICK };
/** A fleet that stands for longer than this many seconds must say why. */
const PATIENCE = TIMEOUTS.stuckTimeout + 6;
/** Each robot keeps to a lane of its own, at this y. */
const LANES = [1, 3, 5];
const OFF_DECK_X = -5;
const DECK = box(0, 0, 60, 6);
const crackIn = (y: number, x: number) => line(x, y, x + 0.1, y);

const SURVEYS = {
  plain: siteOf({ decks: [DECK], cracks: LANES.map((y) => crackIn(y, 3)) }),
  cracked: siteOf({ decks: [DECK], cracks: [crackIn(1, 5)] }),
  crackedMore: siteOf({ decks: [DECK], cracks: [crackIn(3, 5)] }),
  holed: siteOf({ decks: [DECK], obstacles: [box(-1, 4, 61, 5.5)] }),
  wider: siteOf({ decks: [box(0, 0, 70, 9)], cracks: [crackIn(8, 9)] }),
  nextTile: siteOf({ decks: [box(100, 0, 120, 6)], cracks: [crackIn(1, 105)] }),
};
/** How the planner answers: with more work, at once or late; with none left; with an error; or never. */
const PLANNERS = ["prompt", "late", "finishing", "failing", "hung"] as const;
const MISHAPS = ["silence", "stall", "carry off", "move", "wild pose"] as const;

/** What a robot's detector shows from then on: nothing, a crack beside the robot, or numbers that are not finite. */
const SIGHTS = ["bare deck", "a crack", "a crack", "nonsense"] as const;

const ROBOT_COMMANDS = ["hold", "release", "release", "go_home", "withdraw", "rejoin", "serviced"] as const;
/** Where ground is taken away: across the deck and in one lane, ahead of the robots; on top of one; or nowhere. */
const BARRIERS = { across: box(3.3, -1, 4, 7), lane: box(4.2, 0.5, 5, 1.5), onRobot: box(1, 2.5, 3, 3.5), none: [] };
const LAYERS = ["keep-out", "other keep-out", "mask", "map"] as const;

const keysOf = <Table extends object>(table: Table) => Object.keys(table) as (keyof Table)[];
const robot = fc.nat(LANES.length - 1);
const of = <Kind extends string, Value>(kind: Kind, value: fc.Arbitrary<Value>) =>
  fc.record({ kind: fc.constant(kind), value });
const steps = fc.array(
  fc.oneof(
    { weight: 9, arbitrary: of("wait", fc.constantFrom<number[]>(0.25, 0.75, 0.75, 1.5, 1.5, 3, 10)) },
    { weight: 5, arbitrary: of("command", fc.constantFrom(...COMMANDS, "start", "start", "start")) },
    { weight: 2, arbitrary: of("stop", fc.tuple(robot, fc.constantFrom(...STOP_KINDS), fc.boolean())) },
    { weight: 2, arbitrary: of("robot", fc.tuple(robot, fc.constantFrom(...ROBOT_COMMANDS))) },
    { weight: 2, arbitrary: of("layer", fc.tuple(fc.constantFrom(...LAYERS), fc.constantFrom(...keysOf(BARRIERS)))) },
    { weight: 3, arbitrary: of("survey", fc.constantFrom(...keysOf(SURVEYS), "plain")) },
    { weight: 3, arbitrary: of("mishap", fc.tuple(robot, fc.constantFrom(...MISHAPS))) },
    { weight: 2, arbitrary: of("planner", fc.constantFrom(...PLANNERS, "prompt")) },
    { weight: 2, arbitrary: of("sight", fc.tuple(robot, fc.constantFrom(...SIGHTS))) },
    of("active", fc.constantFrom(false, true, true)),
    of("old answer", fc.nat(3)),
    of("clock jump", fc.constantFrom(-50, -0.3, 2, 1000)),
    of("disk", fc.constantFrom("full" as const, "free" as const)),
    { weight: 2, arbitrary: of("restart", fc.constantFrom("crash" as const, "shutdown" as const)) },
  ),
  { maxLength: 50, size: "max" },
);

type Step = (typeof steps extends fc.Arbitrary<infer Steps extends unknown[]> ? Steps : never)[number];

/** How the last robot begins: heard like the others, or silent, with its place or its absence given or not. */
const BEGINNINGS = {
  heard: {},
  unknown: {},
  placed: { startPoses: LANES.flatMap((y) => [2, y]) },
  offDeck: { offDeck: ["robot_3"] },
} satisfies Record<string, Partial<Settings>>;

interface Body {
  readonly name: string;
  place: Point;
  /** The last place that any run of the mission was told. */
  known?: Point;
  isSilent: boolean;
  isStalled: boolean;
  /** Absent for a robot with no detector. */
  sight?: Polyline[];
  path?: MeasuredPath;
  along: number;
  order: Order;
  /** The stops that are raised, and all that is to keep it standing. No run of the mission is told of them twice. */
  readonly raised: Set<StopKind>;
  readonly restraints: Set<StopKind | "hold" | "withdraw">;
}

/** How often the sequences came to the situations that the checks are about. */
export interface Tally {
  drivingTicks: number;
  drivingPastWrecks: number;
  explainedStandstills: number;
  restartsWithWork: number;
  restartsWithSightings: number;
  handoversUnderWay: number;
  drivingPastStopped: number;
  drivingNearBarriers: number;
  restartsWithRestraints: number;
  restartsWithBarriers: number;
}

class World {
  private mission: Mission;
  private readonly bodies: Body[];
  private readonly journal: JournalRecord[] = [];
  private readonly requests: PlanRequest[] = [];
  private pending: { readonly request: PlanRequest; readonly since: number } | undefined;
  private adopted: PlanRequest | undefined;
  private planner: (typeof PLANNERS)[number] = "prompt";
  private merge: MergeJob | undefined;
  private readonly layers = new Map<(typeof LAYERS)[number], Region>();
  private barriers = new RegionIndex([]);
  private isDiskFull = false;
  /** Whether the operator's last word lets robots move. */
  private isStarted: boolean;
  private clock = 1000;
  private seconds = 0;
  private standsSince = 0;
  private progress = 0;

  constructor(
    private readonly settings: Settings,
    beginning: keyof typeof BEGINNINGS,
    hasDetector: boolean,
    private readonly tally: Tally,
  ) {
    this.isStarted = settings.autoStart;
    this.bodies = LANES.map((y, index) => {
      const isLast = index === LANES.length - 1;
      const place = { x: isLast && beginning === "offDeck" ? OFF_DECK_X : 2, y };
      const known = beginning === "placed" ? place : undefined;
      const isSilent = isLast && beginning !== "heard";
      const sight = index === 0 ? [crackIn(y + 0.2, 3.4)] : undefined;
      return {
        name: `robot_${index + 1}`,
        place,
        known,
        sight: hasDetector ? sight : undefined,
        isSilent,
        isStalled: false,
        along: 0,
        order: IDLE_ORDER,
        raised: new Set(),
        restraints: new Set(),
      };
    });
    this.mission = this.newMission();
  }

  take(step: Step): void {
    if (step.kind === "wait") for (let waited = 0; waited < step.value; waited += TICK) this.tick();
    else if (step.kind === "command") this.command(step.value);
    else if (step.kind === "active") this.mission.setActive(step.value);
    else if (step.kind === "survey") this.mission.receiveSurvey(SURVEYS[step.value]);
    else if (step.kind === "mishap") this.befall(this.bodies[step.value[0]], step.value[1]);
    else if (step.kind === "sight") this.show(this.bodies[step.value[0]], step.value[1]);
    else if (step.kind === "stop") this.signal(this.bodies[step.value[0]], step.value[1], step.value[2]);
    else if (step.kind === "robot") this.commandRobot(this.bodies[step.value[0]], step.value[1]);
    else if (step.kind === "layer") this.lay(step.value[0], BARRIERS[step.value[1]]);
    else if (step.kind === "planner") this.planner = step.value;
    else if (step.kind === "clock jump") this.clock += step.value;
    else if (step.kind === "disk") this.isDiskFull = step.value === "full";
    else if (step.kind === "restart") this.restart(step.value);
    else {
      const old = this.requests.at(-1 - step.value);
      if (old && old !== this.pending?.request) this.mission.receivePlan(old.id, planFor(old));
    }
    this.checkOrders();
    this.checkProgress();
  }

  /** Whatever has happened, an operator whose robots, planner and disk work again can see the mission to its end. */
  checkRecovery(): void {
    [this.planner, this.isDiskFull] = ["finishing", false];
    this.mission.setActive(true);
    for (const body of this.bodies) {
      Object.assign(body, {
        isSilent: false,
        isStalled: false,
        place: { x: Math.max(2, body.place.x), y: body.place.y },
      });
    }
    for (const layer of LAYERS) this.lay(layer, []);
    for (const body of this.bodies) {
      for (const kind of STOP_KINDS) this.signal(body, kind, false);
      for (const command of ["release", "rejoin"] as const) this.commandRobot(body, command);
    }
    this.take({ kind: "wait", value: 1 });
    this.mission.receiveSurvey(SURVEYS.plain);
    for (const deadline = this.seconds + 40; this.mission.status().state !== "complete";) {
      if (this.mission.status().state !== "running") this.command("start");
      this.take({ kind: "wait", value: 1 });
      assert(this.seconds < deadline, `No command frees the mission: ${JSON.stringify(this.mission.status())}`);
    }
  }

  private command(command: Command): void {
    const { success } = this.mission.command(command);
    assert(success || (command !== "pause" && command !== "abort"), `${command} is refused.`);
    if (success && command === "reset") this.progress = 0;
    else if (success && command === "go_home") this.isStarted = this.mission.status().state === "running";
    else if (success && command !== "replan") this.isStarted = command === "start" || command === "resume";
  }

  private signal({ name, raised, restraints }: Body, kind: StopKind, isRaised: boolean): void {
    if (isRaised) for (const set of [raised, restraints]) set.add(kind);
    else raised.delete(kind);
    if (!isRaised && kind === "protective_stop") restraints.delete(kind);
    this.mission.receiveStop(name, kind, isRaised, this.clock);
  }

  private commandRobot(body: Body, command: (typeof ROBOT_COMMANDS)[number]): void {
    const { name, raised, restraints } = body;
    // The operator's word counts for a stop that has not been heard since a restart, so here each is heard first.
    if (command === "release") for (const kind of raised) this.signal(body, kind, true);
    const { success } = this.mission.commandRobot(name, command, 2);
    if (command === "release") assert.equal(success, !raised.has("emergency_stop"));
    if (command === "hold" || command === "withdraw") restraints.add(command);
    if (command === "withdraw") this.progress = 0;
    if (command === "rejoin") restraints.delete("withdraw");
    if (command === "release" && success)
      for (const each of ["hold", "emergency_stop"] as const) restraints.delete(each);
  }

  private lay(layer: (typeof LAYERS)[number], outline: Polyline): void {
    const region = outline.length > 0 ? [polygonOf(outline)] : [];
    this.barriers = new RegionIndex(union(...this.layers.set(layer, region).values()));
    if (layer === "mask") this.mission.receiveMask(region);
    else
      assert((layer === "map" ? this.mission.receiveObstacles(region) : this.mission.keepOut(layer, outline)).success);
  }

  /** These robots stop dead, so they can stop for any barrier. */
  private checkMove({ name, place }: Body, to: Point): void {
    // The model's planner also gives paths to robots that are not on the deck.
    const gap = this.isOnDeck(place) ? this.barriers.distanceTo(to) : Infinity;
    if (gap < 2) this.tally.drivingNearBarriers++;
    assert(
      gap >= this.settings.bodyRadius,
      `${name} drives from x = ${place.x} to ${to.x}, into a keep-out or obstacle.`,
    );
  }

  private befall(body: Body, mishap: (typeof MISHAPS)[number]): void {
    if (mishap === "silence") body.isSilent = !body.isSilent;
    else if (mishap === "stall") body.isStalled = !body.isStalled;
    else if (mishap === "wild pose") this.report(body, { x: body.place.x + 7, y: body.place.y });
    else Object.assign(body, { path: undefined, place: { x: mishap === "move" ? 9 : OFF_DECK_X, y: body.place.y } });
    if (mishap === "wild pose") this.mission.tick(this.clock);
  }

  private show(body: Body, sight: (typeof SIGHTS)[number]): void {
    const { x, y } = body.place;
    body.sight = sight === "bare deck" ? [] : [crackIn(y + 0.2, sight === "a crack" ? x + 0.8 : NaN)];
  }

  private tick(): void {
    this.clock += TICK;
    this.seconds += TICK;
    for (const body of this.bodies) {
      const { order, path } = body;
      if (path && order.mode !== "idle" && !body.isStalled && !body.isSilent) {
        const along = Math.max(body.along, Math.min(order.permittedDistance, body.along + order.speedLimit * TICK));
        if (along > body.along) {
          this.standsSince = this.seconds;
          this.checkMove(body, path.pointAt(along));
        }
        [body.along, body.place] = [along, path.pointAt(along)];
      }
      if (body.isSilent) continue;
      this.report(body, body.place);
      const { sight } = body;
      if (sight) this.mission.receiveDetections(body.name, () => sight, this.clock);
    }
    this.mission.tick(this.clock);
    this.answer();
    this.checkOrders();
    this.checkStandstill();
  }

  private report(body: Body, place: Point): void {
    this.mission.receivePose(body.name, { ...place, stamp: this.clock }, this.clock);
    body.known = place;
  }

  private answer(): void {
    const { merge } = this;
    this.merge = undefined;
    if (merge) this.mission.receiveMerge(merge.id, mergeSurveys(merge));
    const { pending, planner } = this;
    if (!pending || planner === "hung" || (planner === "late" && this.seconds < pending.since + 2)) return;
    const { request } = pending;
    this.pending = undefined;
    if (planner === "failing") return this.mission.planFailed(request.id, "No plan.");
    this.adopted = request;
    if (isCommitted(request)) this.tally.handoversUnderWay++;
    const isFinished = planner === "finishing" && request.swaths.length > 0 && !isCommitted(request);
    // A sound planner takes the survey's word in the end, whatever robots have seen.
    const place = planner === "finishing" ? ({ placement: STILL, offset: ORIGIN, trust: "firm" } as const) : undefined;
    this.mission.receivePlan(request.id, { ...(isFinished ? { unreachable: [] } : planFor(request)), place });
  }

  private restart(how: "crash" | "shutdown"): void {
    const last = this.mission;
    if (how === "shutdown") last.shutdown();
    this.isStarted &&= this.settings.autoStart;
    [this.pending, this.requests.length, this.standsSince] = [undefined, 0, this.seconds];
    for (const body of this.bodies) body.order = IDLE_ORDER;
    this.merge = undefined;
    this.mission = this.newMission();
    assert.deepEqual(this.mission.keepOuts, last.keepOuts, "A restart forgets a keep-out.");
    if (!last.trails().some((trail) => trail.length > 0)) return;
    this.tally.restartsWithWork++;
    if (this.bodies.some(({ restraints }) => restraints.size > 0)) this.tally.restartsWithRestraints++;
    if (this.barriers.region.length > 0) this.tally.restartsWithBarriers++;
    if (last.seenCracks().length > 0) this.tally.restartsWithSightings++;
    assert.deepEqual(recordOf(this.mission), recordOf(last), "The replayed journal gives another record.");
  }

  private checkOrders(): void {
    if (this.bodies.every(({ order }) => order.mode === "idle")) return;
    assert(this.isStarted, "A robot is told to move, though the mission is not started.");
    assert.equal(this.mission.status().state, "running");
    assert(this.mission.isActive, "A robot is told to move, though the planner is not active.");
    this.tally.drivingTicks++;
    for (const { name, order, restraints } of this.bodies.filter(({ restraints }) => restraints.size > 0)) {
      assert.equal(order.mode, "idle", `${name} is told to move under ${[...restraints].join(" and ")}.`);
      this.tally.drivingPastStopped++;
    }
    const rollOn = blindDistance(this.settings.exploreSpeed, this.settings);
    for (const { name, known } of this.bodies) {
      assert(known ?? this.settings.offDeck.includes(name), `Robots drive, though ${name} may be anywhere.`);
      if (!known || !this.isOnDeck(known)) continue;
      const wreck = this.adopted?.wrecks.find((wreck) => wreck.name === name);
      const hasPath = this.mission.plan?.robots.some((track) => track.name === name && track.waypoints.length > 0);
      if (wreck) this.tally.drivingPastWrecks++;
      const isAvoided = wreck && distanceToPolyline(known, wreck.line) <= (wreck.line.length > 1 ? rollOn : 0.05);
      assert(hasPath || isAvoided, `${name} is forgotten at x = ${known.x}.`);
    }
  }

  private checkProgress(): void {
    const { progress, state } = this.mission.status();
    assert(progress >= this.progress || state === "planning", `Progress fell from ${this.progress} to ${progress}.`);
    this.progress = progress;
  }

  private checkStandstill(): void {
    if (this.seconds - this.standsSince <= PATIENCE) return;
    const { state, problem } = this.mission.status();
    const isMeantToDrive =
      state === "running" ||
      (state === "ready" && this.settings.autoStart && this.isStarted && !this.hasBeenHeld && this.mission.isActive);
    if (!isMeantToDrive && (state !== "planning" || this.pending)) return;
    assert(problem !== "", `The mission is ${state} and stands, with no word of why.`);
    this.tally.explainedStandstills++;
  }

  private isOnDeck(place: Point): boolean {
    return new RegionIndex(this.mission.site?.ground ?? []).contains(place);
  }

  private get hasBeenHeld(): boolean {
    return this.journal.findLast((record) => record.kind === "state")?.held === true;
  }

  private newMission(): Mission {
    const bodyOf = (name: string) => this.bodies[Number(name.at(-1)) - 1];
    return new Mission(
      this.settings,
      {
        sendPath: (name, path) =>
          Object.assign(bodyOf(name), { along: 0, path: path.length ? new MeasuredPath(path) : undefined }),
        sendStrokeMark: () => undefined,
        sendOrder: (name, order) => (bodyOf(name).order = order),
        requestPlan: (request) => {
          assert(!this.pending, "A search is left running.");
          this.requests.push(request);
          this.pending = { request, since: this.seconds };
        },
        requestMerge: (job) => {
          assert(!this.merge, "Two merges are asked for at once.");
          this.merge = job;
        },
        cancelPlan: () => (this.pending = undefined),
        notify: () => undefined,
        stateChanged: () => (this.standsSince = this.seconds),
        // As the real journal does, it keeps what a full disk refuses until there is room.
        record: (records) => {
          if (records.some((record) => record.kind === "survey" && record.fresh)) this.journal.length = 0;
          if (records.some((record) => record.kind === "survey")) this.progress = 0;
          this.journal.push(...records);
          if (this.isDiskFull) throw new Error("ENOSPC");
        },
      },
      [...this.journal],
    );
  }
}

/** Each robot drives a metre along its lane, and fills on the way, if it has room to. With no starts, the last of three gets no work. */
function planFor(request: PlanRequest) {
  const [starts, barred] = [startsIn(request), new RegionIndex(union(request.site.obstacles, request.keepOuts ?? []))];
  const pathOf = (index: number): Waypoint[] => {
    const { x, y } = starts?.[index] ?? { x: 2, y: LANES[index] };
    if (barred.distanceTo({ x, y }) + barred.distanceTo({ x: x + 1, y }) < 2.2) return timed([x, y]);
    return starts || index < 2 ? timed([x, y], [x + 0.3, y, "fill"], [x + 0.7, y], [x + 1, y]) : [];
  };
  const { plan, unreachable } = answerWith();
  const robots = request.robots.map(({ name }, index) => ({ name, waypoints: pathOf(index) }));
  return aimed({ plan: plan && { ...plan, robots }, unreachable }, request);
}

function recordOf(mission: Mission) {
  const { crackPoints, marginWarning } = mission.status();
  const filled = Array.from({ length: crackPoints }, (_, point) => mission.isFilled(point));
  return {
    site: mission.site,
    filled,
    marginWarning,
    sightings: mission.history().sightings,
    sealedKnots: mission.seenCracks().map(({ isSealed }) => isSealed),
    strokes: mission.strokes(),
    haveDriven: mission.trails().map((trail) => trail.length > 0),
  };
}

/** Throws the shortest sequence that fast-check can find to break a rule, if one does. */
export function checkMissionModel(numRuns: number, seed: number): Tally {
  const tally = {
    drivingTicks: 0,
    drivingPastWrecks: 0,
    explainedStandstills: 0,
    restartsWithWork: 0,
    restartsWithSightings: 0,
    handoversUnderWay: 0,
    drivingPastStopped: 0,
    drivingNearBarriers: 0,
    restartsWithRestraints: 0,
    restartsWithBarriers: 0,
  };
  const beginnings = fc.constantFrom("heard", ...keysOf(BEGINNINGS));
  const property = fc.property(
    fc.boolean(),
    beginnings,
    fc.boolean(),
    steps,
    (autoStart, beginning, hasDetector, sequence) => {
      const settings = drivingSettings({ robots: LANES.length, autoStart, ...TIMEOUTS, ...BEGINNINGS[beginning] });
      const world = new World(settings, beginning, hasDetector, tally);
      for (const step of sequence) world.take(step);
      world.checkRecovery();
    },
  );
  fc.assert(property, { numRuns, seed, includeErrorInReport: true });
  return tally;
}
