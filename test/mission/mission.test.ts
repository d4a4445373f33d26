import { describe, expect, it } from "vitest";
import { answerWith, MissionBench, timed } from "../support/missions.js";
import { line, rectangularSite } from "../support/sites.js";

const crack = line(3, 1, 6, 1);
const site = rectangularSite(20, 10, [crack]);
const path = timed([1, 1], [3, 1, "fill"], [6, 1], [10, 1]);
const otherPath = timed([1, 8], [15, 8]);

function planned(given = {}): MissionBench {
  const bench = new MissionBench(given);
  bench.mission.receiveSurvey(site);
  bench.answer(answerWith(path));
  return bench;
}

function walk(bench: MissionBench, fromX: number, toX: number): void {
  for (let x = fromX; x <= toX + 1e-9; x += 0.02) bench.step({ x, y: 1 });
}

describe("before the start", () => {
  it("sends idle heartbeats with no survey, and refuses to start", () => {
    const bench = new MissionBench();
    bench.step();
    expect(bench.mode).toBe("idle");
    expect(bench.mission.start()).toEqual({ success: false, message: "Cannot start: no survey has come yet." });
  });

  it("sends paths with no pose reported, and moves nothing", () => {
    const bench = planned();
    expect(bench.requests[0].starts).toBeUndefined();
    expect([bench.state, bench.paths.get("robot_1")]).toEqual(["ready", path]);
    bench.stand(10, path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["idle", 1]);
    bench.mission.start();
    bench.step(path[0]);
    expect(bench.mode).toBe("explore");
  });

  it("waits for the first pose however long it takes", () => {
    const bench = planned({ autoStart: true });
    bench.stand(30);
    bench.step(path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["explore", 1]);
  });

  it("asks for transit legs to the same routes for a robot that stands elsewhere", () => {
    const bench = planned({ autoStart: true });
    bench.stand(1, { x: 9, y: 9 });
    expect(bench.mode).toBe("idle");
    expect(bench.requests).toHaveLength(2);
    expect(bench.requests[1]).toMatchObject({
      starts: [{ x: 9, y: 9 }],
      routes: [path.map(({ x, y, mode }) => ({ x, y, mode }))],
    });
  });

  it("does not drive a robot that stands off the deck, until it is put on", () => {
    const bench = planned({ autoStart: true });
    bench.stand(2, { x: -3, y: 1 });
    expect([bench.mode, bench.requests.length]).toEqual(["idle", 1]);
    expect(bench.mission.status().problem).toContain("No robot can work");
    bench.stand(1, { x: 2, y: 2 });
    expect(bench.requests[1].starts).toEqual([{ x: 2, y: 2 }]);
  });

  it("goes on without a robot that never reports", () => {
    const bench = new MissionBench({ robots: 2, autoStart: true });
    bench.mission.receiveSurvey(site);
    bench.answer(answerWith(path, otherPath));
    bench.stand(4, path[0]);
    expect(bench.requests[1]).toMatchObject({ settings: { robotNames: ["robot_1"] }, wrecks: [] });
  });

  it("does not set out past a robot that fell silent while the plan was made", () => {
    const bench = MissionBench.running(site, [path, timed([1, 8])]);
    bench.stand(1, path[0], otherPath[0]);
    bench.mission.replan();
    bench.stand(4, path[0]);
    bench.answer(answerWith(path, otherPath));
    bench.stand(0.2, path[0]);
    expect(bench.mode).toBe("idle");
    expect(bench.requests.at(-1)?.wrecks.flat()).toContainEqual({ x: 1, y: 8 });
  });
});

describe("surveys", () => {
  it("replace each other before the start, and an overtaken plan is ignored", () => {
    const bench = new MissionBench();
    bench.mission.receiveSurvey(site);
    bench.mission.receiveSurvey(rectangularSite(8, 8));
    bench.mission.receivePlan(bench.requests[0].id, answerWith(path));
    expect([bench.state, bench.requests[1].site.crackPoints.length]).toEqual(["planning", 0]);
  });

  it("leave the old plan standing when they cannot be planned", () => {
    const bench = planned();
    bench.mission.receiveSurvey(rectangularSite(0.2, 0.2));
    bench.mission.planFailed(bench.requests[1].id, "No robot fits.");
    expect(bench.mission.status()).toMatchObject({ state: "ready", problem: expect.stringContaining("No robot fits") });
    expect([bench.mission.site, bench.paths.get("robot_1")]).toEqual([site, path]);
  });

  it("change nothing when sent again, or with cracks left out", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 4);
    bench.mission.receiveSurvey(structuredClone(site));
    bench.mission.receiveSurvey(rectangularSite(20, 10));
    walk(bench, 4, 4.5);
    expect([bench.mode, bench.requests.length]).toEqual(["fill", 1]);
  });

  it("add a new crack that the nozzle has passed, but not a filled one drawn a little aside", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 8);
    const fresh = line(3, 1.3, 6, 1.3);
    bench.mission.receiveSurvey(rectangularSite(20, 10, [line(3, 1.02, 6, 1.02), fresh]));
    bench.stand(1, { x: 8, y: 1 });
    expect(bench.requests[1].site.crackPoints).toEqual(rectangularSite(20, 10, [fresh]).crackPoints);
  });

  it("do not start an aborted mission by themselves", () => {
    const bench = MissionBench.running(site, [path], { autoStart: true });
    bench.mission.abort();
    bench.mission.receiveSurvey(rectangularSite(20, 10, [crack, line(5, 5, 6, 6)]));
    bench.stand(1, path[0]);
    bench.answer(answerWith(path));
    expect(bench.state).toBe("ready");
  });

  it("of another deck begin a new mission once the last is complete, but the same cracks on more ground do not", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 10);
    bench.stand(1, { x: 10, y: 1 });
    bench.answer({ unreachable: [] });
    expect(bench.state).toBe("complete");
    bench.mission.receiveSurvey(rectangularSite(30, 10, [crack]));
    expect([bench.requests[2].trails.length, bench.requests[2].site.crackPoints.length]).toEqual([1, 0]);
    const otherDeck = rectangularSite(30, 10, [line(3, 1.02, 6, 1.02)]);
    bench.mission.receiveSurvey(otherDeck);
    expect(bench.requests[3]).toMatchObject({ trails: [], site: otherDeck });
  });
});

describe("poses", () => {
  it.each([
    { flaw: "not finite", pose: (now: number) => ({ x: NaN, y: 1, stamp: now }) },
    { flaw: "beyond any map", pose: (now: number) => ({ x: 1e300, y: 1, stamp: now }) },
    { flaw: "2.00 s old", pose: (now: number) => ({ x: 9, y: 9, stamp: now - 2 }) },
    { flaw: "older than the one before", pose: (now: number) => ({ x: 9, y: 9, stamp: now - 0.1 }) },
  ])("that are $flaw are dropped, with one warning", ({ flaw, pose }) => {
    const bench = MissionBench.running(site, [path]);
    for (let count = 0; count < 5; count++) bench.mission.receivePose("robot_1", pose(bench.now), bench.now);
    expect(bench.mission.status().robots[0]).toMatchObject({ position: { x: 1, y: 1 }, droppedPoses: 5 });
    expect(bench.notices.filter(({ level }) => level === "warning")).toEqual([
      { level: "warning", message: expect.stringContaining(flaw) },
    ]);
  });

  it("that are wild for a moment stop the robot, but do not take it out", () => {
    const bench = MissionBench.running(site, [path]);
    bench.step({ x: 1, y: 3 });
    expect(bench.mode).toBe("idle");
    bench.stand(1, path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["explore", 1]);
  });

  it("are not overdue while the clock stands still", () => {
    const bench = MissionBench.running(site, [path]);
    for (let count = 0; count < 1000; count++) bench.mission.tick(bench.now);
    expect(bench.mode).toBe("explore");
  });

  it("do not grow the record of a robot that stands", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 2);
    bench.mission.pause();
    const jitter = (steps: number) => {
      for (let step = 0; step < steps; step++)
        bench.step({ x: 2 + Math.sin(step ** 2) / 50, y: 1 + Math.cos(step ** 3) / 50 });
      return bench.journal.length;
    };
    const settled = jitter(1000);
    expect(jitter(20_000) - settled).toBeLessThan(20);
  });
});

describe("the end", () => {
  it("waits for the record, which asks again for a crack that was driven past off the track", () => {
    const bench = MissionBench.running(site, [path]);
    for (let x = 1; x <= 10.001; x += 0.02) bench.step({ x, y: x > 3.5 && x < 5.5 ? 1.15 : 1 });
    bench.stand(1, { x: 10, y: 1 });
    expect(bench.state).toBe("running");
    const open = bench.requests[1].site.crackPoints.filter((_, index) => index % 2 === 0);
    expect(Math.min(...open)).toBeCloseTo(3.94, 1);
    expect(Math.max(...open)).toBeCloseTo(5.08, 1);
  });

  it("is incomplete when touching up gets nowhere", () => {
    const bench = MissionBench.running(site, [timed([1, 1])]);
    for (let round = 0; round < 10 && bench.state === "running"; round++) {
      bench.stand(1, path[0]);
      bench.answer(answerWith(timed([1, 1])));
    }
    expect(bench.state).toBe("incomplete");
  });

  it("is a pause when no plan can be made, and resume tries again", () => {
    const bench = MissionBench.running(site, [path]);
    bench.stand(1, path[0]);
    bench.mission.replan();
    for (let attempt = 1; attempt <= 3; attempt++) bench.mission.planFailed(bench.requests[attempt].id, "Boxed in.");
    expect(bench.mission.status()).toMatchObject({ state: "paused", problem: expect.stringContaining("Boxed in") });
    bench.mission.resume();
    bench.step(path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["idle", 5]);
  });
});
