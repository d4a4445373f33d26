import { chromium, type Browser } from "playwright-core";
import { cloudSize } from "../../src/geometry/pointCloud.js";
import { planMission } from "../../src/planning/planMission.js";
import { missionPage } from "../../src/report/missionPage.js";
import { planSvg } from "../../src/report/planSvg.js";
import { makeSettings } from "../../src/settings/schema.js";
import { CHROMIUM_PATH } from "../support/chromium.js";
import type { Benchmark } from "./benchmark.js";
import { generateMap } from "./crackMaps.js";

const FRAMES = 40;

export const benchmark: Benchmark = {
  description: "Processor time to write and to use the report, on the paper's area and on 100 times that",
  async run({ table }) {
    const browser = await chromium.launch({ executablePath: CHROMIUM_PATH });
    const rows = [];
    for (const [scale, robots] of [
      [1, 3],
      [100, 30],
    ]) {
      const site = generateMap({ distribution: "uniform", density: 100, seed: 1, scale });
      const settings = makeSettings({ robots, planner: "g-mscc", effort: "quick" });
      const plan = await planMission(site, settings);
      const [, svgMs] = timed(() => planSvg(site, plan, settings));
      const [html, htmlMs] = timed(() => missionPage({ site, settings, plan }));
      const inBrowser = await browserTimes(browser, html, plan.figures.taskTimeS);
      rows.push([
        scale,
        robots,
        cloudSize(site.crackPoints),
        ...[svgMs, htmlMs, html.length / 1000, ...inBrowser].map(Math.round),
      ]);
    }
    await browser.close();
    const header = ["plan.svg (ms)", "report.html (ms)", "Size (kB)", "Open (ms)", "Scrub back (ms)", "Frame (ms)"];
    table("The report", ["Area", "Robots", "Crack points", ...header], rows);
  },
};

function timed(write: () => string): [text: string, milliseconds: number] {
  const before = process.cpuUsage();
  const text = write();
  const { user, system } = process.cpuUsage(before);
  return [text, (user + system) / 1000];
}

/** Milliseconds of the page's main thread: to open, to scrub back to the middle, and for each frame of playing. */
async function browserTimes(browser: Browser, html: string, duration: number): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busyMs = async (): Promise<number> =>
    1000 *
    ((await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
  const lap = async (act: () => Promise<void>, frames: number): Promise<number> => {
    const before = await busyMs();
    await act();
    await page.evaluate(async (left) => {
      while (left-- > 0) await new Promise(requestAnimationFrame);
    }, frames);
    return (await busyMs()) - before;
  };
  return [
    await lap(() => page.setContent(html), 3),
    await lap(() => page.fill("#scrubber", String(Math.round(duration / 2))), 2),
    (await lap(() => page.dispatchEvent("#play", "click"), FRAMES)) / FRAMES,
  ];
}
