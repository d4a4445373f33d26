import { availableParallelism } from "node:os";
import { Tinypool } from "tinypool";
import { packageFile } from "../../model/packageFile.js";
import type { Settings } from "../../settings/schema.js";
import type { PlannerJob } from "../planners.js";
import type { Solution } from "../problem/problem.js";
import { BUDGETS } from "../refine/budget.js";
import type { ChainJob, ChainResult } from "../refine/chain.js";

/** Threads run compiled code, also when this module is loaded from its source. */
const WORKER_MODULE = packageFile("dist/threads/search.js").href;

/** Kept between plans, so that a replan meets warm threads. Idle threads do not keep the process alive. */
const pools = new Map<number, Tinypool>();

export interface SearchThreads {
  readonly count: number;
  readonly runPlanner: (job: PlannerJob) => Promise<Solution>;
  readonly runChain: (job: ChainJob) => Promise<ChainResult>;
}

/**
 * Starts the threads if need be. Call it early: they load their code while the caller does other work. `signal` ends
 * their jobs at once, with no result.
 */
export function searchThreadsFor(
  { planner, threads, effort }: Settings,
  sections = 1,
  signal?: AbortSignal,
): SearchThreads {
  const { stages, chainsPerThread } = BUDGETS[effort];
  const mostJobs = planner === "auto" ? sections * Math.max(...stages.map(({ chains }) => chains)) : 1;
  const count = Math.min(mostJobs, threads || Math.min(availableParallelism(), Math.ceil(mostJobs / chainsPerThread)));
  const pool =
    pools.get(count) ?? new Tinypool({ filename: WORKER_MODULE, minThreads: count, maxThreads: count, execArgv: [] });
  pools.set(count, pool);
  return {
    count,
    runPlanner: (job) => pool.run(job, { name: "runPlanner", signal }) as Promise<Solution>,
    runChain: (job) => pool.run(job, { name: "runChain", signal }) as Promise<ChainResult>,
  };
}
