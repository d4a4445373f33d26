#!/usr/bin/env node
import { runCommandLine } from "./program.js";

// A reader that has seen enough, as `head` has, is no reason to stop before the files are written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

process.exitCode = await runCommandLine(process.argv.slice(2), { out: process.stdout, err: process.stderr });
