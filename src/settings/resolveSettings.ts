import { resolve } from "node:path";
import { InputError } from "../model/inputError.js";
import { counted, didYouMean, quoted } from "../model/inputValues.js";
import { findSetting, settingCatalogue, withPaths, type SettingInfo } from "./catalogue.js";
import { checkConsistency } from "./consistency.js";
import { makeSettings, type Purpose, type Settings } from "./schema.js";
import { settingValue } from "./settingValue.js";

/** Settings as someone wrote them: any spelling of the keys, and values as text or with units. */
export interface SettingSource {
  /** For messages, such as a file's path. */
  readonly origin: string;
  readonly values: Readonly<Record<string, unknown>>;
  /** Relative paths start here. Default: the working folder. */
  readonly folder?: string;
}

/** The origin of flags; a refusal then names the flag. */
export const COMMAND_LINE = "the command line";

export const settingNames: readonly string[] = settingCatalogue.map(({ name }) => name);

/** The defaults for a purpose with each source laid over them in turn, checked alone and together. */
export function resolveSettings(sources: readonly SettingSource[], purpose: Purpose): Settings {
  let given: Partial<Settings> = {};
  for (const source of sources) {
    const values = readSource(source);
    const impliedCount = values.robotNames?.length ? { robots: values.robotNames.length } : {};
    given = { ...given, ...impliedCount, ...values };
  }
  const settings = makeSettings(given, purpose);
  const named = settings.robotNames.length;
  if (named > 0 && named !== settings.robots) {
    throw new InputError(
      `robots is ${settings.robots}, but robot_names has ${counted(named, "name")}. Leave one out, or make them agree.`,
    );
  }
  checkConsistency(settings);
  return settings;
}

function readSource({ origin, values, folder }: SettingSource): Partial<Settings> {
  const read = new Map<SettingInfo["key"], unknown>();
  for (const [name, given] of Object.entries(values)) {
    if (given === undefined) continue;
    const setting = findSetting(name);
    if (!setting) {
      const hint = didYouMean(name, settingNames) || " config/crackfleet.yaml lists them all.";
      throw new InputError(`${quoted(name)} in ${origin} is not a setting.${hint}`);
    }
    if (read.has(setting.key)) throw new InputError(`${setting.name} is set twice in ${origin}. Keep one.`);
    const label = origin === COMMAND_LINE ? `--${setting.flag}` : `${setting.name} in ${origin}`;
    const value = settingValue(setting, given, label);
    read.set(setting.key, folder ? withPaths(setting, value, (path) => resolve(folder, path)) : value);
  }
  return Object.fromEntries(read);
}
