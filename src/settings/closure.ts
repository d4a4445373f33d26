import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { parseQuantity } from "./quantity.js";
import type { Settings } from "./schema.js";

const TIME_OF_DAY = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/;

export const isTimeOfDay = ({ reopenBy }: Pick<Settings, "reopenBy">): boolean => TIME_OF_DAY.test(String(reopenBy));

/**
 * The seconds from a start until the deck must reopen; infinite if it need not. A time of day is the next such time on
 * this computer's clock after `startedAt`, which is in seconds since 1970.
 */
export function closureSeconds({ reopenBy }: Pick<Settings, "reopenBy">, startedAt = Date.now() / 1000): number {
  if (!reopenBy) return Infinity;
  const [, hours, minutes, seconds = "0"] = TIME_OF_DAY.exec(String(reopenBy)) ?? [];
  if (hours === undefined) {
    const given = parseQuantity(String(reopenBy), "s") ?? NaN;
    if (given >= 0) return given || Infinity;
    throw new InputError(
      `reopen_by is ${quoted(reopenBy)}, but must be a time such as "6 h", or a time of day such as 05:00.`,
    );
  }
  const time = new Date(1000 * startedAt);
  time.setHours(Number(hours), Number(minutes), Number(seconds), 0);
  if (time.getTime() <= 1000 * startedAt) time.setDate(time.getDate() + 1);
  return time.getTime() / 1000 - startedAt;
}

/** The same settings, with the closure in seconds from that start. */
export function withClosureFrom(settings: Settings, startedAt?: number): Settings {
  const seconds = closureSeconds(settings, startedAt);
  return seconds < Infinity ? { ...settings, reopenBy: Math.max(1, Math.floor(seconds)) } : settings;
}
