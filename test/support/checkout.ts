import { execFile, type ExecFileOptions } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** A folder for each release, with what its users may have stored or written. */
export const RELEASES = join(ROOT, "test", "fixtures", "released");

/** This environment, less what ROS, npm and the test runner have put in it. */
export const WITHOUT_ROS = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(ROS_|AMENT_|COLCON_|CRACKFLEET_|LD_LIBRARY_PATH|NODE_ENV|npm_config_local_prefix)/.test(name),
  ),
);

const NOT_IN_A_CLONE = [".git", "node_modules", "dist", "out", "build", "install", "log"];

/** Makes `folder` what a fresh clone would be, and returns it. */
export function copyCheckout(folder: string): string {
  for (const name of readdirSync(ROOT).filter((entry) => !NOT_IN_A_CLONE.includes(entry))) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  return folder;
}

/** Resolves with what a command printed; rejects, with all of its output, if it fails. */
export const run = (command: string, args: readonly string[], options: ExecFileOptions = {}): Promise<string> =>
  new Promise((resolve, reject) => {
    execFile(command, args, { maxBuffer: 1 << 26, ...options, encoding: "utf8" }, (error, printed) =>
      error ? reject(new Error(`${error.message}\n${printed}`)) : resolve(printed),
    );
  });
