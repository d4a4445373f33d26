import { z } from "zod";
import { consoleSettings } from "./groups/console.js";
import { contractSettings } from "./groups/contract.js";
import { fleetSettings } from "./groups/fleet.js";
import { missionSettings } from "./groups/mission.js";
import { nodeSettings } from "./groups/node.js";
import { planningSettings } from "./groups/planning.js";
import { sealingSettings } from "./groups/sealing.js";
import { simulationSettings } from "./groups/simulation.js";
import { surveySettings } from "./groups/survey.js";

/** The settings by topic, in the order of the reference page. */
export const settingGroups = {
  Fleet: fleetSettings,
  Sealing: sealingSettings,
  Contract: contractSettings,
  Planning: planningSettings,
  Survey: surveySettings,
  Mission: missionSettings,
  Simulation: simulationSettings,
  Console: consoleSettings,
  Nodes: nodeSettings,
};

/**
 * Every setting, once. A key is camelCase here, snake_case in files and ROS parameters, and kebab-case as a flag.
 * Each has a default and a `description`; the other `SettingNotes` are optional.
 */
export const settingsSchema = z.object({
  ...fleetSettings,
  ...sealingSettings,
  ...contractSettings,
  ...planningSettings,
  ...surveySettings,
  ...missionSettings,
  ...simulationSettings,
  ...consoleSettings,
  ...nodeSettings,
});

/** Plain data in metres and seconds. */
export type Settings = Readonly<z.output<typeof settingsSchema>>;

/** "driving" (the simulator and the nodes) allows for tracking error and acceleration by default. */
export type Purpose = "planning" | "driving";

/** The defaults for a purpose, with `given` laid over them. A deck that must reopen has its robots return home. */
export function makeSettings(given: Partial<Settings> = {}, purpose: Purpose = "planning"): Settings {
  const drivingDefaults = Object.entries(settingsSchema.shape)
    .map(([key, schema]) => [key, schema.meta()?.drivingDefault])
    .filter(([, value]) => purpose === "driving" && value !== undefined);
  const implied = given.reopenBy ? { returnHome: true } : {};
  return settingsSchema.parse({ ...Object.fromEntries(drivingDefaults), ...given, ...implied });
}
