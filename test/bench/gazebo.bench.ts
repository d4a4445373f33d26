import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Polyline } from "../../src/geometry/polyline.js";
import { HARMONIC } from "../support/gazebo/harmonic.js";
import { wheeledNight } from "../support/gazebo/wheeledNight.js";
import { SKIP_ROS } from "../support/rosRig.js";
import { line } from "../support/sites.js";
import type { Benchmark } from "./benchmark.js";

const SAMPLE = fileURLToPath(new URL("../../config/sample-site.geojson", import.meta.url));

const feature = (role: string, type: string, coordinates: unknown) => ({
  type: "Feature",
  properties: { role },
  geometry: { type, coordinates },
});
const pairsOf = (points: Polyline) => points.map(({ x, y }) => [x, y]);
const DECK = feature("deck", "Polygon", [pairsOf(line(0, 0, 9, 0, 9, 8, 0, 8, 0, 0))]);
const CRACKS = [line(1.5, 2, 3, 3, 4.5, 2.8, 6, 4), line(7, 5, 6, 6.5, 4.5, 6.5)].map((crack) =>
  feature("crack", "LineString", pairsOf(crack)),
);

type Night = Awaited<ReturnType<typeof wheeledNight>>;

const MEASURES: Record<string, (night: Night) => string | number | null | undefined> = {
  "State, replans": ({ status }) => `${status?.state}, ${status?.replans}`,
  "Length, m": ({ figures }) => figures.lengthM,
  "Time, s": ({ figures }) => figures.taskTimeS,
  "Closest centres, m": ({ figures }) => figures.closestRobotsM,
  "Edge clearance, m": ({ figures }) => figures.edgeClearanceM,
  "Bead, m": ({ figures }) => figures.sealing?.sealedM,
  Strokes: ({ figures }) => figures.sealing?.strokes,
  "Unsealed points": ({ figures }) => figures.sealing?.unsealedPoints,
  "Bead within 2 cm of its crack, %": ({ shareOnCrack }) => 100 * shareOnCrack,
  "Bead run over, %": ({ figures: { sealing } }) => sealing && (100 * (sealing.runOverM ?? 0)) / sealing.sealedM,
};

export const benchmark: Benchmark = {
  description: "Robots on imperfect wheels in Gazebo Harmonic: on the sample site, and with cameras from a blank map",
  async run({ table, log }) {
    if (SKIP_ROS || !HARMONIC)
      return log("This needs Harmonic's gz, and ROS 2: node scripts/withRos.js npm run bench -- gazebo");
    const folder = mkdtempSync(join(tmpdir(), "crackfleet-"));
    const [blank, truth] = [[DECK], [DECK, ...CRACKS]].map((features, at) => {
      const path = join(folder, `${at}.geojson`);
      writeFileSync(path, JSON.stringify({ type: "FeatureCollection", features }));
      return path;
    });
    const nights = [await wheeledNight(HARMONIC, SAMPLE, 3), await wheeledNight(HARMONIC, blank, 2, truth)];
    rmSync(folder, { recursive: true });
    table(
      "By Gazebo's own poses and joints",
      ["Figure", "Sample site", "Cameras and a blank map"],
      Object.entries(MEASURES).map(([name, measure]) => [name, ...nights.map((night) => measure(night) ?? "")]),
    );
    for (const { message } of nights.flatMap(({ faults }) => faults)) {
      log(message);
      process.exitCode = 1;
    }
  },
};
