import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { CONSOLE_ADDRESS } from "../../support/chromium.js";
import { Foreman, launchBrowser } from "../../support/foreman.js";
import { RosRig, SKIP_ROS, smallSurvey } from "../../support/rosRig.js";

describe.skipIf(SKIP_ROS)("the planner's console, in Chromium", () => {
  it.for(["touch", "keyboard"] as const)("runs a whole mission over DDS by %s", async (by) => {
    const rig = await RosRig.open({ robots: 2, use_sim_time: true, control_rate: 25, effort: "quick" });
    const browser = await launchBrowser();
    onTestFinished(async () => void (await Promise.all([browser.close(), rig.close()])));
    const map = join(rig.folder, "site.geojson");
    writeFileSync(map, smallSurvey());
    rig.start("survey", { map });
    rig.start("simulator", { real_time_factor: 5, start_poses: [1, 1, 1, 2.2] });
    rig.start("follower", { robot: ["robot_1", "robot_2"] });
    const planner = rig.start("planner", { console: true, console_port: 0 });

    const [address] = CONSOLE_ADDRESS.exec(await rig.logged(planner, CONSOLE_ADDRESS)) ?? [""];
    await (await Foreman.open(browser, address, by)).worksANight();
    expect(await rig.status("a status", () => true)).toMatchObject({ state: "complete", problem: "" });
    expect(await planner.stop()).toBe(0);
  });
});
