import { Tinypool } from "tinypool";
import type * as tasks from "./tasks.js";

type Tasks = typeof tasks;

/** Runs the functions of tasks.ts on other threads. */
export class TaskPool {
  private readonly pool = new Tinypool({
    filename: new URL("./tasks.js", import.meta.url).href,
    // One stays warm for the next replan; the others start when needed, so that no kind of task waits for another.
    minThreads: 1,
    maxThreads: 6,
    idleTimeout: 10_000,
  });

  /** Aborting ends the thread at once. */
  run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return this.pool.run(input, { name, signal });
  }
}
