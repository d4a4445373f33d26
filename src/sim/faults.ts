import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";

const FORMS = {
  stall: ["ROBOT@T:SECONDS", "30:10"],
  fail: ["ROBOT@T", "30"],
  dropout: ["ROBOT@T:SECONDS", "30:10"],
  leak: ["ROBOT@T:SHARE", "30:0.5"],
  drain: ["ROBOT@T:SHARE", "30:0.5"],
} as const;

type Kind = keyof typeof FORMS;

export interface RobotFault {
  readonly kind: Kind;
  readonly robot: string;
  readonly from: number;
  readonly until: number;
  /** Of what the robot has, the share that it loses at `from`. */
  readonly loss: number;
}

const FORM = /^([^@]+)@(\d+\.?\d*|\.\d+)s?(?::(\d+\.?\d*|\.\d+)s?)?$/;

/** The faults that the settings ask for. A robot is given by its name, or by its number from 1. */
export function faultsOf(settings: Settings): RobotFault[] {
  const names = fleetOf(settings).map(({ name }) => name);
  return (Object.keys(FORMS) as Kind[]).flatMap((kind) => settings[kind].map((text) => parseFault(kind, text, names)));
}

function parseFault(kind: Kind, text: string, names: readonly string[]): RobotFault {
  const match = FORM.exec(text.trim());
  const isLoss = kind === "leak" || kind === "drain";
  if (!match || (match[3] === undefined) !== (kind === "fail") || (isLoss && Number(match[3]) > 1)) {
    const [form, times] = FORMS[kind];
    throw new InputError(`${kind} takes ${form}, such as ${names[0]}@${times}, but was given ${quoted(text)}.`);
  }
  const [who, from, amount] = [match[1], Number(match[2]), Number(match[3] ?? Infinity)];
  const robot = names.find((name, index) => who === name || who === String(index + 1));
  if (!robot) throw new InputError(`${kind} names ${quoted(who)}, but the robots are ${names.join(", ")}.`);
  return { kind, robot, from, until: isLoss ? from : from + amount, loss: isLoss ? amount : 0 };
}
