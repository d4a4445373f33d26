import { homedir } from "node:os";
import { InputError } from "../../model/inputError.js";
import { didYouMean, quoted } from "../../model/inputValues.js";
import { findSetting, settingCatalogue, settingsToParameters } from "../../settings/catalogue.js";
import { fleetOf, startsOf } from "../../settings/fleet.js";
import { PLANNER_NODE, readParameterFile, withoutRosOwn } from "../../settings/parameterFile.js";
import { resolveSettings, settingNames } from "../../settings/resolveSettings.js";
import type { Settings } from "../../settings/schema.js";
import { faultsOf } from "../../sim/faults.js";
import { ownRobots } from "../links/ownRobots.js";
import { checkTopics } from "../links/robotTopics.js";
import { makeOutputFolder } from "../outputFolder.js";

/** What a launch file was asked to do. */
export interface Launch {
  /** The settings file. */
  readonly config: string;
  readonly namespace: string;
  /** By name, as typed: those that are settings, and any that the launch file does not declare. */
  readonly arguments: Readonly<Record<string, string>>;
  /** The arguments that it declares beside the settings. */
  readonly ownNames: readonly string[];
  /** Only a simulation has one, for when no map is named. */
  readonly sampleMap?: string;
  /** Whether it starts only followers. A robot's computer has neither the map nor the planner's folder. */
  readonly isOnRobot?: boolean;
  /** Whether nodes that die are started again. */
  readonly respawns?: boolean;
}

/** The description of each setting's launch argument, by name. */
export const settingArguments = (): Record<string, string> =>
  Object.fromEntries(
    settingCatalogue.map(({ name, description, unit, choices, list, placeholder }) => {
      const form = [unit, choices?.join(" | "), placeholder, list && "separated by commas"].filter(Boolean).join(", ");
      return [name, form ? `${description} [${form}]` : description];
    }),
  );

/** The settings as ROS parameters, with every robot named. */
export function fleetParameters(settings: Settings): Record<string, unknown> {
  const robotNames = fleetOf(settings).map(({ name }) => name);
  return settingsToParameters({ ...settings, robotNames, robots: robotNames.length });
}

/** The planner's parameters for a launch. Refuses now what its nodes would refuse once some of them had started. */
export async function checkLaunch(launch: Launch): Promise<Record<string, unknown>> {
  const given = await settingsOf(launch);
  const settings = { ...given, map: given.map || (launch.sampleMap ?? "") };
  faultsOf(settings);
  checkTopics(settings);
  if (settings.robot.length || launch.isOnRobot) {
    const robots = ownRobots(settings, launch.namespace);
    if (launch.isOnRobot) return fleetParameters({ ...settings, robot: robots.map(({ name }) => name) });
  }
  if (launch.respawns && !settings.resume) {
    throw new InputError(
      "respawn needs resume to be true, or a planner that died would come back without its record and seal all " +
        "again. To begin afresh, call reset.",
    );
  }
  if (settings.map) await checkMap(settings, launch.sampleMap !== undefined);
  if (settings.truth) await checkMap({ ...settings, map: settings.truth }, false);
  return fleetParameters({ ...settings, outputFolder: await makeOutputFolder(settings, launch.namespace) });
}

async function settingsOf({ config, namespace, arguments: typed, ownNames }: Launch): Promise<Settings> {
  const unknown = Object.keys(typed).find((name) => !settingNames.includes(name));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, [...ownNames, ...settingNames]) || " --show-args lists them all.";
    throw new InputError(`${quoted(unknown)} is not an argument of this launch file.${hint}`);
  }
  const { sources } = await readParameterFile(config, { name: PLANNER_NODE, namespace });
  const entries = Object.entries(typed).map(([name, text]) => [name, findSetting(name)?.path ? fromHome(text) : text]);
  const overrides = { origin: "the launch arguments", values: Object.fromEntries(entries), folder: "." };
  return resolveSettings([...sources.map(withoutRosOwn), overrides], "driving");
}

/** A shell leaves the tilde of `map:=~/deck.png` alone. */
const fromHome = (path: string): string => path.replace(/^~(?=\/|$)/, homedir);

/** The readers load late, as every launch runs this file twice and --show-args needs none of them. */
async function checkMap(settings: Settings, isSimulation: boolean): Promise<void> {
  const { site } = await (await import("../../survey/readSite.js")).readSite(settings.map, settings);
  if (isSimulation && !startsOf(settings)) (await import("../../settings/parking.js")).parkingPlaces(site, settings);
}
