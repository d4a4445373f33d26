import { join } from "node:path";
import { run } from "./run.js";

/** The environment that sourcing a script gives. */
export function sourced(script, env) {
  // With a socket for its input, bash would take itself for a remote shell and read .bashrc, which may reorder PATH.
  const listing = run("bash", ["--norc", "-c", 'source "$0" >&2 && env -0', script], { env });
  const entries = listing.split("\0").filter(Boolean);
  return Object.fromEntries(entries.map((entry) => entry.split(/=(.*)/s, 2)));
}

/** Builds the ROS package at `source` in the workspace `folder`. */
export function colconBuild(source, folder, env, cmakeArguments = []) {
  const cmake = ["--cmake-args", "-DBUILD_TESTING=OFF", ...cmakeArguments];
  run("colcon", ["build", "--merge-install", "--base-paths", source, ...cmake], { cwd: folder, env });
}

export const setupScriptOf = (workspace) => join(workspace, "install", "local_setup.bash");
