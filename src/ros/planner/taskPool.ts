import { Tinypool } from "tinypool";
import type * as tasks from "./tasks.js";
import type * as urgentTasks from "./urgentTasks.js";

type Tasks = typeof tasks & typeof urgentTasks;

const URGENT: readonly string[] = ["readObstacles", "readMask"] satisfies (keyof typeof urgentTasks)[];

/** Threads start when they are needed, and there may be one for each kind of task, so that none waits for another. */
const poolOf = (file: string, minThreads: number, maxThreads: number) =>
  new Tinypool({ filename: new URL(file, import.meta.url).href, minThreads, maxThreads, idleTimeout: 10_000 });

/** Runs the functions of tasks.ts and urgentTasks.ts on other threads. */
export class TaskPool {
  /** One thread stays warm for the next replan. */
  private readonly pool = poolOf("./tasks.js", 1, 4);
  private readonly urgentPool = poolOf("./urgentTasks.js", 0, URGENT.length);

  /** Aborting ends the thread at once. */
  run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return (URGENT.includes(name) ? this.urgentPool : this.pool).run(input, { name, signal });
  }
}
