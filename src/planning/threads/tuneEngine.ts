import { setFlagsFromString } from "node:v8";

/**
 * Most of planning's code runs for a few milliseconds, so V8's optimiser would cost as much as the search. This has it
 * start later and do less, and gives threads that start afterwards a larger young generation. It holds for the whole
 * process, so programs call it, and the library does not.
 */
export function tuneEngine(): void {
  const flags = [
    "--max-inlined-bytecode-size=200",
    "--max-inlined-bytecode-size-cumulative=300",
    "--no-turbo-loop-peeling",
    "--min-semi-space-size=16",
    "--no-parallel-scavenge",
  ];
  // Later versions have a cheap compiler for such code, and no longer know this flag.
  if (process.versions.node.startsWith("20.")) flags.push("--interrupt-budget=270000");
  for (const flag of flags) setFlagsFromString(flag);
}
