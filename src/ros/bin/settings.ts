// Prints as JSON the settings that the planner would take from these ROS arguments. The launch files ask it.
import { InputError } from "../../model/inputError.js";
import { settingsToParameters } from "../../settings/catalogue.js";
import { fleetOf } from "../../settings/fleet.js";
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import { settingsFromRosArguments } from "../../settings/rosArguments.js";

try {
  const { settings } = await settingsFromRosArguments(process.argv.slice(2), { name: PLANNER_NODE });
  const robotNames = fleetOf(settings).map(({ name }) => name);
  console.log(JSON.stringify(settingsToParameters({ ...settings, robotNames, robots: robotNames.length }), null, 2));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
