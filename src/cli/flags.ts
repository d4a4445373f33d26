import { Option, type Command } from "commander";
import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { settingCatalogue, type SettingInfo } from "../settings/catalogue.js";
import { PLANNER_NODE, readParameterFile, withoutRosOwn } from "../settings/parameterFile.js";
import { COMMAND_LINE, resolveSettings, type SettingSource } from "../settings/resolveSettings.js";
import type { Purpose, Settings } from "../settings/schema.js";
import type { Output } from "./terminal.js";

/** Commander's values: the settings by their keys, as text, and the flags that are no settings. */
export interface Flags extends Readonly<Record<string, unknown>> {
  readonly config?: string;
  readonly start?: readonly string[];
  readonly out?: string;
  readonly explain?: boolean;
}

const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** Gives a command a flag for each setting of some groups. */
export function addSettingFlags(command: Command, groups: readonly SettingInfo["group"][], purpose: Purpose): void {
  command.option("--config <FILE>", "Settings, as a ROS parameter file or plain YAML; flags win over it");
  command.option("--json", "Print one JSON object instead of the summary");
  for (const setting of settingCatalogue.filter(({ group }) => groups.includes(group))) {
    const value = setting.type === "boolean" ? "" : ` <${placeholderOf(setting)}>`;
    const option = new Option(`--${setting.flag}${value}`, helpOf(setting, purpose)).helpGroup(`${setting.group}:`);
    command.addOption(setting.list ? option.argParser(collect) : option);
    if (setting.type === "boolean") command.addOption(new Option(`--no-${setting.flag}`).hideHelp());
    if (setting.key !== "startPoses") continue;
    const start = new Option("--start <X,Y>", "Where one robot stands; repeat it for each, in the fleet's order");
    command.addOption(start.argParser(collect).helpGroup(`${setting.group}:`));
  }
}

function placeholderOf({ placeholder, path, unit, type, choices, list }: SettingInfo): string {
  if (placeholder) return placeholder;
  const word = path ? "FILE" : (unit?.toUpperCase() ?? (choices ? "NAME" : type === "string" ? "TEXT" : "N"));
  return list ? `${word},…` : word;
}

function helpOf(setting: SettingInfo, purpose: Purpose): string {
  const fallback = (purpose === "driving" ? setting.drivingDefault : undefined) ?? setting.default;
  const details = [setting.choices?.join(", "), fallback && String(fallback) && `default ${String(fallback)}`];
  const shown = details.filter(Boolean).join("; ");
  return shown ? `${setting.description} (${shown})` : setting.description;
}

/** The defaults, then `recorded`, then the settings file, then the flags. */
export async function settingsOf(
  flags: Flags,
  { purpose, output, recorded }: { purpose: Purpose; output: Output; recorded?: SettingSource },
): Promise<Settings> {
  const values = Object.fromEntries(settingCatalogue.map(({ key }) => [key, flags[key]]));
  const sources: SettingSource[] = [];
  if (flags.start) {
    const odd = flags.start.find((start) => start.split(",").length !== 2);
    if (odd !== undefined) throw new InputError(`--start is ${quoted(odd)}, but must be X,Y, such as --start 1.5,2.`);
    if (flags.startPoses) throw new InputError("Give --start or --start-poses, not both.");
    values.startPoses = flags.start;
    // The starts give the number of robots, where nothing else does.
    sources.push({ origin: COMMAND_LINE, values: { robots: flags.start.length } });
  }
  if (recorded) sources.push(recorded);
  if (flags.config !== undefined) {
    const file = await readParameterFile(flags.config, { name: PLANNER_NODE });
    output.note(...file.notes);
    sources.push(...file.sources.map(withoutRosOwn));
  }
  return resolveSettings([...sources, { origin: COMMAND_LINE, values }], purpose);
}
