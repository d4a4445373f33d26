import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Browser, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { missionPage } from "../../src/report/missionPage.js";
import type { MissionReport } from "../../src/report/page/missionReport.js";
import { channelsOf, COLOURS, robotColour } from "../../src/report/svg/palette.js";
import { CHROMIUM_PATH } from "../support/chromium.js";
import { smallMission } from "../support/smallMission.js";

const BLANK = "blank";
const PATIENCE = { timeout: 60_000, interval: 20 };

describe.skipIf(!CHROMIUM_PATH && !process.env.CI)("the report, in Chromium", () => {
  const folder = mkdtempSync(join(tmpdir(), "crackfleet-report-"));
  const complaints: string[] = [];
  let browser: Browser;
  let page: Page;
  let opened = 0;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM_PATH });
    page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("request", (request) => /^(data:|file:.*\.html)/.test(request.url()) || complaints.push(request.url()));
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  async function open(report: MissionReport, hash = ""): Promise<void> {
    const path = join(folder, `${opened++}.html`);
    writeFileSync(path, missionPage(report));
    await page.goto(pathToFileURL(path).href + hash);
    await page.waitForSelector("#scale:not(:empty)");
  }

  /** The palette's colour that a layer's canvas has at a place on the small deck, while the whole deck is shown. */
  async function colourAt(layer: string, x: number, y: number): Promise<string | undefined> {
    const [red, green, blue, alpha] = await page.locator(`canvas[data-layer=${layer}]`).evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => {
        const scale = (canvas.width - 52) / 20;
        const [column, row] = [canvas.width / 2 + (x - 10) * scale, canvas.height / 2 - (y - 2) * scale];
        return [...(canvas.getContext("2d")?.getImageData(column, row, 1, 1).data ?? [])];
      },
      [x, y],
    );
    const matches = (colour: string): boolean =>
      channelsOf(colour).every((channel, index) => Math.abs(255 * channel - [red, green, blue][index]) < 20);
    return alpha < 128
      ? BLANK
      : [COLOURS.crack, COLOURS.openCrack, COLOURS.wetBead, COLOURS.hold, robotColour(0), robotColour(1)].find(matches);
  }

  const textOf = (selector: string): Promise<string> => page.locator(selector).innerText();
  const sees = (read: () => Promise<unknown>) => expect.poll(read, PATIENCE);

  /** The map coordinates that the page shows for a point of the window. */
  async function placeUnder(x: number, y: number): Promise<number[]> {
    await page.mouse.move(x, y);
    return (await textOf("#pointer")).split(", ").map(Number);
  }

  async function middleOfMap(): Promise<[number, number]> {
    const { x, y, width, height } = await page.locator("#map").evaluate((map) => map.getBoundingClientRect().toJSON());
    return [x + width / 2, y + height / 2];
  }

  it("opens on the finished mission, with its figures against their bounds", async () => {
    await open(smallMission());
    const headline = await textOf("#headline");
    for (const part of ["36.0 m", "1.50 × the lower bound of 24 m", "2.00 × the lower bound of 12 s", "0.8 L"]) {
      expect(headline).toContain(part);
    }
    await sees(() => textOf("#clock")).toBe("0:24");
    expect(await colourAt("robots", 19.3, 1)).toBe(robotColour(0));
    expect(await colourAt("cracks", 8, 1)).toBe(COLOURS.crack);
  });

  it("scrubs back and forth: robots move, ground is sensed and cracks turn from open to filled", async () => {
    await open(smallMission());
    await page.fill("#scrubber", "9");
    await sees(() => textOf("#clock")).toBe("0:09");
    expect(await colourAt("robots", 7.3, 1)).toBe(COLOURS.hold);
    expect([await colourAt("beads", 7.2, 1), await colourAt("beads", 7.6, 1)]).toEqual([COLOURS.crack, BLANK]);
    expect(await colourAt("robots", 19.3, 1)).toBe(BLANK);
    expect([await colourAt("cracks", 7.3, 1), await colourAt("cracks", 7.6, 1)]).toEqual([
      COLOURS.crack,
      COLOURS.openCrack,
    ]);
    expect([await colourAt("sensed", 8.4, 1), await colourAt("sensed", 10, 0.2)]).toEqual([robotColour(0), BLANK]);
    expect(await colourAt("sensed", 5, -0.2)).toBe(BLANK);

    await page.fill("#scrubber", "20");
    await sees(() => colourAt("sensed", 10, 0.2)).toBe(robotColour(0));
    expect(await colourAt("cracks", 7.6, 1)).toBe(COLOURS.crack);
    expect([await colourAt("nozzle", 8, 1.3), await colourAt("nozzle", 11, 1.3)]).toEqual([robotColour(0), BLANK]);
  });

  it("plays from the start, pauses, and stops at the end", async () => {
    await open(smallMission());
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 3_600_000);
    await page.selectOption("#speed", "4");
    await page.locator("#play").dispatchEvent("click");
    await page.clock.runFor(2000);
    expect(await textOf("#clock")).toBe("0:08");
    await page.keyboard.press("Space");
    await page.clock.runFor(2000);
    expect(await textOf("#clock")).toBe("0:08");
    await page.keyboard.press("Space");
    await page.clock.fastForward(60_000);
    expect([await textOf("#clock"), await page.getAttribute("#play", "aria-label")]).toEqual(["0:24", "Play"]);
    await page.clock.resume();
  });

  it("shows each robot's timeline, which is a scrubber too", async () => {
    await open(smallMission(), "#t=3");
    await sees(() => textOf("#clock")).toBe("0:03");
    const spell = (selector: string) =>
      page.locator(selector).evaluate((path: SVGGraphicsElement) => [path.getBBox().x, path.getBBox().width]);
    expect(await spell(".robot:nth-child(1) .fill")).toEqual([4, 10]);
    expect(await spell(".robot:nth-child(2) .wait")).toEqual([0, 2]);
    expect(await page.locator(".bar svg").first().boundingBox()).toMatchObject({ height: 16 });
    await page.locator(".bar").first().click();
    await sees(() => textOf("#clock")).toBe("0:12");
  });

  it("zooms about the pointer, pans, fits again and switches layers, in the map's own coordinates", async () => {
    await open(smallMission({ shift: { x: 546_210, y: 4_485_730 } }));
    const [x, y] = await middleOfMap();
    const near = (place: number[]) => place.map((metres) => expect.closeTo(metres, 1));
    expect(await placeUnder(x, y)).toEqual(near([546_220, 4_485_732]));
    const aside = await placeUnder(x + 200, y - 40);
    await page.mouse.wheel(0, -600);
    await sees(() => textOf("#scale")).toBe("0.5 m");
    expect(await placeUnder(x + 201, y - 40)).toEqual(near(aside));
    await page.mouse.down();
    await page.mouse.move(x - 100, y + 30);
    await page.mouse.up();
    expect(await placeUnder(x - 101, y + 30)).toEqual(near(aside));
    await page.click("#zoom-fit");
    await sees(() => textOf("#scale")).toBe("2 m");
    await page.getByLabel("Sensed ground").uncheck();
    expect(await page.locator("canvas[hidden]").getAttribute("data-layer")).toBe("sensed");
  });

  it("tells of a driven mission: what was missed and where, what was out of reach, and the log", async () => {
    const { plan: driven } = smallMission({ missCrack: true });
    const events = [{ t: 6, level: "warning", text: "robot_1 is late" } as const];
    await open({ ...smallMission(), driven: { tracks: driven.robots, assessment: driven, events } });
    expect(await textOf("#verdict")).toBe("1 promise broken · 1 place out of reach");
    expect(await textOf("#findings")).toContain(driven.faults[0].message);
    expect(await textOf("#findings")).toContain(driven.unreachable[0].reason);
    expect(await textOf("#figures")).toMatch(/Driven filling \(m\)\s+4\.0\s+0\.0/);
    expect(await colourAt("cracks", 7, 1)).toBe(COLOURS.openCrack);
    await page.locator("#log").getByText("robot_1 is late").click();
    await sees(() => textOf("#clock")).toBe("0:06");
    await page.locator("#findings").getByText("Out of reach", { exact: true }).click();
    const [x, y] = await placeUnder(...(await middleOfMap()));
    expect([x, y]).toEqual([expect.closeTo(driven.unreachable[0].x, 1), expect.closeTo(4.3, 1)]);
  });

  it("shows beads as wet until they have cured, and goes to a time when the address changes", async () => {
    const mission = smallMission();
    const { sealing } = mission.plan.figures;
    const figures = {
      ...mission.plan.figures,
      sealing: sealing && { ...sealing, curedAtS: sealing.lastStrokeS + 600 },
    };
    await open({ ...mission, settings: { ...mission.settings, cureTime: 600 }, plan: { ...mission.plan, figures } });
    expect([await colourAt("beads", 7, 1), await colourAt("wet", 7, 1)]).toEqual([COLOURS.crack, BLANK]);
    await page.evaluate(() => (location.hash = "t=300"));
    await sees(() => textOf("#clock")).toBe("5:00");
    expect(await colourAt("wet", 7, 1)).toBe(COLOURS.wetBead);
  });

  it("names a robot that dropped out, and prints whole lists and an unstretched map with the date", async () => {
    const mission = smallMission();
    const [{ name, waypoints }] = mission.plan.robots;
    const assessment = { ...mission.plan, terms: { wrecks: [{ name, line: waypoints.slice(-1) }] } };
    const events = Array.from({ length: 80 }, (_, t) => ({ t, text: `event ${t}` }));
    await open({ ...mission, driven: { tracks: mission.plan.robots, assessment, events, startedAt: 1.8e9 } });
    expect(await textOf(".breakdown")).toContain(`${name} dropped out after`);
    expect(await textOf("header")).toContain("from 2027-01-15 08:00 UTC");

    await page.pdf();
    await page.emulateMedia({ media: "print" });
    const isCut = (element: Element) => element.scrollHeight > element.clientHeight + 1;
    const [cut, deck] = [
      await page.locator("#log .list").evaluate(isCut),
      await page.locator("#built .ground").boundingBox(),
    ];
    await page.emulateMedia({ media: null });
    expect([cut, (deck?.width ?? 0) / (deck?.height ?? 1)]).toEqual([false, expect.closeTo(20 / 4, 0)]);
    expect(await textOf("#printed")).toMatch(/^Printed on \d{4}-\d\d-\d\d$/);
  });

  it("keeps names, titles and the log as text", async () => {
    const text = `</script><b id="bold">"&'`;
    const mission = smallMission({ names: [text, "other"] });
    const driven = { tracks: mission.plan.robots, assessment: mission.plan, events: [{ t: 1, text }] };
    await open({ ...mission, driven, title: text });
    expect([await textOf("h1"), await textOf(".name span >> nth=0"), await textOf("#log span")]).toEqual([
      text,
      text,
      text,
    ]);
    expect(await page.locator("#bold").count()).toBe(0);
  });

  it("opens for a mission of no duration on a deck without cracks", async () => {
    const { site, settings, plan } = smallMission();
    const robots = plan.robots.map((track, index) => ({ ...track, waypoints: track.waypoints.slice(0, 1 - index) }));
    const figures = { ...plan.figures, reachableCrackPoints: 0, lengthM: 0, taskTimeS: 0, closestRobotsM: null };
    await open({
      site: { ...site, crackPoints: new Float64Array(), crackLines: [] },
      settings,
      plan: { ...plan, robots, figures },
    });
    await page.click("#play");
    expect(await textOf("main")).not.toMatch(/NaN|Infinity|undefined|null/);
    expect(await colourAt("sensed", 2, 1)).toBe(robotColour(0));
  });
});
