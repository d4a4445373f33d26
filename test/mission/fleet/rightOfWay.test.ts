import { describe, expect, it } from "vitest";
import { Random } from "../../../src/geometry/random.js";
import type { Waypoint } from "../../../src/model/route.js";
import type { Settings } from "../../../src/settings/schema.js";
import { Simulation } from "../../../src/sim/simulation.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { answerWith, drivingSettings, MissionBench, runFor, runToEnd, timed } from "../../support/missions.js";
import { rectangularSite } from "../../support/sites.js";

const site = rectangularSite(20, 20);

/** Four robots go round a square of 1.6 m in step, so that each follows the next and none leads. */
function roundabout(): Waypoint[][] {
  const corners = [
    [5, 5],
    [6.6, 5],
    [6.6, 6.6],
    [5, 6.6],
  ] as const;
  return corners.map((_, robot) => timed(...[0, 1, 2].map((step) => corners[(robot + step) % 4])));
}

const PLANS = {
  crossing: [timed([1, 5], [12, 5]), timed([5, 1, "explore", 1.3], [5, 12])],
  convoy: [timed([2.1, 5], [14, 5]), timed([1, 5], [12.9, 5])],
  "one-lane passage": [timed([2, 5], [10, 5], [10, 9]), timed([12, 5, "explore", 6.4], [2, 5])],
  "side by side": [timed([1, 5], [9, 5]), timed([1, 6.09], [9, 6.09])],
  roundabout: roundabout(),
};

async function drive(paths: Waypoint[][], given: Partial<Settings>, modeOnly: boolean) {
  const settings = drivingSettings({ robots: paths.length, autoStart: true, stuckTimeout: 100, ...given });
  const reasons: string[] = [];
  const simulation = new Simulation(settings, {
    modeOnly,
    answer: ({ reason }) => Promise.resolve(reasons.push(reason) === 1 ? answerWith(...paths) : { unreachable: [] }),
  });
  simulation.mission.receiveSurvey(site);
  await runToEnd(simulation);
  return { ending: reasons[1], gap: verifyTracks(site, simulation.tracks(), settings).figures.closestRobotsM };
}

describe.each(Object.entries(PLANS))("%s", (_name, paths) => {
  it("is planned with the margin kept, and little more", () => {
    const { plan } = answerWith(...paths);
    const gap = verifyTracks(site, plan?.robots ?? [], drivingSettings()).figures.closestRobotsM;
    expect(gap).toBeGreaterThanOrEqual(1.08);
    expect(gap).toBeLessThan(1.25);
  });

  it.each([
    { robots: "followers", modeOnly: false },
    { robots: "robots that heed only the mode", modeOnly: true },
  ])("is driven by $robots with no contact and no deadlock, under any delay", async ({ modeOnly }) => {
    for (let seed = 1; seed <= 4; seed++) {
      const random = new Random(seed);
      const spell = (longest: number) =>
        `${1 + random.below(paths.length)}@${random.between(0, 7).toFixed(2)}:${random.between(0, longest).toFixed(2)}`;
      // A robot that heeds only the mode cannot be stopped across a lost link.
      const dropout = modeOnly ? [] : [spell(2)];
      const given = { seed, stall: [spell(12), spell(3)], dropout, latency: random.between(0, 0.12) };
      const { ending, gap } = await drive(paths, { ...given, poseNoise: seed % 2 ? 0.01 : 0 }, modeOnly);
      expect(ending, `seed ${seed}`).toContain("all paths are driven");
      expect(gap, `seed ${seed}`).toBeGreaterThan(1);
    }
  });
});

it("lets a ring creep on to refills that lie within its cleared ways", async () => {
  const { plan } = answerWith(...roundabout());
  const robots = plan?.robots.map((track) => ({ ...track, refills: [{ t: 0.25 }] })) ?? [];
  const simulation = new Simulation(drivingSettings({ robots: 4, autoStart: true }), {
    answer: () => Promise.resolve({ plan: plan && { ...plan, robots }, unreachable: [] }),
  });
  simulation.mission.receiveSurvey(site);
  await runFor(simulation, 10);
  expect(Math.min(...simulation.mission.status().robots.map(({ progressM }) => progressM))).toBeGreaterThan(0.3);
});

it("names the late robot that another holds for", () => {
  const bench = MissionBench.running(site, PLANS.crossing);
  for (let y = 1; y < 4 && bench.orders.get("robot_2")?.mode !== "idle"; y += 0.02) {
    bench.step({ x: 1, y: 5 }, { x: 5, y });
  }
  const [, { condition, waitingFor, position }] = bench.mission.status().robots;
  expect([condition, waitingFor]).toEqual(["holding", "robot_1"]);
  // 1.06 m short of the crossing, less 0.84 m to stop in.
  expect(position?.y).toBeCloseTo(3.1, 1);
});

it("stops a robot that would brush one which is off its path", () => {
  const bench = MissionBench.running(site, [timed([1, 5], [9, 5]), timed([5, 6.09])]);
  let x = 1;
  for (; x < 9 && bench.mode !== "idle"; x += 0.02) bench.step({ x, y: 5 }, { x: 5, y: 5.95 });
  expect(x).toBeGreaterThan(3);
  expect(x).toBeLessThan(4);
});
