#!/usr/bin/env node
// The command runs in a thread of its own, so that this one answers signals whatever stage is running.
import { Worker } from "node:worker_threads";
import { packageFile } from "../model/packageFile.js";
import { tuneEngine } from "../planning/threads/tuneEngine.js";
import type { CommandMessage, CommandSetup } from "./commandThread.js";
import { onInterrupt } from "./interrupts.js";
import { EXIT } from "./terminal.js";

/** How long an interrupted command has to write its best result. Docker kills a process after ten seconds. */
const GRACE_S = 7;

const streams = { out: process.stdout, err: process.stderr };

// A reader that has seen enough, as `head` has, is no reason to stop before the files are written.
for (const stream of Object.values(streams)) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

tuneEngine();
const setup: CommandSetup = { args: process.argv.slice(2), isTTY: streams.err.isTTY, columns: streams.err.columns };
const command = new Worker(packageFile("dist/threads/command.js"), { workerData: setup });

function stopCommand(): void {
  command.postMessage("stop");
  setTimeout(() => {
    streams.err.write(`\ncrackfleet: stopped, with no result within ${GRACE_S} s.\n`);
    process.exit(EXIT.interrupted);
  }, 1000 * GRACE_S).unref();
}

command.on("message", (message: CommandMessage) => {
  // Until the command listens, there is nothing to save, and a signal ends the process at once.
  if (message === "listening") onInterrupt(stopCommand);
  else streams[message.stream].write(message.text);
});
command.on("error", (error) => {
  streams.err.write(`crackfleet: internal error; please report it with the input.\n${error.stack}\n`);
  process.exit(EXIT.bug);
});
command.on("exit", (status) => (process.exitCode = status));
