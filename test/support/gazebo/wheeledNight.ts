import { CloudGrid } from "../../../src/geometry/cloudGrid.js";
import { distance } from "../../../src/geometry/point.js";
import { segmentsOf } from "../../../src/geometry/polyline.js";
import { snakeCase } from "../../../src/settings/catalogue.js";
import { makeSettings } from "../../../src/settings/schema.js";
import { readSite } from "../../../src/survey/readSite.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { RIDGEBACK } from "../missions.js";
import { RosRig } from "../rosRig.js";
import { driveInGazebo } from "./gazeboMission.js";

/** In metres. */
const ON_CRACK = 0.02;

/** Robots with imperfect wheels seal a map in Harmonic. All is measured on Gazebo's own poses and joints. With a `truth`, they have cameras. */
export async function wheeledNight(prefix: string, map: string, robots: number, truth = "") {
  const given = {
    ...RIDGEBACK,
    robots,
    ...(truth && { truth }),
    cureTime: 900,
    effort: "quick",
    gazeboRobot: "imperfect",
    realTimeFactor: 4,
  } as const;
  const settings = makeSettings(given, "driving");
  const { site } = await readSite(truth || map, settings);
  const parameters = Object.fromEntries(Object.entries(given).map(([key, value]) => [snakeCase(key), value]));
  const rig = await RosRig.open({ ...parameters, use_sim_time: true, auto_start: true, map });
  try {
    for (const executable of ["planner", "survey", "gazebo_gantry"] as const) rig.start(executable);
    const robot = Array.from({ length: robots }, (_, at) => `robot_${at + 1}`);
    rig.start("follower", { robot });
    if (truth) for (const executable of ["gazebo_camera", "detector"] as const) rig.start(executable, { robot });
    const { tracks, ...run } = await driveInGazebo(prefix, rig, site, settings);
    const starts = tracks.map(({ waypoints }) => waypoints[0]);
    const assessment = verifyTracks(site, tracks, settings, {
      isDriven: true,
      starts,
      isReplanned: !!run.status?.replans,
    });
    const cracks = new CloudGrid(site.crackPoints);
    const moves = tracks.flatMap(({ strokes = [] }) => strokes.flatMap(segmentsOf));
    const metresOf = (some: typeof moves) => some.reduce((sum, move) => sum + distance(...move), 0);
    const onCrack = moves.filter(([, to]) => cracks.someNear(to, to, ON_CRACK, () => true));
    return { ...run, ...assessment, tracks, settings, shareOnCrack: metresOf(onCrack) / metresOf(moves) };
  } finally {
    await rig.close();
  }
}
