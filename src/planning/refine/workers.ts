import { availableParallelism } from "node:os";
import { Tinypool } from "tinypool";
import type { Settings } from "../../settings/schema.js";
import { BUDGETS } from "./budget.js";
import type { ChainJob, ChainResult } from "./chain.js";

/** Threads run compiled code, also when this module is loaded from its source. */
const CHAIN_MODULE = new URL("../../../dist/planning/refine/chain.js", import.meta.url).href;

/** Kept between plans, so that a replan meets warm threads. Idle threads do not keep the process alive. */
const pools = new Map<number, Tinypool>();

export interface Workers {
  readonly count: number;
  readonly run: (job: ChainJob) => Promise<ChainResult>;
}

/** Starts the threads if need be. Call it early: they load their code while the caller does other work. */
export function workersFor({ threads, effort }: Settings): Workers {
  const mostChains = Math.max(...BUDGETS[effort].stages.map(({ chains }) => chains));
  const count = Math.min(threads || availableParallelism(), mostChains);
  const pool =
    pools.get(count) ?? new Tinypool({ filename: CHAIN_MODULE, minThreads: count, maxThreads: count, execArgv: [] });
  pools.set(count, pool);
  return { count, run: (job) => pool.run(job) as Promise<ChainResult> };
}
