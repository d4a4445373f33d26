import { expect, it } from "vitest";
import { toCloud } from "../../../src/geometry/pointCloud.js";
import type { Polyline } from "../../../src/geometry/polyline.js";
import { answerPlanRequest } from "../../../src/mission/replanning/answerPlanRequest.js";
import type { PlanRequest } from "../../../src/mission/replanning/planRequest.js";
import { drivingSettings } from "../../support/missions.js";
import { line, rectangularSite } from "../../support/sites.js";

const swathsOf = (...lines: Polyline[]) => lines.map((line) => ({ line, radius: 1.51 }));

const supply = { litres: Infinity, capacity: Infinity, home: { x: 1, y: 1 } };
const robot = { name: "robot_1", exploreSpeed: 1.2, fillSpeed: 0.4, start: { x: 11, y: 1 }, supply };

/** One robot has driven the length of a footbridge, and stands at its east end. */
const driven: PlanRequest = {
  id: 1,
  reason: "",
  site: rectangularSite(12, 2),
  doubtfulPoints: new Float64Array(),
  settings: drivingSettings(),
  robots: [robot],
  doubt: 0.013,
  swaths: swathsOf(line(1, 1, 11, 1)),
  sealed: [],
  heedsDoubts: true,
  filled: [],
  wrecks: [],
};
const goingHome = { settings: { ...driven.settings, returnHome: true } };

it.each([
  { when: "all is done", change: {}, plans: false },
  { when: "ground is not sensed", change: { swaths: swathsOf(line(1, 1, 4, 1), line(8, 1, 11, 1)) }, plans: true },
  { when: "a crack is open", change: { site: rectangularSite(12, 2, [line(3, 1, 4, 1)]) }, plans: true },
  { when: "a point is doubtful", change: { doubtfulPoints: toCloud(line(3, 1)) }, plans: true },
  { when: "a doubtful point lies by the kerb", change: { doubtfulPoints: toCloud(line(3, 0.11)) }, plans: false },
  { when: "the robot is not home", change: goingHome, plans: true },
  {
    when: "a wreck bars its way home",
    change: { ...goingHome, wrecks: [{ name: "robot_2", line: line(6, 1) }] },
    plans: false,
  },
])("plans $plans when $when", async ({ change, plans }) => {
  const { plan } = await answerPlanRequest({ ...driven, ...change });
  expect(plan?.faults).toEqual(plans ? [] : undefined);
});
