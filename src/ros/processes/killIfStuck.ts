import { Worker } from "node:worker_threads";

/** Kills this process if it still lives after so long. A timer would not do, as it cannot fire during a native call. */
export function killIfStuck(milliseconds: number): void {
  const watchdog = `setTimeout(() => process.kill(process.pid, "SIGKILL"), ${milliseconds})`;
  new Worker(watchdog, { eval: true, execArgv: [] }).unref();
}
