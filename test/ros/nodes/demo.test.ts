import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { ROOT, run } from "../../support/checkout.js";
import { SKIP_ROS, smallSurvey } from "../../support/rosRig.js";

describe.skipIf(SKIP_ROS)("the demo", () => {
  it("runs a mission over DDS, and ends with the figures and the picture's path", async () => {
    const folder = mkdtempSync(join(tmpdir(), "crackfleet-demo-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const map = join(folder, "site.geojson");
    writeFileSync(map, smallSurvey());
    const printed = await run(process.execPath, [join(ROOT, "dist", "demo", "main.js"), map, folder]);
    expect(printed).toMatch(/on this machine only[^]*Mission +complete[^]*Length +\d[^]*every promise is kept/);
    expect(existsSync(/\S+plan\.svg/.exec(printed)?.[0] ?? "")).toBe(true);
  });
});
