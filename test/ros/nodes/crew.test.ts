import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { makeSettings } from "../../../src/settings/schema.js";
import { readPlanFile } from "../../../src/storage/planFile.js";
import { readSite } from "../../../src/survey/readSite.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { RosRig, SKIP_ROS, smallSurvey } from "../../support/rosRig.js";

type Places = [x: number, y: number][];

interface Ending extends Record<"progress" | "farthest", number>, Record<"state" | "problem", string> {
  places: Places;
}

interface Stop {
  condition: string;
  diagnostic?: string;
  /** Early under the stop, and 3 s later. */
  places: [Places, Places];
}

interface Seen extends Record<"behindBarrier" | "sentHome" | "behindMask" | "finished", Ending> {
  refusals: string[];
  emergency: Stop;
  protective: Stop;
  sharesTaken: boolean[];
  crawl: number;
  filledAroundWithdrawal: [number, number];
}

const STARTS = [1, 1, 1, 7];

describe.skipIf(SKIP_ROS)("a mission of two simulated robots, among a crew that commands it from rclpy", () => {
  let rig: RosRig;
  let seen: Seen;
  const inFolder = (name: string) => join(rig.folder, name);

  beforeAll(async () => {
    rig = await RosRig.open({ robots: 2, use_sim_time: true, control_rate: 25, effort: "quick" });
    writeFileSync(inFolder("site.geojson"), smallSurvey());
    rig.start("survey", { map: inFolder("site.geojson") });
    rig.start("follower", { robot: ["robot_1", "robot_2"] });
    const simulator = rig.start("simulator", { real_time_factor: 10, start_poses: STARTS });
    const planner = rig.start("planner");
    seen = JSON.parse((await rig.runPython(new URL("crew.py", import.meta.url))).stdout) as Seen;
    expect([await planner.stop(), await simulator.stop()]).toEqual([0, 0]);
  });
  afterAll(() => rig.close());

  it("keeps a robot still after an emergency stop until it is released, while the other works", () => {
    const { condition, diagnostic, places } = seen.emergency;
    expect([condition, diagnostic]).toEqual(["stopped", expect.stringContaining("emergency stop")]);
    expect(places[1][0]).toEqual(STARTS.slice(0, 2));
    expect(places[1][1]).not.toEqual(places[0][1]);
  });

  it("keeps a robot still under a protective stop, after which it needs no command", () => {
    const { condition, places } = seen.protective;
    expect([condition, places[1][1]]).toEqual(["stopped", places[0][1]]);
  });

  it("refuses to release a stop that is still raised, and a robot or command that it does not know", () => {
    expect(seen.refusals).toEqual([/stop/, /robot_9/, /dance/].map((cause) => expect.stringMatching(cause)));
  });

  it("takes a speed_share from 0.1 to 1 as it runs, as a whole number too", () => {
    expect(seen.sharesTaken).toEqual([false, false, true, true]);
    expect(seen.crawl).toBeCloseTo(0.12, 6);
  });

  it.each([
    ["behindBarrier", 8],
    ["behindMask", 13],
  ] as const)("ends incomplete with work %s, and keeps every body short of it", (ending, edge) => {
    expect(seen[ending]).toMatchObject({ state: "incomplete", problem: expect.stringMatching(/keep-out/) });
    expect(seen[ending].progress).toBeLessThan(1);
    expect(seen[ending].farthest).toSatisfy((x: number) => x > edge - 2 && x <= edge - 0.5);
  });

  it("strikes a withdrawn robot's bead from the record", () => {
    const [before, after] = seen.filledAroundWithdrawal;
    expect(after).toBeLessThan(before);
  });

  it("brings the robots home on go_home, and keeps the rest of the work", () => {
    expect(seen.sentHome.state).toBe("incomplete");
    expect(seen.sentHome.places.flat()).toEqual(STARTS.map((start) => expect.closeTo(start, 0)));
    expect(seen.behindMask.progress).toBeGreaterThan(seen.sentHome.progress);
  });

  it("does the whole deck once it is open, by the robots' true tracks", async () => {
    expect(seen.finished).toMatchObject({ state: "complete", progress: 1 });
    const settings = makeSettings({ robots: 2 }, "driving");
    const { tracks } = await readPlanFile(inFolder("true-tracks.json"));
    const { figures } = verifyTracks((await readSite(inFolder("site.geojson"), settings)).site, tracks, settings);
    expect(figures).toMatchObject({ unfilledPoints: 0, unsensedM2: expect.closeTo(0, 3) });
    expect(figures.closestRobotsM).toBeGreaterThanOrEqual(1);
  });

  it("has the stops and the commands in events.csv", () => {
    const events = parse<Record<string, string>>(readFileSync(inFolder("events.csv")), { columns: true });
    const told = events.map(({ robot, kind, text }) => `${robot} ${kind} ${text}`).join("\n");
    for (const event of [/^robot_1 .*emergency/m, /^robot_2 .*protective/m, /barrier/, /withdraw/, /go_home/]) {
      expect(told).toMatch(event);
    }
  });
});
