import { FreeSpace } from "../../geometry/freeSpace.js";
import { Random } from "../../geometry/random.js";
import type { Route } from "../../model/route.js";
import { Annealer } from "./anneal/annealer.js";
import { parametersAt, PHASES } from "./anneal/cooling.js";
import { Signals } from "../signals.js";
import type { RefineTask } from "./task.js";
import { tighten } from "./tighten/tighten.js";
import { Transits } from "./transits.js";
import { uncross } from "./uncross.js";
import { withoutIdlers } from "./withoutIdlers.js";

/** One chain's run over one stage of the cooling. Plain data, for a worker thread. */
export interface ChainJob {
  readonly task: RefineTask;
  readonly routes: readonly Route[];
  readonly seeds: readonly number[];
  readonly from: number;
  readonly until: number;
  /** How many batches a whole cooling has, and their size. The parameters change between batches. */
  readonly batches: number;
  readonly movesPerBatch: number;
  /** For a job that runs until cold. */
  readonly tighteningSteps: number;
  /** A job that would take longer cools faster. */
  readonly secondsAllowed: number;
  readonly signals: SharedArrayBuffer;
}

export interface ChainResult {
  readonly routes: readonly Route[];
  /** For ranking: the true cost, plus charges for unequal times and for the gaps and crossings that remain. */
  readonly score: number;
  /** Whether the routes are cold, taut and within every limit. */
  readonly isSettled: boolean;
  /** Whether the clock or an interrupt changed the result. */
  readonly wasHurried: boolean;
}

/** The share of its time that a job may lag, as while its code is compiled, before it is hurried. */
const GRACE = 0.15;
const FAIR_SPREAD = 0.01;
const TIME_FOR_TIGHTENING = 0.25;
/** After an interrupt, the rest of the cooling takes this many moves, and the tightening this many steps. */
const QUENCH = { moves: 60_000, tighteningSteps: 12 };

export function runChain(job: ChainJob): ChainResult {
  const { task, until, movesPerBatch } = job;
  const random = new Random(...job.seeds);
  const space = new FreeSpace(task.room);
  const pace = new Pace(job);
  let { routes } = job;
  let costOfMending = 0;
  for (const phase of PHASES) {
    const goesOn = () => pace.progress < Math.min(phase.until, until);
    while (goesOn()) {
      const annealer = new Annealer(task, routes, phase, random);
      for (; goesOn() && !annealer.isFull; pace.advance()) annealer.run(movesPerBatch, parametersAt(pace.progress));
      routes = task.keepsLoads ? annealer.routes() : uncross(annealer.routes(), space);
      costOfMending = annealer.costOfMending();
    }
  }

  let isSettled = false;
  if (until === 1) {
    const steps = pace.wasHurried ? Math.min(job.tighteningSteps, pace.tighteningSteps()) : job.tighteningSteps;
    ({ routes, isSettled } = tighten(task, withoutIdlers(routes, task), steps));
  }
  const score = costOf(routes, task) + (isSettled ? 0 : costOfMending);
  return { routes, score, isSettled, wasHurried: pace.wasHurried };
}

/** The true cost heeds only the last robot. Of robots that start anywhere, none should stand idle for long either. */
function costOf(routes: readonly Route[], task: RefineTask): number {
  const transits = new Transits(task);
  const journeys = transits.journeysOf(routes);
  const times = journeys.map(({ seconds }) => seconds);
  const latest = Math.max(...times);
  const spread = transits.areGiven ? 0 : Math.max(0, (1 - FAIR_SPREAD) * latest - Math.min(...times));
  return journeys.reduce((sum, { length }) => sum + length, task.settings.alpha * (latest + spread));
}

/** Moves through the cooling by the count of batches, unless the clock or an interrupt forces it on. */
class Pace {
  progress: number;
  wasHurried = false;
  private batchesRun = 0;
  private readonly startedAt = performance.now();
  private readonly signals: Signals;

  constructor(private readonly job: ChainJob) {
    this.progress = job.from;
    this.signals = new Signals(job.signals);
  }

  advance(): void {
    const { from, until, batches, movesPerBatch, secondsAllowed } = this.job;
    this.batchesRun++;
    this.signals.countMoves(movesPerBatch);
    const seconds = secondsAllowed * (until === 1 ? 1 - TIME_FOR_TIGHTENING : 1);
    const timeShare = ((performance.now() - this.startedAt) / 1000 / seconds - GRACE) / (1 - GRACE);
    const byCount = this.progress + 1 / batches;
    const byClock = from + (until - from) * timeShare;
    const byInterrupt = this.signals.isStopped ? this.progress + (until === 1 ? movesPerBatch / QUENCH.moves : 1) : 0;
    this.progress = Math.max(byCount, byClock, byInterrupt);
    this.wasHurried ||= this.progress > byCount;
  }

  /** A hurried job's tightening shrinks as its annealing did. */
  tighteningSteps(): number {
    const { from, until, batches, tighteningSteps } = this.job;
    const share = this.signals.isStopped ? 0 : this.batchesRun / (batches * (until - from));
    return Math.max(QUENCH.tighteningSteps, Math.round(tighteningSteps * share));
  }
}
