// Writes a Gazebo world for the settings in these ROS arguments, and prints its paths as JSON. The launch file asks it.
import { hasCameras } from "../../gazebo/cameraModel.js";
import { isRelease } from "../../gazebo/releases.js";
import { writeWorld } from "../../gazebo/writeWorld.js";
import { InputError } from "../../model/inputError.js";
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import { settingsFromRosArguments } from "../../settings/rosArguments.js";
import { prepareFolder } from "../../storage/outputFolder.js";
import { readSite } from "../../survey/readSite.js";
import { printAnswer } from "../processes/printAnswer.js";

const USAGE = "Usage: gazebo_world harmonic|fortress FOLDER --ros-args -p map:=FILE [-p robots:=N ...]";

await printAnswer(async () => {
  const { settings, args } = await settingsFromRosArguments(process.argv.slice(2), { name: PLANNER_NODE });
  const [release = "", folder = ""] = args;
  if (!isRelease(release) || !folder || folder.startsWith("-") || !settings.map) throw new InputError(USAGE);
  const { site } = await readSite(settings.map, settings);
  const real = hasCameras(release, settings) ? (await readSite(settings.truth, settings)).site : site;
  await prepareFolder(folder);
  return writeWorld(folder, { ...site, crackPoints: real.crackPoints }, release, settings);
});
