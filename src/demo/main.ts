// `npm start`'s mission, as `main.js SITE FOLDER`: the real nodes over DDS, cut off from every other ROS system.
import { join } from "node:path";
import { figureRows, fileRows, findingRows, row, siteRow } from "../cli/summary.js";
import { EXIT } from "../cli/terminal.js";
import { watched } from "../cli/watch.js";
import { makeSettings } from "../settings/schema.js";
import { readPlanFile } from "../storage/planFile.js";
import { readSite } from "../survey/readSite.js";
import { verifyTracks } from "../verify/verifyTracks.js";
import { GANTRY, missionOverRos } from "./missionOverRos.js";

const [map, folder] = process.argv.slice(2);
const settings = makeSettings(GANTRY, "driving");
const { site } = await readSite(map, settings);
console.log(siteRow(site));

const terminal = { out: process.stdout, err: process.stderr };
const ending = await watched(terminal, (watch) => missionOverRos(map, folder, watch));
console.log(row("Mission", ending));
if (ending === "complete") {
  const { tracks } = await readPlanFile(join(folder, "true-tracks.json"));
  const assessment = verifyTracks(site, tracks, settings);
  const files = fileRows(["plan.svg", "report.html"].map((name) => join(folder, name)));
  console.log([...figureRows(assessment, settings), ...findingRows(assessment, site), ...files].join("\n"));
  process.exitCode = assessment.faults.length ? EXIT.brokenPromise : EXIT.done;
} else {
  process.exitCode = ending === "interrupted" ? EXIT.interrupted : EXIT.brokenPromise;
}
