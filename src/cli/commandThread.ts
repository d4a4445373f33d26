import { Writable } from "node:stream";
import { parentPort, workerData } from "node:worker_threads";
import { runCommandLine } from "./program.js";

export interface CommandSetup {
  readonly args: readonly string[];
  /** Of standard error. */
  readonly isTTY?: boolean;
  readonly columns?: number;
}

export type CommandMessage = "listening" | { readonly stream: "out" | "err"; readonly text: string };

const { args, ...screen } = workerData as CommandSetup;
const send = (message: CommandMessage): void => parentPort?.postMessage(message);

/** A thread's own standard streams hold text back while it is busy. */
const streamTo = (stream: "out" | "err"): Writable =>
  new Writable({
    write(text: Buffer, _, done) {
      send({ stream, text: text.toString() });
      done();
    },
  });

// Signals reach the main thread alone, which passes them on.
process.on("newListener", (event) => event === "SIGINT" && send("listening"));
parentPort?.on("message", () => process.emit("SIGINT")).unref();

process.exitCode = await runCommandLine(args, { out: streamTo("out"), err: Object.assign(streamTo("err"), screen) });
