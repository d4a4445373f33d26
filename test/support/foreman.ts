import { readFileSync } from "node:fs";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";
import { expect } from "vitest";
import { CHROMIUM_PATH } from "./chromium.js";

/** Only a hang takes so long. */
export const PATIENCE = { timeout: 120_000, interval: 50 };
const TABLET = { width: 1180, height: 820 };
const MOST_TABS = 60;

export const launchBrowser = (): Promise<Browser> => chromium.launch({ executablePath: CHROMIUM_PATH });

/** Someone at the console, who has only a finger or only a keyboard. */
export class Foreman {
  readonly complaints: string[] = [];

  static async open(browser: Browser, address: string, by: "touch" | "keyboard"): Promise<Foreman> {
    const foreman = new Foreman(await browser.newPage({ viewport: TABLET, hasTouch: by === "touch" }), by);
    const { page, complaints } = foreman;
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url().includes(new URL(address).host) || complaints.push(request.url()));
    await page.goto(address);
    return foreman;
  }

  private constructor(
    readonly page: Page,
    private readonly by: "touch" | "keyboard",
  ) {}

  async press(name: string | RegExp): Promise<void> {
    const button = this.page.getByRole("button", { name, exact: true, disabled: false }).last();
    // On a busy machine the link may blink, which takes the focus off a button.
    const isPressed = async () => {
      if (this.by === "touch") await button.tap();
      else if (await this.tabTo(button)) await this.page.keyboard.press("Enter");
      else return false;
      return true;
    };
    await expect.poll(isPressed, PATIENCE).toBe(true);
  }

  sees(selector: string, text: string | RegExp): Promise<void> {
    return expect.poll(() => this.page.locator(selector).innerText(), PATIENCE).toMatch(text);
  }

  /** A triangle of about a metre, a little above the deck's middle. */
  async drawKeepOut(): Promise<void> {
    await this.press("Draw keep-out");
    const { width, height } = (await this.page.locator("#map").boundingBox()) ?? TABLET;
    const corners = [
      { x: 0, y: -100, keys: Array(5).fill("ArrowUp") },
      { x: 40, y: -100, keys: ["ArrowRight", "ArrowRight"] },
      { x: 40, y: -60, keys: ["ArrowDown", "ArrowDown"] },
    ];
    for (const { x, y, keys } of corners) {
      if (this.by === "touch") await this.page.tap("#map", { position: { x: width / 2 + x, y: height / 2 + y } });
      else for (const key of [...keys, "Enter"]) await this.page.keyboard.press(key);
    }
    await this.press("Keep out");
  }

  /** Uses every control on the way through a mission of two robots on `smallSurvey`. */
  async worksANight(): Promise<void> {
    await this.sees("#state", "Ready");
    await this.sees("#metres", /0\.0 m sealed\s+about 11\.\d m to go/);
    await this.sees("footer", "no emergency stop");
    // A plan may be ready before every robot has been heard.
    await this.sees("#robots", /^(?![^]*Not heard yet)/);
    await this.press(/^2 robot_2/);
    await this.press("Hold robot_2");
    await this.sees("#calls", "robot_2 is held");
    await this.press("Start");
    await this.sees("#state", "Running");
    await this.press("Pause");
    await this.sees("#state", "Paused");

    await this.press("Serviced robot_2");
    await this.sees("#reply", "robot_2 does not wait for a refill");
    await this.press("Withdraw robot_2");
    await this.press("Yes, withdraw");
    await this.sees("#robots", "Withdrawn");
    await this.press("Rejoin robot_2");
    await this.sees("#reply", "robot_2 rejoins");

    await this.drawKeepOut();
    await this.press("Keep-outs (1)");
    await this.press(/^Remove Drawn at/);
    await this.press("Yes, remove");
    await this.sees("#list", "There is none");

    await this.press("Abort");
    await this.press("Cancel");
    await this.press("Release robot_2");
    await this.sees("#calls", "Nothing needs a person");
    await this.press("Resume");
    await this.sees("#state", "Complete");
    await this.sees("#metres", /^1[12]\.\d m sealed$/);

    await this.press("Events");
    await this.sees("#events", /withdraw: robot_2 is withdrawn/);
    expect(await this.page.locator("#events").innerText()).not.toMatch(/abort/i);
    await this.press(/^Files \(/);
    const download = this.page.waitForEvent("download");
    await this.press("as-built.csv");
    expect(readFileSync(await (await download).path(), "utf8")).toMatch(/^robot,start_s.*\r\nrobot_/);
    expect(this.complaints).toEqual([]);
  }

  private async tabTo(button: Locator): Promise<boolean> {
    for (let tabs = 0; tabs < MOST_TABS; tabs++) {
      if (await button.evaluate((element) => element === document.activeElement)) return true;
      await this.page.keyboard.press("Tab");
    }
    return false;
  }
}
