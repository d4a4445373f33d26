import { InputError } from "../model/inputError.js";
import { quoted } from "../model/inputValues.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";

const FORMS = {
  stall: ["ROBOT@T:SECONDS", "30:10"],
  fail: ["ROBOT@T", "30"],
  dropout: ["ROBOT@T:SECONDS", "30:10"],
  halt: ["ROBOT@T:SECONDS", "30:10"],
  withdraw: ["ROBOT@T:REDO_SECONDS", "30:5"],
  leak: ["ROBOT@T:SHARE", "30:0.5"],
  drain: ["ROBOT@T:SHARE", "30:0.5"],
} as const;

type Kind = keyof typeof FORMS;

export interface RobotFault {
  readonly kind: Kind;
  readonly robot: string;
  readonly from: number;
  readonly until: number;
  /** What it loses at `from`: a share of what it has, or the seconds of bead that are to be done again. */
  readonly loss: number;
}

const SECONDS = String.raw`(\d+\.?\d*|\.\d+)s?`;
const FORM = new RegExp(`^([^@]+)@${SECONDS}(?::${SECONDS})?$`);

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
  const isInstant = isLoss || kind === "withdraw";
  return { kind, robot, from, until: isInstant ? from : from + amount, loss: isInstant ? amount : 0 };
}

/** The spans for which the settings have the mission paused. */
export const pausesOf = ({ pause }: Settings): { from: number; until: number }[] =>
  pause.map((text) => {
    const match = new RegExp(`^${SECONDS}:${SECONDS}$`).exec(text.trim());
    if (!match) throw new InputError(`pause takes T:SECONDS, such as 30:10, but was given ${quoted(text)}.`);
    return { from: Number(match[1]), until: Number(match[1]) + Number(match[2]) };
  });

/** The files of the keep-outs that the settings ask for, each with its time. */
export const keepOutFilesOf = ({ keepOut }: Settings): { path: string; t: number }[] =>
  keepOut.map((text) => {
    const match = new RegExp(`^(.+)@${SECONDS}$`).exec(text.trim());
    if (!match) throw new InputError(`keep_out takes FILE@T, such as truck.geojson@30, but was given ${quoted(text)}.`);
    return { path: match[1], t: Number(match[2]) };
  });
