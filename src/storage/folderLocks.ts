// The kernel holds these locks. So they end with their process, however it ends, and go by the file and not by its path.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../model/inputError.js";

const PLANNER_LOCK = ".crackfleet.lock";
/** In seconds. A planner outwaits a command that only looks at its lock, and a writer outwaits another's files. */
const [PLANNER_PATIENCE, WRITER_PATIENCE, RETRY_PERIOD] = [0.5, 60, 0.1];
/** Nodes run on Linux alone. */
const HAS_LOCKS = process.platform === "linux";

export interface Lock {
  /** False on a system or disk that has no locks, where work goes on without. */
  readonly isHeld: boolean;
  release(): void;
}

const NO_LOCK: Lock = { isHeld: false, release: () => undefined };

/** Makes this the folder's only planner. */
export async function claimFolder(folder: string): Promise<Lock> {
  const claim = await lock(join(folder, PLANNER_LOCK), "a", "-x", PLANNER_PATIENCE);
  if (claim) return claim;
  throw new InputError(`Another planner is running on ${folder}. Stop it, or give this one its own output_folder.`);
}

export async function hasPlanner(folder: string): Promise<boolean> {
  const path = join(folder, PLANNER_LOCK);
  if (!existsSync(path)) return false;
  const look = await lock(path, "r", "-s", 0);
  look?.release();
  return !look;
}

/** Runs work while no other process changes the folder's results. */
export async function asOnlyWriter<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const turn = await lock(folder, "r", "-x", WRITER_PATIENCE);
  if (!turn) throw new Error(`another program has been writing there for ${WRITER_PATIENCE} s`);
  return work().finally(turn.release);
}

/** Node has no flock(2). A lock belongs to the open file, so one that flock(1) takes on our descriptor stays with us. */
async function lock(path: string, flags: string, kind: "-x" | "-s", patience: number): Promise<Lock | undefined> {
  if (!HAS_LOCKS) return NO_LOCK;
  const descriptor = openSync(path, flags);
  const env = { PATH: ["/usr/bin", "/bin", process.env.PATH].join(delimiter) };
  for (let waited = 0; ; waited += RETRY_PERIOD) {
    // Detached, so that a Ctrl-C does not reach it.
    const flock = spawn("flock", [kind, "-n", "0"], { stdio: [descriptor, "ignore", "ignore"], env, detached: true });
    const [status] = await once(flock, "exit").catch(() => []);
    if (status !== 1) return { isHeld: status === 0, release: () => closeSync(descriptor) };
    if (waited >= patience) return void closeSync(descriptor);
    await sleep(1000 * RETRY_PERIOD);
  }
}
