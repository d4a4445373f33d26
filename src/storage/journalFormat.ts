import { z } from "zod";
import type { JournalRecord } from "../mission/record/journal.js";
import { MISSION_STATES } from "../mission/states.js";
import { InputError } from "../model/inputError.js";

/** Format 2 is this one without sightings and supplies, and format 1 has no beads either. */
const FORMAT = 3;
const NEWLINE = 0x0a;

/** A journal is this line, then one JSON record a line. */
export const JOURNAL_HEADER = `${JSON.stringify({ journal: "crackfleet", format: FORMAT })}\n`;

const header = z.object({ journal: z.literal("crackfleet"), format: z.number() });
const place = { x: z.number(), y: z.number() };
const numbers = z.array(z.number());
const line = z.array(z.object(place));
const region = z.array(z.object({ outer: line, holes: z.array(line) }));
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
  georeference: z.object({ crs: z.string(), geographic: z.boolean() }).optional(),
});
const arrival = z.enum(["jump", "transit", "explore", "fill"]);
const record = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("survey"), site, fresh: z.boolean() }),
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
  z.object({ kind: z.literal("seen"), knots: numbers, links: numbers, viewpoints: numbers }),
  z.object({ kind: z.literal("offset"), ...place }),
  z.object({ kind: z.literal(["refill", "dry"]), robot: z.string(), t: z.number() }),
  z.object({ kind: z.literal("unaimed") }),
  // The file's name for a trail point's arrival is "stroke".
  z
    .object({ kind: z.literal("trail"), robot: z.string(), t: z.number(), stroke: arrival, ...place })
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
