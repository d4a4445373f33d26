import { availableParallelism } from "node:os";
import { Tinypool } from "tinypool";

/** Calls the function that a file in this folder exports under `name` with each input. `onResult` hears of each as it comes. */
export async function onAllCores<Result>(
  file: string,
  name: string,
  inputs: readonly unknown[],
  onResult: (result: Result, at: number) => void,
): Promise<Result[]> {
  const threads = availableParallelism();
  const pool = new Tinypool({
    filename: new URL("thread.js", import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
  });
  const runs = inputs.map(async (input, at) => {
    const result: Result = await pool.run({ file, name, input });
    onResult(result, at);
    return result;
  });
  return Promise.all(runs).finally(() => pool.destroy());
}
