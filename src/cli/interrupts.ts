import { EXIT } from "./terminal.js";

/** npm passes on the Ctrl-C that the terminal has also sent, so a signal this soon after the first is the same one. */
const ECHO_MS = 500;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Calls `first` on a first SIGINT or SIGTERM, and quits on a second. Returns the way to stop listening. */
export function onInterrupt(first: () => void): () => void {
  let firstAt: number | undefined;
  const interrupt = (): void => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      first();
    } else if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.interrupted);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  return () => SIGNALS.forEach((signal) => process.off(signal, interrupt));
}
