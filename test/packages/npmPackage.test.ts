import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { copyCheckout, RELEASES, ROOT, run, WITHOUT_ROS } from "../support/checkout.js";

const TSC = join(ROOT, "node_modules", "typescript", "bin", "tsc");
const STRICTLY = ["--strict", "--module", "nodenext", "--target", "es2023"];
const USER_PROGRAM = `
import { makeSettings, planMission, readSite, type Plan } from "crackfleet";

const settings = makeSettings({ robots: 2, effort: "quick" });
const { site } = await readSite("node_modules/crackfleet/config/sample-site.geojson", settings);
const plan: Plan = await planMission(site, settings);
// @ts-expect-error The types are real ones, not any.
export const mistake: string = plan.figures.lengthM;
console.log(JSON.stringify({ robots: plan.robots.length, faults: plan.faults }));
`;

describe("the npm package, installed outside the checkout with no ROS", () => {
  let root: string;
  let app: string;
  const inApp = (command: string, ...args: string[]) => run(command, args, { cwd: app, env: WITHOUT_ROS });

  // To install from git, npm builds a clone and packs it as `npm pack` does, so this tries both ways.
  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "crackfleet-package-"));
    const repository = copyCheckout(join(root, "repository"));
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], [...author, "commit", "--message=Copy"]]) {
      await run("git", args, { cwd: repository });
    }
    mkdirSync((app = join(root, "app")));
    writeFileSync(join(app, "package.json"), JSON.stringify({ type: "module" }));
    await inApp("npm", "install", "--prefer-offline", `git+${pathToFileURL(repository).href}`);
  });
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  it("holds only what runs, and brings no rclnodejs", () => {
    const files = readdirSync(join(app, "node_modules", "crackfleet")).filter((name) => name !== "README.md");
    expect(files.sort()).toEqual(["LICENSE", "config", "dist", "package.json"]);
    expect(existsSync(join(app, "node_modules", "rclnodejs"))).toBe(false);
  });

  it("plans from the command line", async () => {
    const site = join(ROOT, "config", "sample-site.geojson");
    await inApp(join(app, "node_modules", ".bin", "crackfleet"), "plan", site, "--effort", "quick", "--out", "plan");
    expect(readdirSync(join(app, "plan"))).toEqual(expect.arrayContaining(["plan.json", "plan.svg", "report.html"]));
  });

  it("plans as a typed library", async () => {
    writeFileSync(join(app, "user.ts"), USER_PROGRAM);
    await inApp(process.execPath, TSC, ...STRICTLY, "user.ts");
    expect(JSON.parse(await inApp(process.execPath, "user.js"))).toEqual({ robots: 2, faults: [] });
  });

  it.each(readdirSync(RELEASES))("compiles and runs a program that was written for release %s", async (release) => {
    copyFileSync(join(RELEASES, release, "program.mts"), join(app, "program.mts"));
    const nodeTypes = ["--typeRoots", join(ROOT, "node_modules", "@types"), "--types", "node", "--skipLibCheck"];
    await inApp(process.execPath, TSC, ...STRICTLY, ...nodeTypes, "program.mts");
    await inApp(process.execPath, "program.mjs");
    expect(existsSync(join(app, "out", "plan.json"))).toBe(true);
  });
});
