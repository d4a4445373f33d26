import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { CHROMIUM_PATH, CONSOLE_ADDRESS } from "../support/chromium.js";
import { fixtureSitePath } from "../support/sites.js";
import { quantile, type Benchmark } from "./benchmark.js";

const PROGRAM = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const FLAGS = "--robots 40 --effort quick --cure-time 30 --console --console-port 0 --real-time-factor 1";
const SECONDS = 30;

/** Runs in the page. Returns the milliseconds from each frame to the next. */
async function frameGaps(seconds: number): Promise<number[]> {
  const times = [await new Promise(requestAnimationFrame)];
  while (times[times.length - 1] < times[0] + 1000 * seconds) times.push(await new Promise(requestAnimationFrame));
  return times.slice(1).map((time, at) => time - times[at]);
}

export const benchmark: Benchmark = {
  description: "The console's frames on a tablet's screen, with 40 robots on deck-10x",
  async run({ table, log }) {
    if (!CHROMIUM_PATH) return log("This needs Chromium.");
    const out = mkdtempSync(join(tmpdir(), "crackfleet-"));
    const args = [PROGRAM, "simulate", fixtureSitePath("deck-10x"), "--out", out, ...FLAGS.split(" ")];
    const rehearsal = spawn(process.execPath, args);
    const browser = await chromium.launch({ executablePath: CHROMIUM_PATH });
    try {
      let said = "";
      for (const stream of [rehearsal.stdout, rehearsal.stderr]) stream.on("data", (text) => (said += text));
      while (!CONSOLE_ADDRESS.test(said) && rehearsal.exitCode === null) await sleep(100);
      const page = await browser.newPage({ viewport: { width: 1180, height: 820 } });
      await page.goto(CONSOLE_ADDRESS.exec(said)?.[0] ?? "");
      await page.getByRole("button", { name: "Start", exact: true, disabled: false }).click({ timeout: 0 });
      const rows = [];
      for (const from of [0, SECONDS, 2 * SECONDS]) {
        const gaps = await page.evaluate(frameGaps, SECONDS);
        rows.push([`${from} to ${from + SECONDS}`, gaps.length / SECONDS, quantile(gaps, 0.99), quantile(gaps, 1)]);
      }
      table("Frames", ["Seconds of the mission", "Frames a second", "p99 gap, ms", "Longest gap, ms"], rows);
    } finally {
      await browser.close();
      rehearsal.kill("SIGKILL");
      rmSync(out, { recursive: true });
    }
  },
};
