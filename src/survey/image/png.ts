import { crc32, createInflate } from "node:zlib";
import { RasterBuilder, type PixelFormat, type Raster } from "./raster.js";
import { unpack } from "./unpack.js";

/** By PNG colour type. */
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE_TYPE = 3;
const SIGNATURE_BYTES = 8;

/**
 * Decodes a PNG row by row. Beside sharp, which takes as long to load as this takes to run, it keeps palette
 * indices, which are a segmentation's labels. Undefined for an interlaced or EXIF-turned file, which is left to sharp.
 */
export async function decodePng(bytes: Buffer, name: string): Promise<Raster | undefined> {
  const chunks = chunksOf(bytes);
  const [header] = chunks.get("IHDR") ?? [];
  if (header?.length !== 13) throw new Error("it has no header");
  if (header[12] !== 0 || chunks.has("eXIf")) return undefined;
  const depth = header[8];
  const format = formatOf(header, chunks);
  const builder = new RasterBuilder(format, name);
  const rows = new ScanLines(format.width * format.channels, depth, Math.ceil((depth * format.channels) / 8));
  const inflate = createInflate({ chunkSize: 1 << 18 });
  inflate.end(Buffer.concat(chunks.get("IDAT") ?? []));
  for await (const piece of inflate as AsyncIterable<Buffer>) {
    for (let at = 0; at < piece.length;) {
      at = rows.fill(piece, at);
      if (rows.isFull) builder.addRows(rows.take());
      if (builder.isComplete) return builder.finish();
    }
  }
  throw new Error("it ends before its last row");
}

function chunksOf(bytes: Buffer): Map<string, Buffer[]> {
  const chunks = new Map<string, Buffer[]>(["IHDR", "IDAT"].map((type) => [type, []]));
  for (let at = SIGNATURE_BYTES; !chunks.has("IEND");) {
    const end = at + 8 <= bytes.length ? at + 8 + bytes.readUInt32BE(at) : Infinity;
    if (end + 4 > bytes.length) throw new Error("it is cut short");
    const type = bytes.toString("latin1", at + 4, at + 8);
    if (crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end)) throw new Error("a checksum is wrong");
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

function formatOf(header: Buffer, chunks: Map<string, Buffer[]>): PixelFormat {
  const [depth, type] = [header[8], header[9]];
  const channels = CHANNELS[type];
  if (!channels || !(channels === 1 ? [1, 2, 4, 8, 16] : [8, 16]).includes(depth))
    throw new Error("its header is wrong");
  const size = { width: header.readUInt32BE(0), height: header.readUInt32BE(4), channels };
  const transparency = chunks.get("tRNS")?.[0];
  if (type !== PALETTE_TYPE) {
    const noData = transparency && Array.from({ length: channels }, (_, at) => transparency.readUInt16BE(2 * at));
    return { ...size, white: 2 ** depth - 1, noData };
  }
  const colours = chunks.get("PLTE")?.[0];
  if (!colours) throw new Error("it has no palette");
  const palette = Array.from({ length: Math.floor(colours.length / 3) }, (_, index) => [
    ...colours.subarray(3 * index, 3 * index + 3),
    transparency?.at(index) ?? 255,
  ]);
  return { ...size, white: 255, palette };
}

/** Gathers inflated bytes into rows, and undoes each row's filter. */
class ScanLines {
  private line: Uint8Array;
  private above: Uint8Array;
  private readonly length: number;
  private readonly unpacked: Uint16Array;
  private filter = 0;
  /** −1 while the row's filter byte is awaited. */
  private filled = -1;

  constructor(
    samples: number,
    private readonly depth: number,
    private readonly pixelBytes: number,
  ) {
    this.length = Math.ceil((samples * depth) / 8);
    // Padded to whole words.
    [this.line, this.above] = [0, 1].map(() => new Uint8Array((this.length + 3) & ~3));
    this.unpacked = new Uint16Array(depth === 8 ? 0 : samples);
  }

  get isFull(): boolean {
    return this.filled === this.length;
  }

  /** Takes bytes from `at` on until the row is full, and returns where it stopped. */
  fill(piece: Buffer, at: number): number {
    if (this.filled < 0) {
      [this.filter, this.filled] = [piece[at], 0];
      return at + 1;
    }
    const copied = piece.copy(this.line, this.filled, at, Math.min(piece.length, at + this.length - this.filled));
    this.filled += copied;
    return at + copied;
  }

  /** The full row's samples, valid until the next call. */
  take(): Uint8Array | Uint16Array {
    const { line, above, depth, unpacked } = this;
    unfilter(this.filter, line, above, this.pixelBytes);
    [this.line, this.above, this.filled] = [above, line, -1];
    if (depth === 8) return line.subarray(0, this.length);
    unpack(line, depth, unpacked);
    return unpacked;
  }
}

function unfilter(filter: number, line: Uint8Array, above: Uint8Array, step: number): void {
  const words = new Int32Array(line.buffer);
  if (filter === 1 && step === 4) addWords(words.subarray(1), words);
  else if (filter === 1) addLeft(line, step);
  else if (filter === 2) addWords(words, new Int32Array(above.buffer));
  else if (filter === 3) addAverage(line, above, step);
  else if (filter === 4) addPaeth(line, above, step);
  else if (filter !== 0) throw new Error("a row has an unknown filter");
}

/** Adds four bytes at a time, with no carry from one to the next. */
function addWords(words: Int32Array, others: Int32Array): void {
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const other = others[at];
    words[at] = ((word & 0x7f7f7f7f) + (other & 0x7f7f7f7f)) ^ ((word ^ other) & 0x80808080);
  }
}

function addLeft(line: Uint8Array, step: number): void {
  for (let at = step; at < line.length; at++) line[at] += line[at - step];
}

function addAverage(line: Uint8Array, above: Uint8Array, step: number): void {
  for (let at = 0; at < step; at++) line[at] += above[at] >> 1;
  for (let at = step; at < line.length; at++) line[at] += (line[at - step] + above[at]) >> 1;
}

function addPaeth(line: Uint8Array, above: Uint8Array, step: number): void {
  for (let at = 0; at < step; at++) line[at] += above[at];
  for (let at = step; at < line.length; at++) {
    const left = line[at - step];
    const up = above[at];
    const corner = above[at - step];
    line[at] += up === corner ? left : paethPredictor(left, up, corner);
  }
}

function paethPredictor(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}
