import { fileURLToPath } from "node:url";
import { HARMONIC } from "../support/gazebo/harmonic.js";
import { wheeledNight } from "../support/gazebo/wheeledNight.js";
import { SKIP_ROS } from "../support/rosRig.js";
import type { Benchmark } from "./benchmark.js";

const SAMPLE = fileURLToPath(new URL("../../config/sample-site.geojson", import.meta.url));

export const benchmark: Benchmark = {
  description:
    "Three robots on imperfect wheels seal the sample site in Gazebo Harmonic, by Gazebo's own poses and joints",
  async run({ table, log }) {
    if (SKIP_ROS || !HARMONIC)
      return log("This needs Harmonic's gz, and ROS 2: node scripts/withRos.js npm run bench -- gazebo");
    const { figures, faults, status, shareOnCrack } = await wheeledNight(HARMONIC, SAMPLE, 3);
    const { sealedM = 0, strokes = 0, unsealedPoints = 0, runOverM = 0 } = figures.sealing ?? {};
    table(
      "A mission in Gazebo",
      ["Figure", "Measured"],
      Object.entries({
        "State, replans": `${status?.state}, ${status?.replans}`,
        "Length, m": figures.lengthM,
        "Time, s": figures.taskTimeS,
        "Closest centres, m": figures.closestRobotsM ?? "",
        "Edge clearance, m": figures.edgeClearanceM ?? "",
        "Bead, m": sealedM,
        Strokes: strokes,
        "Unsealed points": unsealedPoints,
        "Bead within 2 cm of its crack, %": 100 * shareOnCrack,
        "Bead run over, %": (100 * runOverM) / sealedM,
      }),
    );
    for (const { message } of faults) log(message);
    if (faults.length > 0) process.exitCode = 1;
  },
};
