// Prints as JSON the settings that the planner would take from these ROS arguments.
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import { settingsFromRosArguments } from "../../settings/rosArguments.js";
import { fleetParameters } from "../processes/launchSettings.js";
import { printAnswer } from "../processes/printAnswer.js";

await printAnswer(async () => {
  const { settings } = await settingsFromRosArguments(process.argv.slice(2), { name: PLANNER_NODE });
  return fleetParameters(settings);
});
