import { z } from "zod";
import { settingGroups, type Settings } from "./schema.js";

/** What a setting's schema carries as its `meta`. */
interface SettingNotes {
  readonly description: string;
  readonly unit?: string;
  /** The default for the simulator and the nodes, where it differs. */
  readonly drivingDefault?: unknown;
  /** The value names a file or folder. In a settings file it is relative to that file. */
  readonly path?: boolean;
  /** Stands for the value in `--help`. */
  readonly placeholder?: string;
}

/** One setting, as flags, parameters and the reference page need it. */
export interface SettingInfo extends SettingNotes {
  readonly key: keyof Settings;
  /** In files and ROS parameters. */
  readonly name: string;
  /** Without the leading dashes. */
  readonly flag: string;
  readonly group: keyof typeof settingGroups;
  /** Of the value, or of each item of a list. */
  readonly type: "boolean" | "integer" | "number" | "string";
  readonly list: boolean;
  readonly choices?: readonly string[];
  readonly default: unknown;
}

export const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export const settingCatalogue: readonly SettingInfo[] = Object.entries(settingGroups).flatMap(([group, shape]) =>
  Object.entries<z.ZodDefault>(shape).map(([key, schema]): SettingInfo => {
    const inner = schema.unwrap();
    const item = inner instanceof z.ZodArray ? inner.element : inner;
    return {
      ...(schema.meta() as unknown as SettingNotes),
      key: key as keyof Settings,
      name: snakeCase(key),
      flag: snakeCase(key).replaceAll("_", "-"),
      group: group as SettingInfo["group"],
      type: typeOf(item),
      list: item !== inner,
      choices: item instanceof z.ZodEnum ? item.options.map(String) : undefined,
      default: schema.def.defaultValue,
    };
  }),
);

function typeOf(schema: unknown): SettingInfo["type"] {
  if (schema instanceof z.ZodBoolean) return "boolean";
  if (schema instanceof z.ZodNumber) return schema.format === "safeint" ? "integer" : "number";
  return "string";
}

/** Finds a setting by its name in any letter case, with any separators. */
export function findSetting(name: string): SettingInfo | undefined {
  const letters = name.replace(/[-_.\s]/g, "").toLowerCase();
  return settingCatalogue.find(({ key }) => key.toLowerCase() === letters);
}

/** The settings under the names that files and ROS use. */
export const settingsToParameters = (settings: Settings): Record<string, unknown> =>
  Object.fromEntries(settingCatalogue.map(({ key, name }) => [name, settings[key]]));

/** A setting's value, with each path in it changed. */
export function withPaths({ path }: SettingInfo, value: unknown, change: (path: string) => string): unknown {
  const changed = (item: unknown) => (path && typeof item === "string" && item ? change(item) : item);
  return Array.isArray(value) ? value.map(changed) : changed(value);
}

/** The files that the settings name. */
export const pathsIn = (settings: Settings): string[] =>
  settingCatalogue.filter(({ path }) => path).flatMap(({ key }) => [settings[key]].flat().map(String));
