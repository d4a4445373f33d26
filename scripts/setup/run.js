import { spawn, spawnSync } from "node:child_process";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";

/** The checkout. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A set-up step that failed. The message is shown to the user as it stands. */
export class SetupError extends Error {}

const LINES_SHOWN_ON_FAILURE = 25;

/** Runs a command quietly and returns what it printed; on failure, the error holds the end of that. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
  if (result.error?.code === "ENOENT") throw new SetupError(`${command} is not installed.`);
  if (result.error) throw new SetupError(`${command} could not be run: ${result.error.message}`);
  if (result.status === 0) return result.stdout;
  const ending = `${result.stdout}${result.stderr}`.trimEnd().split("\n").slice(-LINES_SHOWN_ON_FAILURE);
  throw new SetupError([`${[command, ...args].join(" ")} failed:`, ...ending].join("\n  "));
}

/** Runs a command on this terminal, passes signals on to it, and takes over its exit status. */
export function handOver(command, args, options = {}) {
  const child = spawn(command, args, { stdio: "inherit", ...options });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => {
    console.error(`${command} could not be run: ${error.message}`);
    process.exitCode = 127;
  });
  child.on("exit", (status, signal) => (process.exitCode = status ?? 128 + constants.signals[signal]));
}

/** Runs a script's body, showing a failed set-up step as its message alone. */
export async function runScript(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
