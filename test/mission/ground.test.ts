import { describe, expect, it } from "vitest";
import { polygonOf } from "../../src/geometry/region.js";
import { RegionIndex } from "../../src/geometry/regionIndex.js";
import { mergeSurveys } from "../../src/mission/record/surveys.js";
import { answerWith, MissionBench, Rehearsal, timed } from "../support/missions.js";
import { box, line, rectangularSite, siteOf } from "../support/sites.js";

const CRACKS = [line(3, 2, 7, 2), line(17, 2, 21, 2)];
const deck = rectangularSite(24, 5, CRACKS);
const starts = line(1, 1, 1, 4);
const WALL = box(12, -1, 13, 6);
const walled = siteOf({ decks: [box(0, 0, 24, 5)], obstacles: [WALL], cracks: CRACKS });
const path = timed([1, 1], [23, 1]);

const farthestX = (run: Rehearsal): number =>
  Math.max(...run.simulation.tracks().flatMap(({ waypoints }) => waypoints.map(({ x }) => x)));

describe("a wall across the deck", () => {
  it.each([
    {
      by: "keep-out",
      reason: "keep_out",
      lay: ({ mission }: Rehearsal, on: boolean) => mission.keepOut("truck", on ? WALL : []),
    },
    {
      by: "map",
      reason: "cut_off",
      lay: ({ mission }: Rehearsal, on: boolean) => mission.receiveObstacles(on ? [polygonOf(WALL)] : []),
    },
    {
      by: "survey",
      reason: "cut_off",
      lay: ({ mission }: Rehearsal, on: boolean) => mission.receiveSurvey(on ? walled : deck),
    },
  ])("by $by outlasts a restart, ends the mission incomplete, and start takes up the rest", async ({ reason, lay }) => {
    const run = new Rehearsal(deck, starts);
    await run.wait(4);
    lay(run, true);
    await run.restart();
    run.mission.command("resume");
    await run.until(() => run.state !== "running");
    const { state, progress, left, problem } = run.mission.status();
    expect([state, left[0]]).toMatchObject(["incomplete", { reason, crackM: expect.closeTo(4, 1) }]);
    expect([progress, farthestX(run) < 11.5]).toEqual([expect.closeTo(0.52, 1), true]);
    expect(problem).toMatch(/4\.\d\d m of crack/);
    await run.restart();
    expect(run.mission.status()).toMatchObject({ state, problem });
    lay(run, false);
    await run.wait(3);
    expect(run.mission.command("start").success).toBe(true);
    await run.finish("complete");
  });

  it("that the first survey has is no put-off work, but is told", async () => {
    const run = new Rehearsal(walled, starts);
    await run.finish("complete");
    expect(run.mission.status().problem).toMatch(/that has no robot: 4\.\d\d m of crack/);
  });

  it("holds although its survey cannot be planned", () => {
    const bench = MissionBench.running(deck, [path]);
    bench.mission.receiveSurvey(walled);
    for (let failures = 0; failures < 4; failures++) {
      bench.stand(1, path[0]);
      bench.mission.planFailed(bench.requests[bench.requests.length - 1].id, "Out of memory.");
    }
    expect(bench.mission.status().surveyError).toContain("Out of memory");
    expect(new RegionIndex(bench.requests[bench.requests.length - 1].site.ground).contains({ x: 12.5, y: 1 })).toBe(
      false,
    );
  });
});

describe("a keep-out", () => {
  it("holds a robot short of it at once, while no plan comes", () => {
    const bench = MissionBench.running(deck, [path]);
    bench.mission.keepOut("crew", box(2, 0, 3, 2));
    expect(bench.mode).toBe("idle");
  });

  it("beside the deck needs no plan", () => {
    const bench = MissionBench.running(deck, [path]);
    bench.mission.keepOut("verge", box(2, 7, 3, 9));
    bench.stand(1, path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["explore", 1]);
  });

  it("over a robot makes it stand and names it, and the robot rejoins when it is removed", async () => {
    const run = new Rehearsal(deck, starts, { autoStart: false });
    await run.wait(1);
    expect(run.mission.keepOut("crew", box(0, 3.5, 2, 5)).message).toContain("robot_2");
    run.mission.command("start");
    await run.wait(10);
    expect([run.robot(1).condition, run.body(1).position]).toEqual(["kept_out", starts[1]]);
    expect([run.robot(0).condition, run.mission.status().problem]).toEqual([
      "working",
      expect.stringContaining("robot_2"),
    ]);
    run.mission.keepOut("crew", []);
    await run.finish("complete");
    expect(run.body(1).position).not.toEqual(starts[1]);
  });

  it("between a robot and the depot takes only that robot out", async () => {
    const run = new Rehearsal(deck, line(1, 1, 23, 4), { tankVolume: 0.5, depot: [1, 1] });
    await run.wait(2);
    run.mission.keepOut("truck", WALL);
    await run.until(() => run.state !== "running");
    expect([run.state, run.mission.status().problem]).toEqual([
      "incomplete",
      expect.stringContaining("robot_2 cannot get to the depot"),
    ]);
    run.mission.keepOut("truck", []);
    run.mission.command("start");
    await run.until(() => run.state === "complete");
  });

  it("over all of the deck does not cost the survey", async () => {
    const run = new Rehearsal(deck, starts);
    run.mission.keepOut("all", box(-1, -1, 25, 6));
    await run.wait(15);
    expect([run.mission.status().surveyError, farthestX(run)]).toEqual(["", 1]);
    run.mission.keepOut("all", []);
    await run.finish("complete");
  });

  it.each([
    { outline: line(1, 1, 2, 2), message: "encloses no ground" },
    { outline: line(1, 1, 2, 2, 3, 3), message: "encloses no ground" },
    { outline: line(1, 1, 2, NaN, 3, 1), message: "not a number" },
  ])("is refused if $message, and the last of its name stays", ({ outline, message }) => {
    const { mission } = new MissionBench();
    mission.keepOut("crew", WALL);
    expect(mission.keepOut("crew", outline)).toEqual({ success: false, message: expect.stringContaining(message) });
    expect(mission.keepOuts).toHaveLength(1);
  });
});

it("has the host merge a survey, and meanwhile holds robots short of the ground that it takes", () => {
  const bench = new MissionBench({}, [], { merges: true });
  bench.mission.receiveSurvey(deck);
  bench.answer(answerWith(path));
  bench.step(path[0]);
  bench.mission.command("start");
  bench.mission.receiveSurvey(
    siteOf({ decks: [box(0, 0, 24, 5)], obstacles: [box(2, 0, 3, 2)], cracks: [line(9, 4)] }),
  );
  bench.stand(1, path[0]);
  expect([bench.mode, bench.requests.length, bench.merges.length]).toEqual(["idle", 1, 1]);
  bench.mission.receiveMerge(bench.merges[0].id, structuredClone(mergeSurveys(bench.merges[0])));
  expect(bench.requests[1].site.crackPoints).toHaveLength(deck.crackPoints.length + 2);
});
