import type { z } from "zod";
import { InputError } from "../model/inputError.js";
import { didYouMean, numberOf, quoted } from "../model/inputValues.js";
import type { SettingInfo } from "./catalogue.js";
import { parseQuantity } from "./quantity.js";
import { settingsSchema } from "./schema.js";

type Refuse = (value: unknown, demand: string) => never;

/** Turns what a file, flag or parameter holds into the setting's own type. `label` names it in a refusal. */
export function settingValue(setting: SettingInfo, given: unknown, label: string): unknown {
  const refuse: Refuse = (value, demand) => {
    throw new InputError(`${label} is ${quoted(value)}, but must be ${demand}`);
  };
  const read = (item: unknown): unknown => readItem(setting, item, refuse);
  const value = setting.list ? itemsOf(setting, given).map(read) : read(given);
  const issue = settingsSchema.shape[setting.key].safeParse(value).error?.issues[0];
  if (issue) refuse(Array.isArray(value) && issue.path.length ? value[Number(issue.path[0])] : value, demandOf(issue));
  return value;
}

/** A list may be written as one, or as text with commas: "a,b" and "[a, b]". Pairs may be nested once. */
function itemsOf({ path }: SettingInfo, given: unknown): unknown[] {
  const items: unknown[] = ArrayBuffer.isView(given) ? [...(given as Float64Array)] : [given ?? []].flat(2);
  return items
    .flatMap((item) => (typeof item === "string" && !path ? item.replace(/[[\]()"']/g, "").split(/[,;]/) : [item]))
    .filter((item) => typeof item !== "string" || item.trim() !== "");
}

function readItem(setting: SettingInfo, item: unknown, refuse: Refuse): unknown {
  const { type, unit, choices } = setting;
  if (type === "number" || type === "integer") {
    const amount = typeof item === "string" ? parseQuantity(item, unit) : numberOf(item);
    if (amount !== undefined && (type === "number" || Number.isInteger(amount))) return amount;
    if (type === "integer") return refuse(item, "a whole number.");
    return refuse(item, unit ? `a number such as 1.5, in ${unit} or with another unit of that kind.` : "a number.");
  }
  if (item === null && setting.default === "") return "";
  const text = typeof item === "object" ? undefined : String(item).trim();
  if (type === "boolean") return booleanOf(text) ?? refuse(item, "true or false.");
  if (text === undefined) return refuse(item, "text.");
  if (!choices) return text;
  const choice = choices.find((known) => known.toLowerCase() === text.toLowerCase());
  return choice ?? refuse(item, `one of ${choices.join(", ")}.${didYouMean(text, choices)}`);
}

/** YAML 1.1, which ROS reads, has several words for each. */
export function booleanOf(value: unknown): boolean | undefined {
  const text = typeof value === "object" ? "" : String(value).trim();
  if (/^(true|yes|on|y|1)$/i.test(text)) return true;
  return /^(false|no|off|n|0)$/i.test(text) ? false : undefined;
}

function demandOf(issue: z.core.$ZodIssue): string {
  if (issue.code === "too_small") return `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}.`;
  if (issue.code !== "too_big") return `valid: ${issue.message}`;
  return `${issue.inclusive ? "at most" : "less than"} ${issue.maximum}${issue.origin === "array" ? " long" : ""}.`;
}
