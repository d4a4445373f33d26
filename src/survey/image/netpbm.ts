import type { ImageFile } from "./imageFile.js";
import { RasterBuilder, type Raster } from "./raster.js";

const [HASH, LINE_FEED, RETURN, SPACE, ZERO] = [..."#\n\r 0"].map((character) => character.charCodeAt(0));
/** In a bitmap, 1 is black. */
const BITMAP_PALETTE = [
  [1, 1, 1],
  [0, 0, 0],
];

/** PGM, and its siblings PBM and PPM, as text (P1 to P3) or as bytes (P4 to P6). */
export function decodeNetpbm(file: ImageFile): Raster {
  const { bytes } = file;
  const kind = bytes[1] - ZERO;
  const [isText, isBitmap, channels] = [kind <= 3, kind % 3 === 1, kind % 3 === 0 ? 3 : 1];
  const numbers = new NumberReader(bytes);
  const [width, height] = [numbers.next(), numbers.next()];
  const white = isBitmap ? 1 : numbers.next();
  if (white < 1 || white > 65_535) throw new Error(`its greatest value is given as ${white}`);
  const palette = isBitmap ? BITMAP_PALETTE : undefined;
  const builder = new RasterBuilder({ width, height, channels, white, palette }, file);
  const samples = new Uint16Array(width * channels);
  const depth = isBitmap ? 1 : white > 255 ? 16 : 8;
  const rowBytes = Math.ceil((samples.length * depth) / 8);
  // One blank follows the header, or two where Windows wrote the line end.
  const hasReturn = bytes[numbers.at] === RETURN && bytes.length - numbers.at - 2 === rowBytes * height;
  for (let at = numbers.at + (hasReturn ? 2 : 1); !builder.isComplete; at += rowBytes) {
    if (isText) samples.forEach((_, index) => (samples[index] = Math.min(white, numbers.next(isBitmap ? 1 : 9))));
    else if (at + rowBytes > bytes.length) throw new Error("it is cut short");
    else unpack(bytes.subarray(at, at + rowBytes), depth, samples);
    builder.addRows(samples);
  }
  return builder.finish();
}

/** Samples of 16 bits have the high byte first, and those of one bit the leftmost in the high bit. */
function unpack(bytes: Uint8Array, depth: number, samples: Uint16Array): void {
  if (depth === 8) return samples.set(bytes);
  for (let at = 0; at < samples.length; at++) {
    samples[at] = depth === 1 ? (bytes[at >> 3] >> (7 - (at & 7))) & 1 : (bytes[2 * at] << 8) | bytes[2 * at + 1];
  }
}

class NumberReader {
  at = 2;

  constructor(private readonly bytes: Buffer) {}

  next(maxDigits = 9): number {
    const { bytes } = this;
    for (let inComment = false; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      inComment = byte === HASH || (inComment && byte !== LINE_FEED && byte !== RETURN);
      if (!inComment && byte > SPACE) break;
    }
    const start = this.at;
    let value = 0;
    while (this.at - start < maxDigits && bytes[this.at] >= ZERO && bytes[this.at] <= ZERO + 9) {
      value = 10 * value + bytes[this.at++] - ZERO;
    }
    if (this.at === start) throw new Error(start < bytes.length ? `byte ${start} is no digit` : "it is cut short");
    return value;
  }
}
