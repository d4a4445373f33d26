import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { CHROMIUM_PATH, CONSOLE_ADDRESS } from "../support/chromium.js";
import { Foreman, launchBrowser, PATIENCE } from "../support/foreman.js";
import { smallSurvey } from "../support/rosRig.js";
import { scratchFolder } from "../support/scratch.js";

const PROGRAM = new URL("../../dist/cli/main.js", import.meta.url).pathname;
const scratch = scratchFolder();

describe.skipIf(!CHROMIUM_PATH && !process.env.CI)("the console of `simulate`, in Chromium", () => {
  let browser: Browser;
  let child: ChildProcess;
  let runs = 0;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterEach(async () => {
    child.kill("SIGKILL");
    await Promise.all(browser.contexts().map((context) => context.close()));
  });
  afterAll(() => browser?.close());

  async function rehearse(flags = "") {
    const folder = join(scratch.folder, String(runs++));
    const usual = "--robots 2 --start-poses 1,1,1,2.2 --effort quick --console --console-port 0 --real-time-factor 8";
    const map = scratch.write("site.geojson", smallSurvey());
    child = spawn(process.execPath, [
      PROGRAM,
      "simulate",
      map,
      "--out",
      folder,
      ...`${usual} ${flags}`.trim().split(" "),
    ]);
    let out = "";
    for (const stream of [child.stdout, child.stderr]) stream?.on("data", (text) => (out += text));
    await expect.poll(() => out, PATIENCE).toMatch(CONSOLE_ADDRESS);
    const stop = async () => {
      child.kill("SIGINT");
      const [status] = await once(child, "close");
      return { status, out, driven: JSON.parse(readFileSync(join(folder, "driven.json"), "utf8")) };
    };
    return { address: CONSOLE_ADDRESS.exec(out)?.[0] ?? "", stop };
  }

  it.for(["touch", "keyboard"] as const)("runs a whole mission by %s", async (by) => {
    const { address, stop } = await rehearse();
    await (await Foreman.open(browser, address, by)).worksANight();
    expect(await stop()).toMatchObject({
      status: 0,
      out: expect.stringMatching(/Mission +complete/),
      driven: { state: "complete", faults: [] },
    });
  });

  it("shows two tablets the same, greys the one that loses its link, and takes a mission up after an abort", async () => {
    const { address, stop } = await rehearse("--real-time-factor 1 --cure-time 600 --reopen-by 3600 --tank-volume 20");
    const [one, other] = await Promise.all([0, 1].map(() => Foreman.open(browser, address, "touch")));
    await one.sees("#reopens", /Reopens at \d\d:\d\d\s+in 10 min.* due \d\d:\d\d, 49 min.* to spare/);
    await one.sees("#robots", "Tank 20.0 L");
    const sizes = await one.page.$$eval("button", (all) => all.map((it) => Math.min(it.offsetWidth, it.offsetHeight)));
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(48);
    await one.press("Start");
    await other.sees("#state", "Running");

    // Requests that hang, as they do at the edge of a network.
    await other.page.route("**/api/**", () => undefined);
    await other.sees("#link", "What you see is old");
    expect(await other.page.locator("main.stale").count()).toBe(1);
    await other.press("Pause");
    await other.sees("#reply", "may not have arrived");
    await one.press("Abort");
    await one.press("Pause");
    await one.sees("#state", "Paused");
    await one.press("Yes, abort");
    await other.page.unrouteAll();
    await other.sees("#state", "Aborted");
    await other.sees("#link", /^$/);

    await other.press("Go home");
    await one.sees("#state", "Work is left");
    await one.sees("#calls", "as robots were sent home");
    expect(await stop()).toMatchObject({ status: 1, driven: { state: "incomplete" } });
    await one.sees("#link", "No link");
  });

  it("keeps a name as text, and tells an address of another run from a lost link", async () => {
    const { address } = await rehearse();
    const foreman = await Foreman.open(browser, address, "touch");
    const [name, points] = ["<img src=x>", [{ x: 8 }, { x: 9 }, { x: 9, y: 1 }]];
    const headers = { Authorization: `Bearer ${address.split("=")[1]}` };
    await foreman.page.request.post(new URL("api/keep_out", address).href, {
      headers,
      data: { name, outline: { points } },
    });
    await foreman.press("Keep-outs (1)");
    await foreman.sees("#list", name);
    await foreman.page.goto(`${address}x`);
    await foreman.sees("#link", "Scan the code");
  });
});
