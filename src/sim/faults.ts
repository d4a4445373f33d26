import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";

type Kind = "stall" | "fail" | "dropout";

export interface RobotFault {
  readonly kind: Kind;
  readonly robot: string;
  readonly from: number;
  readonly until: number;
}

const FORM = /^([^@]+)@(\d+\.?\d*|\.\d+)s?(?::(\d+\.?\d*|\.\d+)s?)?$/;

/** The faults that the settings ask for. A robot is given by its name, or by its number from 1. */
export function faultsOf(settings: Settings): RobotFault[] {
  const names = fleetOf(settings).map(({ name }) => name);
  return (["stall", "fail", "dropout"] as const).flatMap((kind) =>
    settings[kind].map((text) => parseFault(kind, text, names)),
  );
}

function parseFault(kind: Kind, text: string, names: readonly string[]): RobotFault {
  const match = FORM.exec(text.trim());
  if (!match || (match[3] === undefined) !== (kind === "fail")) {
    const [form, times] = kind === "fail" ? ["ROBOT@T", "30"] : ["ROBOT@T:SECONDS", "30:10"];
    throw new InputError(`${kind} takes ${form}, such as ${names[0]}@${times}, but was given ${quoted(text)}.`);
  }
  const [, who, from, seconds] = match;
  const robot = names.find((name, index) => who === name || who === String(index + 1));
  if (!robot) throw new InputError(`${kind} names ${quoted(who)}, but the robots are ${names.join(", ")}.`);
  return { kind, robot, from: Number(from), until: kind === "fail" ? Infinity : Number(from) + Number(seconds) };
}
