import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fixtureSitePath } from "../support/sites.js";
import { mean, type Benchmark } from "./benchmark.js";
import { headlineMaps } from "./crackMaps.js";

const THIS_CHECKOUT = fileURLToPath(new URL("../../", import.meta.url));

interface Run {
  readonly cost: number;
  readonly processorSeconds: number;
  readonly wallSeconds: number;
}

const MEASURES = { cost: "Cost", processorSeconds: "Processor s", wallSeconds: "Wall s" } as const;
const KEYS = Object.keys(MEASURES) as (keyof Run)[];

/** The whole command, as a user waits for it. It throws if the plan has a fault. */
function planWith(checkout: string, args: readonly string[]): Run {
  const out = mkdtempSync(join(tmpdir(), "crackfleet-"));
  try {
    const command = [process.execPath, join(checkout, "dist/cli/main.js"), "plan", ...args, "--json", "--out", out];
    const { status, stdout, stderr } = spawnSync("bash", ["-c", 'time "$@"', "bash", ...command], {
      encoding: "utf8",
      env: { ...process.env, LC_ALL: "C", TIMEFORMAT: "%R %U %S" },
    });
    if (status !== 0) throw new Error(stderr);
    const [wallSeconds, user, system] = stderr.trim().split(/\s/).slice(-3).map(Number);
    const { figures } = JSON.parse(stdout) as { figures: { cost: number } };
    return { cost: figures.cost, processorSeconds: user + system, wallSeconds };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** The two checkouts take turns, so that both meet the same load. */
function compared(other: string, cases: readonly (readonly string[])[]): (string | number)[] {
  const pairs = cases.map((args) => [other, THIS_CHECKOUT].map((checkout) => planWith(checkout, args)));
  return KEYS.flatMap((key) => {
    const [theirs, ours] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side][key])));
    return [theirs, ours, (ours / theirs).toFixed(3)];
  });
}

export const benchmark: Benchmark = {
  description: "The command's cost, processor time and wall time, beside another commit's",
  async run({ maps, full, beside, table, log }) {
    const chosen = headlineMaps(await maps()).flatMap(({ args }) => (args ? [args] : []));
    if (!beside || chosen.length === 0) return log("Give --beside and --maps to compare with another commit.");
    const seeded = (args: readonly string[]) => (full ? [1, 2, 3, 4] : [1]).map((seed) => [...args, `--seed=${seed}`]);
    const cases = {
      "Four maps": chosen.flatMap(seeded),
      "Four maps, quick effort": chosen.flatMap((args) => seeded([...args, "--effort", "quick"])),
      "deck-10x, quick effort": seeded([fixtureSitePath("deck-10x"), "--effort", "quick"]),
    };
    table(
      "Three robots, as means",
      ["Case", ...KEYS.flatMap((key) => [`${MEASURES[key]}, other`, `${MEASURES[key]}, this`, "Ratio"])],
      Object.entries(cases).map(([name, runs]) => [name, ...compared(beside, runs)]),
    );
  },
};
