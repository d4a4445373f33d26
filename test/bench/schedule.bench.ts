import { polylineLength } from "../../src/geometry/polyline.js";
import type { Route, Track } from "../../src/model/route.js";
import { planMission } from "../../src/planning/planMission.js";
import { drivingTime } from "../../src/motion/drivingTime.js";
import { scheduleRoutes } from "../../src/planning/stages.js";
import { makeSettings } from "../../src/settings/schema.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { complaintsAbout, cutEvenly, parkedBlock, sceneOf, tangledScene, zigzag } from "../planning/schedule/scenes.js";
import { rectangularSite } from "../support/sites.js";
import type { BenchContext, Benchmark } from "./benchmark.js";
import { generateMap } from "./crackMaps.js";

export const benchmark: Benchmark = {
  description: "CPU time of the verifier and the scheduler, and how often tangled routes are scheduled",
  async run(context) {
    await benchVerifier(context);
    benchScheduler(context);
    const scenes = Array.from({ length: context.full ? 3000 : 300 }, (_, seed) => tangledScene(seed));
    const sound = scenes.filter((scene) => complaintsAbout(scheduleRoutes(scene), scene).length === 0);
    context.log(`${sound.length} of ${scenes.length} scenes of tangled routes were scheduled with every promise kept.`);
  },
};

/** The second of two runs, which leaves out compiling. */
function timed<Result>(work: () => Result): { result: Result; milliseconds: number } {
  work();
  const before = process.cpuUsage();
  const result = work();
  return { result, milliseconds: Math.round(process.cpuUsage(before).user / 1000) };
}

async function benchVerifier({ table }: BenchContext): Promise<void> {
  const rows: number[][] = [];
  for (const scale of [1, 10, 100]) {
    const site = generateMap({ distribution: "uniform", density: 100, seed: 1, scale });
    const settings = makeSettings({ planner: "hcmr", effort: "quick", robots: 2 * scale });
    const { robots } = await planMission(site, settings);
    const { result, milliseconds } = timed(() => verifyTracks(site, robots, settings));
    rows.push([scale, result.figures.waypoints, result.figures.reachableCrackPoints, milliseconds]);
  }
  table("Verifying", ["× the paper's area", "waypoints", "crack points", "CPU ms"], rows);
}

function benchScheduler({ table }: BenchContext): void {
  const totalLength = (routes: readonly Route[]) => routes.reduce((sum, route) => sum + polylineLength(route), 0);
  const lastFinish = (tracks: readonly Track[]) => Math.max(...tracks.map(({ waypoints }) => waypoints.at(-1)?.t ?? 0));
  const fleets = [
    { robots: 3, side: 30 },
    { robots: 40, side: 30 },
    { robots: 200, side: 96 },
  ];
  const rows = fleets.flatMap(({ robots, side }) => {
    const [site, routes] = [rectangularSite(side, side), cutEvenly(zigzag(side, side), robots)];
    const free = sceneOf(site, routes, { effort: "quick", trackingMargin: 0.04, accelerationLimit: 1.5 });
    const starts = parkedBlock(free.space, { x: 0.6, y: 0.6 }, robots, { files: Math.ceil(Math.sqrt(robots)) });
    const driving = Math.max(...routes.map((route) => drivingTime(route, free.robots[0], free.settings)));
    return [free, { ...free, starts }].map((scene) => {
      const { result: tracks, milliseconds } = timed(() => scheduleRoutes(scene));
      if (!tracks) throw new Error(`No schedule was found for ${robots} robots.`);
      const added = totalLength(tracks.map(({ waypoints }) => waypoints)) - totalLength(routes);
      const figures = [driving, lastFinish(tracks), Math.max(0, added)].map((figure) => figure.toFixed(1));
      return [robots, side, scene.starts ? "in a block" : "on their routes", ...figures, milliseconds];
    });
  });
  table(
    "Scheduling a zigzag cut evenly",
    ["robots", "side m", "start", "route s", "last finish s", "added m", "CPU ms"],
    rows,
  );
}
