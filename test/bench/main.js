// Loads the benchmarks' TypeScript. Imports of src/ are sent to the build in dist/, so that what is timed is what ships.
import { readdirSync } from "node:fs";
import { register } from "node:module";

register("./typescriptHooks.js", import.meta.url);

const SUFFIX = ".bench.ts";
const files = readdirSync(import.meta.dirname).filter((file) => file.endsWith(SUFFIX));
const loaders = files.map((file) => [file.slice(0, -SUFFIX.length), async () => (await import(`./${file}`)).benchmark]);
const { runBenchmarks } = await import("./runner.ts");
await runBenchmarks(new Map(loaders));
