import { z } from "zod";
import { STATE_NAMES } from "../mission/fleet/robotState.js";
import { LAYER_SOURCES } from "../mission/record/groundLayers.js";
import type { JournalRecord } from "../mission/record/journal.js";
import { MISSION_STATES } from "../mission/states.js";
import { LEFT_REASONS } from "../mission/status.js";
import { InputError } from "../model/inputError.js";
import type { Plan } from "../model/plan.js";
import { findSetting } from "../settings/catalogue.js";
import type { SettingSource } from "../settings/resolveSettings.js";

/**
 * Each format only adds kinds of record. Format 3 has no clock, settings, plan, outlook, events, layers, headings or robots' states;
 * format 2 has no sightings or supplies either, and format 1 no beads.
 */
const FORMAT = 4;
const NEWLINE = 0x0a;

/** A journal is this line, then one JSON record a line. */
export const JOURNAL_HEADER = `${JSON.stringify({ journal: "crackfleet", format: FORMAT })}\n`;

const header = z.object({ journal: z.literal("crackfleet"), format: z.number() });
const place = { x: z.number(), y: z.number() };
const numbers = z.array(z.number());
const line = z.array(z.object(place));
const region = z.array(z.object({ outer: line, holes: z.array(line) }));
const point = z.object(place);
const georeference = z.object({
  crs: z.string(),
  geographic: z.boolean(),
  surveyCrs: z.string().optional(),
  placement: z.object({ ...place, yaw: z.number() }).optional(),
  tangent: z.object({ map: point, survey: point, alongX: point, alongY: point }).optional(),
});
const site = z.object({
  ground: region,
  obstacles: region,
  crackPoints: z.string().transform(decodeCloud),
  crackLines: z.array(line).optional(),
  isTraced: z.boolean().optional(),
  crackWidths: z
    .array(
      z
        .number()
        .nullable()
        .transform((width) => width ?? undefined),
    )
    .optional(),
  crackIds: z
    .array(
      z
        .string()
        .nullable()
        .transform((id) => id ?? undefined),
    )
    .optional(),
  noSeal: region.optional(),
  zones: z.array(z.object({ name: z.string(), region })).optional(),
  done: z.array(line).optional(),
  georeference: georeference.optional(),
});
const heading = z.number().optional();
const arrival = z.enum(["jump", "transit", "explore", "fill"]);
const timed = z.looseObject({ ...place, t: z.number() });
const track = z.looseObject({
  name: z.string(),
  waypoints: z.array(timed),
  strokes: z.array(z.array(timed)).optional(),
});
const list = z.array(z.looseObject({}));
/** A plan is kept only to be written out again, so its figures are taken on trust. */
const planShape = z.object({
  robots: z.array(track),
  figures: z.looseObject({}),
  bounds: z.looseObject({}),
  faults: list,
  unreachable: list,
  search: list,
});
const event = z.object({
  time: z.number(),
  t: z.number(),
  level: z.enum(["info", "warning", "error"]),
  kind: z.string().regex(/^\w+$/),
  text: z.string(),
  robot: z.string().optional(),
  place: z.object(place).optional(),
});
const record = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("survey"), site, fresh: z.boolean(), kept: numbers.optional() }),
  z.object({ kind: z.literal("layer"), source: z.enum(LAYER_SOURCES), name: z.string(), region }),
  z.object({ kind: z.literal("settings"), values: z.record(z.string(), z.unknown()) }),
  z.object({ kind: z.literal("clock"), startedAt: z.number() }),
  z.object({ kind: z.literal("plan"), plan: z.custom<Plan>((plan) => planShape.safeParse(plan).success) }),
  z.object({
    kind: z.literal("outlook"),
    replans: z.number(),
    starts: line.optional(),
    wrecks: z.array(z.object({ name: z.string(), line })),
    deferred: z.object({ cracks: z.array(line), ground: region }).optional(),
    left: z.array(z.object({ reason: z.enum(LEFT_REASONS), crackM: z.number(), groundM2: z.number() })),
  }),
  z.object({ kind: z.literal("event"), event }),
  z.object({ kind: z.literal("robot"), robot: z.string(), states: z.array(z.enum(STATE_NAMES)) }),
  z.object({
    kind: z.literal("state"),
    state: z.enum(MISSION_STATES),
    held: z.boolean().optional(),
    allowance: z.number().optional(),
    progress: z.number().optional(),
  }),
  z.object({ kind: z.literal("wreck"), robot: z.string(), line }),
  z.object({ kind: z.literal("home"), robot: z.string(), ...place }),
  z.object({
    kind: z.literal("bead"),
    robot: z.string(),
    ...place,
    t: z.number(),
    stamp: z.number(),
    begins: z.boolean(),
  }),
  z.object({
    kind: z.literal("seen"),
    knots: numbers,
    links: numbers,
    viewpoints: numbers,
    widths: numbers.optional(),
    finders: z.array(z.object({ from: z.number(), robot: z.string(), t: z.number() })).optional(),
  }),
  z.object({ kind: z.literal("offset"), ...place, yaw: z.number().default(0) }),
  z.object({ kind: z.literal(["refill", "dry"]), robot: z.string(), t: z.number() }),
  z.object({ kind: z.literal("unaimed") }),
  // The file's name for a trail point's arrival is "stroke".
  z
    .object({ kind: z.literal("trail"), robot: z.string(), t: z.number(), stroke: arrival, ...place, heading })
    .transform(({ stroke, ...entry }) => ({ ...entry, arrival: stroke })),
]);

export function encodeRecord(entry: JournalRecord): string {
  if (entry.kind === "trail") return `${JSON.stringify({ ...entry, arrival: undefined, stroke: entry.arrival })}\n`;
  if (entry.kind !== "survey") return `${JSON.stringify(entry)}\n`;
  const { buffer, byteOffset, byteLength } = entry.site.crackPoints;
  const crackPoints = Buffer.from(buffer, byteOffset, byteLength).toString("base64");
  return `${JSON.stringify({ ...entry, site: { ...entry.site, crackPoints } })}\n`;
}

export const decodeRecord = (text: string): JournalRecord | undefined => record.safeParse(parsed(text)).data;

/** Those of the planner that wrote to a journal last, as far as this version knows them. Format 3 has none. */
export function recordedSettings(records: readonly JournalRecord[]): SettingSource | undefined {
  const values = records.findLast((entry) => entry.kind === "settings")?.values;
  const known = Object.entries(values ?? {}).filter(([name]) => findSetting(name));
  return values && { origin: "the journal", values: Object.fromEntries(known) };
}

export interface Decoded {
  readonly records: JournalRecord[];
  /** The length of the sound part, in this format. */
  readonly soundBytes: number;
  /** For a journal of an older format: the sound part in this one. */
  readonly migrated?: Buffer;
  /** All from the first line that is torn or no record. */
  readonly rest: Buffer;
}

/** Reads as far as the journal is sound. Refuses a file that is no journal, or one of a later format. */
export function decodeJournal(bytes: Buffer, path: string): Decoded {
  const refusal = (why: string) => new InputError(`${path} ${why}. Move it away to begin a new mission.`);
  const records: JournalRecord[] = [];
  let soundBytes = bytes.indexOf(NEWLINE) + 1;
  const isTornHeader = () => JOURNAL_HEADER.startsWith(bytes.toString().replace(/\d+\}?$/, ""));
  if (soundBytes === 0 && isTornHeader()) return { records, soundBytes, rest: bytes };
  const format = header.safeParse(parsed(bytes.toString("utf8", 0, soundBytes))).data?.format;
  if (format === undefined) throw refusal("is not a crackfleet journal");
  if (!Number.isInteger(format) || format < 1 || format > FORMAT)
    throw refusal(`is a journal of format ${format}, and this version reads formats 1 to ${FORMAT}`);
  for (let end = bytes.indexOf(NEWLINE, soundBytes); end >= 0; end = bytes.indexOf(NEWLINE, soundBytes)) {
    const entry = decodeRecord(bytes.toString("utf8", soundBytes, end));
    if (!entry) break;
    records.push(entry);
    soundBytes = end + 1;
  }
  const rest = bytes.subarray(soundBytes);
  if (format === FORMAT) return { records, soundBytes, rest };
  const lines = bytes.subarray(bytes.indexOf(NEWLINE) + 1, soundBytes);
  const added: JournalRecord[] = format === 1 ? [{ kind: "unaimed" }] : [];
  const migrated = Buffer.concat([Buffer.from(JOURNAL_HEADER), lines, Buffer.from(added.map(encodeRecord).join(""))]);
  return { records: [...records, ...added], soundBytes: migrated.length, migrated, rest };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function decodeCloud(text: string): Float64Array {
  const bytes = Buffer.from(text, "base64");
  const cloud = new Float64Array(2 * Math.floor(bytes.length / (2 * Float64Array.BYTES_PER_ELEMENT)));
  bytes.copy(new Uint8Array(cloud.buffer));
  return cloud;
}
