import { describe, expect, it } from "vitest";
import { regionArea } from "../../src/geometry/region.js";
import { MissionRun } from "../../src/mission/missionRun.js";
import { answerWith, drivingSettings, MissionBench, startsIn, timed } from "../support/missions.js";
import { box, line, rectangularSite, siteOf } from "../support/sites.js";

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
    expect(bench.mission.command("start")).toEqual({
      success: false,
      message: "Cannot start: no survey has come yet.",
    });
  });

  it("sends paths with no pose reported, and moves nothing", () => {
    const bench = planned();
    expect(startsIn(bench.requests[0])).toBeUndefined();
    expect([bench.state, bench.paths.get("robot_1")]).toEqual(["ready", path]);
    bench.stand(10, path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["idle", 1]);
    bench.mission.command("start");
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
      robots: [{ start: { x: 9, y: 9 }, route: path.map(({ x, y, mode }) => ({ x, y, mode })) }],
    });
  });

  it("does not drive a robot that stands off the deck, until it is put on", () => {
    const bench = planned({ autoStart: true });
    bench.stand(2, { x: -3, y: 1 });
    expect([bench.mode, bench.requests.length]).toEqual(["idle", 1]);
    expect(bench.mission.status().problem).toContain("No robot can work");
    bench.stand(1, { x: 2, y: 2 });
    expect(startsIn(bench.requests[1])).toEqual([{ x: 2, y: 2 }]);
  });

  it.each([{ autoStart: false }, { autoStart: true }])(
    "waits for a robot that may be anywhere, and names it: %o",
    (given) => {
      const bench = new MissionBench({ robots: 2, ...given });
      bench.mission.receiveSurvey(site);
      bench.answer(answerWith(path, otherPath));
      bench.stand(30, path[0]);
      expect(bench.mission.command("start")).toEqual({
        success: false,
        message: expect.stringMatching(/robot_2.*off_deck/),
      });
      expect([bench.state, bench.mode, bench.problem.includes("robot_2")]).toEqual(["ready", "idle", given.autoStart]);
      bench.step(path[0], otherPath[0]);
      expect(bench.mission.command("start").success).toBe(true);
      expect([bench.mode, bench.problem]).toEqual(["explore", ""]);
    },
  );

  it.each([
    { given: { offDeck: ["robot_2"] }, wrecks: [] },
    { given: { offDeck: ["robot_2"], startPoses: [1, 1, 7, 1] }, wrecks: [] },
    { given: { startPoses: [1, 1, 7, 1] }, wrecks: [{ name: "robot_2", line: line(7, 1) }] },
  ])("goes on without a robot that never reports, given $given", ({ given, wrecks }) => {
    const bench = new MissionBench({ robots: 2, autoStart: true, ...given });
    bench.mission.receiveSurvey(site);
    bench.answer(answerWith(path, otherPath));
    bench.stand(4, path[0]);
    expect(bench.mode).toBe("idle");
    expect(bench.requests[1]).toMatchObject({ robots: [{ name: "robot_1" }], wrecks });
    bench.answer(answerWith(path));
    expect(bench.mode).toBe("explore");
  });

  it("does not drive past an unseen robot that the plan has no work for", () => {
    const bench = new MissionBench({ robots: 2, autoStart: true, startPoses: [1, 1, 7, 1] });
    bench.mission.receiveSurvey(site);
    bench.answer(answerWith(path, []));
    bench.stand(4, path[0]);
    expect([bench.mode, bench.requests[1].wrecks.length]).toEqual(["idle", 1]);
  });

  it("does not set out past a robot that fell silent while the plan was made", () => {
    const bench = MissionBench.running(site, [path, timed([1, 8])]);
    bench.stand(1, path[0], otherPath[0]);
    bench.mission.command("replan");
    bench.stand(4, path[0]);
    bench.answer(answerWith(path, otherPath));
    bench.stand(0.2, path[0]);
    expect(bench.mode).toBe("idle");
    expect(bench.requests.at(-1)?.wrecks[0].line).toContainEqual({ x: 1, y: 8 });
  });
});

describe("surveys", () => {
  it("replace each other before the start, and an overtaken plan is ignored", () => {
    const bench = new MissionBench();
    bench.mission.receiveSurvey(site);
    bench.mission.receiveSurvey(rectangularSite(8, 8));
    bench.mission.receivePlan(bench.requests[0].id, answerWith(path));
    expect([bench.state, bench.requests[1].site.crackPoints.length, bench.cancellations]).toEqual(["planning", 0, 1]);
  });

  it("that come faster than plans let the fleet drive for most of the time, and are all taken in", () => {
    const bench = new MissionBench({ autoStart: true });
    const cracks = Array.from({ length: 60 }, (_, index) => line(1 + index / 4, 3 + (index % 4)));
    let [x, askedAt, answered, drivingSteps] = [1, 0, 0, 0];
    for (let step = 0; step < 4000; step++) {
      if (step % 50 === 0 && step < 3000) bench.mission.receiveSurvey(rectangularSite(20, 10, [cracks[step / 50]]));
      if (bench.requests.length > answered) [askedAt, answered] = [step, bench.requests.length];
      if (step === askedAt + 100) bench.answer(answerWith(timed([x, 1], [19, 1])));
      if (bench.mode !== "idle") [x, drivingSteps] = [x + 0.004, drivingSteps + 1];
      bench.step({ x, y: 1 });
    }
    expect(drivingSteps / 4000).toBeGreaterThan(0.7);
    // Those that came before the fleet set out replaced each other.
    expect(bench.mission.status().crackPoints).toBeGreaterThanOrEqual(55);
  });

  it("hold only the robot whose path they no longer bear, and that one short of the new obstacle", () => {
    const paths = [1, 8].map((y) => timed([1, y], [19, y]));
    const bench = MissionBench.running(site, paths);
    bench.step(paths[0][0], paths[1][0]);
    bench.mission.receiveSurvey(siteOf({ decks: [box(0, 0, 20, 10)], obstacles: [box(4.5, 0, 6, 2)] }));
    bench.stand(0.2, paths[0][0], paths[1][0]);
    const [barred, free] = ["robot_1", "robot_2"].map((name) => bench.orders.get(name));
    expect(1 + (barred?.permittedDistance ?? Infinity)).toBeLessThan(4.5 - 0.5 - 0.8);
    expect(free).toMatchObject({
      mode: "explore",
      permittedDistance: expect.toSatisfy((metres: number) => metres > 2.5),
    });
    expect(bench.requests.at(-1)?.robots[0].start?.x).toBeLessThan(4.5 - 0.54);
  });

  it("say so when they replace another, and add up as tiles before the start and after it", () => {
    const tiles = [0, 20, 40].map((x) => siteOf({ decks: [box(x, 0, x + 20, 10)], cracks: [line(x + 5, 5)] }));
    const plain = new MissionBench();
    for (const tile of tiles.slice(0, 2)) plain.mission.receiveSurvey(tile);
    expect(plain.notices.filter(({ message }) => message.includes("replaces the one before"))).toHaveLength(1);

    const bench = new MissionBench({ tiles: true });
    for (const tile of tiles.slice(0, 2)) bench.mission.receiveSurvey(tile);
    bench.answer(answerWith(path));
    bench.step(path[0]);
    bench.mission.command("start");
    expect(bench.mission.receiveSurvey(tiles[2])).toBe(true);
    bench.answer(answerWith(path));
    const asked = bench.requests.length;
    bench.mission.receiveSurvey(tiles[0]);
    const { ground = [], crackPoints } = bench.mission.site ?? {};
    expect([ground.length, regionArea(ground), crackPoints?.length]).toEqual([1, expect.closeTo(600, 2), 6]);
    expect(bench.requests).toHaveLength(asked);
  });

  it("do not wait while no robot can work", () => {
    const bench = new MissionBench({ autoStart: true });
    for (const x of [2, 3, 4]) bench.mission.receiveSurvey(rectangularSite(20, 10, [line(x, 5)]));
    bench.mission.receiveSurvey(rectangularSite(20, 12));
    bench.answer(answerWith(path));
    expect(bench.requests).toHaveLength(3);
    bench.stand(3, { x: 1, y: 11 });
    expect(bench.requests.at(3)?.site.ground).toEqual(rectangularSite(20, 12).ground);
  });

  it("of the next tile are set aside in mid-mission, and taken when sent again after an abort", () => {
    const bench = MissionBench.running(site, [path]);
    const tile = siteOf({ decks: [box(20, 0, 40, 10)], cracks: [line(25, 5, 26, 5)] });
    expect(bench.mission.receiveSurvey(tile)).toBe(false);
    walk(bench, 1, 2);
    expect([bench.mode, bench.mission.status().surveyError]).toEqual([
      "explore",
      expect.stringMatching(/robot_1.*abort/),
    ]);
    bench.mission.command("abort");
    expect(bench.mission.receiveSurvey(tile)).toBe(true);
    expect([bench.state, bench.requests[1].site, bench.mission.status().surveyError]).toEqual(["planning", tile, ""]);
  });

  it("that cut a robot's place out of the deck take that robot out, and the rest go on", () => {
    const bench = MissionBench.running(site, [path, otherPath]);
    bench.mission.receiveSurvey(rectangularSite(20, 6, [crack]));
    bench.stand(1, path[0], otherPath[0]);
    expect(bench.requests[1].robots).toMatchObject([{ name: "robot_1" }]);
  });

  it("that were set aside are planned when sent again unchanged", () => {
    const bench = new MissionBench();
    bench.mission.receiveSurvey(site);
    bench.mission.planFailed(bench.requests[0].id, "Out of memory.");
    expect([bench.state, bench.problem]).toEqual(["waiting", expect.stringContaining("Out of memory")]);
    bench.mission.receiveSurvey(site);
    expect([bench.state, bench.problem, bench.requests.length]).toEqual(["planning", "", 2]);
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

  it("do not start an aborted mission by themselves, however many come, nor after a restart", () => {
    const bench = MissionBench.running(site, [path], { autoStart: true });
    bench.mission.command("abort");
    for (const width of [20, 30, 40]) {
      bench.mission.receiveSurvey(rectangularSite(width, 10, [line(5, 5, width / 4, 6)]));
      bench.stand(11, path[0]);
      bench.answer(answerWith(path));
      expect(bench.state).toBe("ready");
    }
    const restarted = new MissionBench({ autoStart: true }, bench.journal);
    restarted.step(path[0]);
    restarted.answer(answerWith(path));
    expect(restarted.state).toBe("ready");
  });

  it("of another deck do not make a restart forget a dead robot", () => {
    const bench = MissionBench.running(site, [path, otherPath]);
    bench.stand(4, path[0]);
    bench.mission.command("abort");
    bench.mission.receiveSurvey(rectangularSite(30, 10));
    bench.answer(answerWith(path));
    const restarted = new MissionBench({ robots: 2 }, bench.journal);
    restarted.step(path[0]);
    restarted.answer(answerWith(path, []));
    restarted.mission.command("start");
    restarted.stand(4, path[0]);
    expect([restarted.mode, restarted.requests[1].wrecks[0].line[0]]).toEqual(["idle", { x: 1, y: 8 }]);
  });

  it("of another deck begin a new mission once the last is complete, but the same cracks on more ground do not", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 10);
    bench.stand(1, { x: 10, y: 1 });
    bench.answer({ unreachable: [] });
    expect(bench.state).toBe("complete");
    bench.mission.receiveSurvey(rectangularSite(30, 10, [crack]));
    expect([bench.requests[2].swaths.length, bench.requests[2].site.crackPoints.length]).toEqual([1, 0]);
    const otherDeck = rectangularSite(30, 10, [line(3, 1.02, 6, 1.02)]);
    bench.mission.receiveSurvey(otherDeck);
    expect(bench.requests[3]).toMatchObject({ swaths: [], site: otherDeck });
  });
});

describe("poses", () => {
  it.each([
    { flaw: "not finite", pose: (now: number) => ({ x: NaN, y: 1, stamp: now }) },
    { flaw: "beyond any map", pose: (now: number) => ({ x: 1e300, y: 1, stamp: now }) },
    { flaw: "2.00 s old", pose: (now: number) => ({ x: 9, y: 9, stamp: now - 2 }) },
    {
      flaw: "a transform that places it is 0.80 s old",
      pose: (now: number) => ({ x: 9, y: 9, stamp: now, placedAt: now - 0.8 }),
    },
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

  it("are overdue as soon as the transform that placed them is", () => {
    const bench = MissionBench.running(site, [path]);
    bench.mission.receivePose("robot_1", { x: 1, y: 1, stamp: bench.now, placedAt: bench.now - 0.4 }, bench.now);
    bench.stand(0.12);
    expect(bench.mode).toBe("idle");
  });

  it("are not overdue while the clock stands still", () => {
    const bench = MissionBench.running(site, [path]);
    for (let count = 0; count < 1000; count++) bench.mission.tick(bench.now);
    expect(bench.mode).toBe("explore");
  });

  it("do not grow the record of a robot that stands", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 2);
    bench.mission.command("pause");
    const jitter = (steps: number) => {
      for (let step = 0; step < steps; step++)
        bench.step({ x: 2 + Math.sin(step ** 2) / 50, y: 1 + Math.cos(step ** 3) / 50 });
      return bench.journal.length;
    };
    const settled = jitter(1000);
    expect(jitter(20_000) - settled).toBeLessThan(20);
  });
});

describe("a fleet that stands says why", () => {
  it("when a robot will not keep still", () => {
    const bench = MissionBench.running(site, [path]);
    bench.mission.command("replan");
    for (let step = 0; step < 500; step++) bench.step({ x: 1 + step / 500, y: 1 });
    expect(bench.problem).toBe("The fleet waits for robot_1 to stand still.");
  });

  it("when a plan does not come, and no more once it has", () => {
    const bench = MissionBench.running(site, [path]);
    bench.mission.command("replan");
    bench.stand(26, path[0]);
    expect(bench.problem).toContain("waits for a plan");
    bench.answer(answerWith(path));
    walk(bench, 1, 1.2);
    expect(bench.problem).toBe("");
  });

  it("also when a robot has rejoined after a long silence, and has no plan yet", () => {
    const bench = MissionBench.running(site, [path]);
    walk(bench, 1, 2);
    bench.stand(30);
    bench.stand(3, { x: 2, y: 1 });
    expect(bench.problem).toContain("waits for a plan");
  });
});

describe("the tracking margin", () => {
  /** Drives along the first metres of a long path, and 5 cm beside it at each of `excursions`. */
  function wander(...excursions: number[]): MissionBench {
    const bench = MissionBench.running(site, [timed([1, 1], [19, 1])]);
    for (let x = 1; x < 9; x += 0.02) bench.step({ x, y: excursions.some((at) => Math.abs(x - at) < 0.1) ? 1.05 : 1 });
    bench.stand(1, { x: 9, y: 1 });
    return bench;
  }

  it("is kept after one shove", () => {
    const bench = wander(3);
    expect([bench.mode, bench.mission.status().marginWarning]).toEqual(["explore", ""]);
  });

  it("is widened when robots leave it again and again, with word of what would do, and stays so after a restart", () => {
    const bench = wander(3, 6);
    const message = expect.stringMatching(/tracking_margin \(0.04 m\).*Set tracking_margin to 0.12 m/);
    expect(bench.notices).toContainEqual({ level: "warning", message });
    const restarted = new MissionBench({}, bench.journal);
    restarted.stand(1, { x: 9, y: 1 });
    for (const { mission, requests } of [bench, restarted]) {
      expect(mission.status().marginWarning).toEqual(message);
      expect(requests.at(-1)?.settings.trackingMargin).toBeCloseTo(0.12);
      expect(requests.at(-1)?.swaths.map(({ radius }) => radius)).toEqual([expect.closeTo(1.434)]);
    }
  });
});

it("plans only once the order to stop has reached a robot that stands while it works", () => {
  const bench = MissionBench.running(site, [path]);
  bench.stand(1, path[0]);
  bench.mission.command("replan");
  bench.stand(0.3, path[0]);
  expect(bench.requests).toHaveLength(1);
  bench.stand(0.2, path[0]);
  expect(bench.requests).toHaveLength(2);
});

describe("the end", () => {
  it("waits for the record, which asks again for a crack that was driven past off the track", () => {
    const bench = MissionBench.running(site, [path], { trackingMargin: 0.21 });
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

  it("is not incomplete while each round gains something", () => {
    const bench = MissionBench.running(site, [timed([1, 1])]);
    for (let round = 0; round < 30; round++) {
      bench.stand(1, path[0]);
      const undone = { unsensedM2: 0, unfilledPoints: 100 - Math.floor(round / 5) };
      bench.answer({ ...answerWith(timed([1, 1])), undone });
    }
    expect(bench.state).toBe("running");
  });

  it("by abort ends the search, whose answer then counts for nothing", () => {
    const bench = new MissionBench({ autoStart: true });
    bench.mission.receiveSurvey(site);
    bench.mission.command("abort");
    bench.answer(answerWith(path));
    expect([bench.cancellations, bench.state, bench.paths.size]).toEqual([1, "aborted", 0]);
  });

  it("is a pause when no plan can be made, and resume tries again", () => {
    const bench = MissionBench.running(site, [path]);
    bench.stand(1, path[0]);
    bench.mission.command("replan");
    bench.stand(0.5, path[0]);
    for (let attempt = 1; attempt <= 3; attempt++) bench.mission.planFailed(bench.requests[attempt].id, "Boxed in.");
    expect(bench.mission.status()).toMatchObject({ state: "paused", problem: expect.stringContaining("Boxed in") });
    bench.mission.command("resume");
    bench.step(path[0]);
    expect([bench.mode, bench.requests.length]).toEqual(["idle", 5]);
  });
});

describe("under a lifecycle manager", () => {
  it("starts itself only once it is active, and stays paused after it has been deactivated", () => {
    const bench = planned({ autoStart: true });
    bench.mission.setActive(false);
    bench.stand(1, path[0]);
    expect([bench.state, bench.mission.command("start").message]).toEqual(["ready", expect.stringMatching(/Activate/)]);
    bench.mission.setActive(true);
    walk(bench, 1, 4);
    expect(bench.mode).toBe("fill");
    bench.mission.setActive(false);
    expect(bench.mode).toBe("idle");
    bench.mission.setActive(true);
    expect([bench.state, bench.mission.command("resume").success]).toEqual(["paused", true]);
  });
});

describe("a run", () => {
  it.each([
    { aborts: false, ending: undefined, state: "running" },
    { aborts: true, ending: "failed", state: "aborted" },
  ])("waits for the plan and starts it, unless the operator aborts first: %o", ({ aborts, ending, state }) => {
    const bench = new MissionBench();
    const run = new MissionRun(bench.mission, drivingSettings());
    bench.mission.receiveSurvey(site);
    bench.step(path[0]);
    expect(run.advance()).toBeUndefined();
    if (aborts) bench.mission.command("abort");
    bench.answer(answerWith(path));
    expect([run.advance(), bench.state]).toEqual([ending, state]);
  });

  it("lasts through a pause", () => {
    const bench = MissionBench.running(site, [path]);
    const run = new MissionRun(bench.mission, drivingSettings());
    walk(bench, 1, 2);
    bench.mission.command("pause");
    expect([run.advance(), run.result().lengthM]).toEqual([undefined, expect.closeTo(1, 1)]);
  });
});

describe("the second day", () => {
  it("says that a journal was taken up, keeps its progress, and forgets its work on reset", () => {
    const first = MissionBench.running(site, [path]);
    walk(first, 1, 5);
    expect(first.mission.command("reset").message).toContain("Pause or abort it first");
    const bench = new MissionBench({}, first.journal);
    expect(bench.notices[0].message).toMatch(/taken up: it is paused, and 1\d% done.*call start.*call reset/);
    expect(bench.mission.command("reset").success).toBe(true);
    expect(bench.requests.at(-1)?.site.crackPoints).toEqual(site.crackPoints);
    bench.answer(answerWith(path));
    expect(bench.mission.status()).toMatchObject({ state: "ready", progress: 0, filledPoints: 0 });
  });

  it("follows a warning of dropped poses with word that it has passed", () => {
    const bench = new MissionBench();
    bench.stand(1, { x: NaN, y: 1 });
    bench.stand(10, path[0]);
    expect(bench.notices.map(({ level }) => level)).toEqual(["warning", "info"]);
  });
});
