import { execFileSync } from "node:child_process";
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
  readonly seconds: number;
}

/** The whole command, as a user waits for it. It throws if the plan has a fault. */
function planWith(checkout: string, args: readonly string[]): Run {
  const out = mkdtempSync(join(tmpdir(), "crackfleet-"));
  try {
    const startedAt = performance.now();
    const command = [join(checkout, "dist/cli/main.js"), "plan", ...args, "--json", "--out", out];
    const { figures } = JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" })) as {
      figures: { cost: number };
    };
    return { cost: figures.cost, seconds: (performance.now() - startedAt) / 1000 };
  } finally {
    rmSync(out, { recursive: true });
  }
}

const cellsOf = (first: Run, second: Run) => [
  ...[first.cost, second.cost, (second.cost / first.cost).toFixed(3)],
  ...[first.seconds, second.seconds, second.seconds / first.seconds],
];

const headerOf = (first: string, second: string) =>
  ["Cost", "Seconds"].flatMap((measure) => [`${measure}, ${first}`, `${measure}, ${second}`, "Ratio"]);

const meanOf = (runs: readonly Run[]): Run => ({
  cost: mean(runs.map(({ cost }) => cost)),
  seconds: mean(runs.map(({ seconds }) => seconds)),
});

export const benchmark: Benchmark = {
  description: "The command's wall time: on two threads against one, and beside another commit",
  async run({ maps, full, beside, table, log }) {
    const [one, two] = ["1", "2"].map((threads) =>
      planWith(THIS_CHECKOUT, [fixtureSitePath("deck-10x"), "--effort", "quick", "--threads", threads]),
    );
    table("deck-10x at quick effort", headerOf("one thread", "two"), [cellsOf(one, two)]);

    const all = await maps();
    const chosen = (full ? all : headlineMaps(all, ["U65", "U100", "G65", "G100"])).flatMap(({ name, args }) =>
      args ? [{ name, args }] : [],
    );
    if (!beside || chosen.length === 0) return log("Give --beside and --maps to compare with another commit.");
    for (const effort of ["normal", "quick"]) {
      const pairs = chosen.map(({ args }) =>
        [beside, THIS_CHECKOUT].map((checkout) => planWith(checkout, [...args, "--effort", effort])),
      );
      const [theirs, ours] = [0, 1].map((side) => meanOf(pairs.map((pair) => pair[side])));
      table(
        `Three robots, ${effort} effort`,
        ["Map", ...headerOf("other", "this")],
        [
          ...pairs.map(([other, own], index) => [chosen[index].name, ...cellsOf(other, own)]),
          ["mean", ...cellsOf(theirs, ours)],
        ],
      );
    }
  },
};
