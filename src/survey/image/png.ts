import { crc32 } from "node:zlib";
import type { ImageFile } from "./imageFile.js";
import type { Raster } from "./raster.js";
import { decodeWithSharp } from "./sharpImage.js";

/** Colour types. */
const [GREY, PALETTE] = [0, 3];
/** In bytes: where the header chunk starts, and where in it the depth, the colour type and the checksum are. */
const [HEADER, DEPTH, TYPE, CHECKSUM] = [8, 16, 17, 21];

/** A palette's indices are a segmentation's labels, and libvips would lose them; so it is handed them as greys. */
export async function decodePng(file: ImageFile): Promise<Raster> {
  const chunks = chunksOf(file.bytes);
  const named = (...types: string[]): Buffer[] => chunks.filter((chunk) => types.includes(typeOf(chunk)));
  const header = Buffer.from(chunks[0]);
  const [depth, type] = [header[DEPTH], header[TYPE]];
  const [colours, transparency] = ["PLTE", "tRNS"].map((name) => named(name).at(0)?.subarray(8, -4));
  const rebuilt = (...types: string[]): Buffer =>
    Buffer.concat([file.bytes.subarray(0, HEADER), header, ...named("eXIf", "IDAT", "IEND", ...types)]);
  if (type !== GREY && type !== PALETTE) return decodeWithSharp({ ...file, bytes: rebuilt("tRNS") });
  header[TYPE] = GREY;
  header.writeUInt32BE(crc32(header.subarray(4, CHECKSUM)), CHECKSUM);
  const grey = { ...file, bytes: rebuilt() };
  if (type === GREY)
    return decodeWithSharp({ ...grey, noData: file.noData ?? transparency?.readUInt16BE() }, { depth });
  if (!colours) throw new Error("it has no palette");
  const palette = Array.from({ length: Math.floor(colours.length / 3) }, (_, index) => [
    ...colours.subarray(3 * index, 3 * index + 3),
    transparency?.at(index) ?? 255,
  ]);
  return decodeWithSharp(grey, { depth, palette });
}

const typeOf = (chunk: Buffer): string => chunk.toString("latin1", 4, 8);

function chunksOf(bytes: Buffer): Buffer[] {
  const chunks: Buffer[] = [];
  for (let at = HEADER; ;) {
    const end = at + 8 <= bytes.length ? at + 12 + bytes.readUInt32BE(at) : Infinity;
    if (end > bytes.length) throw new Error("it is cut short");
    const chunk = bytes.subarray(at, end);
    if (crc32(chunk.subarray(4, -4)) !== bytes.readUInt32BE(end - 4)) throw new Error("a checksum is wrong");
    chunks.push(chunk);
    if (typeOf(chunk) === "IEND") return chunks;
    at = end;
  }
}
