import { fileURLToPath } from "node:url";
import { crc32, deflateSync } from "node:zlib";
import type { Polyline } from "../../src/geometry/polyline.js";

export const fixtureSurveyPath = (name: string): string =>
  fileURLToPath(new URL(`../fixtures/surveys/${name}`, import.meta.url));

/** A pixel's samples, by column and by row from the top. */
export type Painter = (column: number, row: number) => number | readonly number[];

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly paint: Painter;
}

/** All samples, row after row. */
export const samplesOf = ({ width, height, paint }: Picture): number[] =>
  Array.from({ length: width * height }, (_, at) => paint(at % width, Math.floor(at / width))).flat();

export interface PngOptions {
  readonly depth?: number;
  /** 0 grey, 2 RGB, 3 palette, 4 grey and alpha, 6 RGBA. */
  readonly type?: number;
  readonly chunks?: Readonly<Record<string, readonly number[]>>;
}

/** A PNG of any depth and colour type, unfiltered. */
export function pngOf(picture: Picture, options: PngOptions = {}): Buffer {
  const { depth = 8 } = options;
  const samples = samplesOf(picture);
  const perRow = samples.length / picture.height;
  const stride = 1 + Math.ceil((perRow * depth) / 8);
  const rows = Buffer.alloc(stride * picture.height);
  samples.forEach((sample, at) => {
    const bit = (at % perRow) * depth;
    const byte = Math.floor(at / perRow) * stride + 1 + (bit >> 3);
    if (depth === 16) rows.writeUInt16BE(sample, byte);
    else rows[byte] |= sample << (8 - depth - (bit & 7));
  });
  return pngOfRows(picture, rows, options);
}

/** Wraps scan lines, right or wrong, in chunks with valid checksums. */
export function pngOfRows(size: Omit<Picture, "paint">, rows: Buffer, options: PngOptions = {}): Buffer {
  const { depth = 8, type = 0, chunks = {} } = options;
  const word = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const chunk = (name: string, data: Uint8Array): Buffer => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([word(size.width), word(size.height), Buffer.of(depth, type, 0, 0, 0)])),
    ...Object.entries(chunks).map(([name, data]) => chunk(name, Uint8Array.from(data))),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND", Buffer.of()),
  ]);
}

export const pgmOf = (picture: Picture): Buffer =>
  Buffer.concat([
    Buffer.from(`P5\n# a map\n${picture.width} ${picture.height}\n255\n`),
    Buffer.from(samplesOf(picture)),
  ]);

/** Uncompressed, in whole bytes a pixel, with a grey palette for one byte. `header` is the header's size. */
export function bmpOf(picture: Picture, { header = 40, isTopDown = false } = {}): Buffer {
  const { width, height } = picture;
  const samples = samplesOf(picture);
  const perRow = samples.length / height;
  const palette = perRow === width ? Array.from({ length: 1024 }, (_, at) => (at % 4 === 3 ? 0 : at >> 2)) : [];
  const rows = Array.from({ length: height }, (_, row) => {
    return Buffer.concat([Buffer.from(samples.slice(row * perRow, (row + 1) * perRow))], (perRow + 3) & ~3);
  });
  const planesAndDepth = 1 + (((8 * perRow) / width) << 16);
  const fields = Int32Array.of(
    0,
    0,
    14 + header + palette.length,
    header,
    width,
    isTopDown ? -height : height,
    planesAndDepth,
  );
  const head = Buffer.concat([Buffer.from("BM"), Buffer.from(fields.buffer)], 14 + header);
  return Buffer.concat([head, Buffer.from(palette), ...(isTopDown ? rows : rows.reverse())]);
}

const positions = (line: Polyline): number[][] => line.map(({ x, y }) => [x, y]);

export const feature = (type: string, coordinates: unknown, role?: string) => ({
  type: "Feature",
  properties: role ? { role } : {},
  geometry: { type, coordinates },
});

export const polygonFeature = (ring: Polyline, role?: string) =>
  feature("Polygon", [positions([...ring, ring[0]])], role);

export const lineFeature = (line: Polyline, role?: string) => feature("LineString", positions(line), role);

export const geoJsonOf = (features: readonly object[], crs?: string): string =>
  JSON.stringify(
    { type: "FeatureCollection", crs: crs && { type: "name", properties: { name: crs } }, features },
    null,
    1,
  );

/** The same text as other programs and systems would save it. */
export const RESAVINGS: Readonly<Record<string, (text: string) => string | Buffer>> = {
  "with a byte-order mark": (text) => `\uFEFF${text}`,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with blank lines around it": (text) => `\n\n${text}\n\n`,
  "in UTF-16 LE": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "in UTF-16 BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "in unmarked UTF-16": (text) => Buffer.from(text, "utf16le"),
  "in UTF-32": (text) => Buffer.from(Uint32Array.from(`\uFEFF${text}`, (letter) => letter.charCodeAt(0)).buffer),
  "in Windows-1252": (text) => Buffer.from(text, "latin1"),
  "in capitals": (text) => text.replace(/[\w.]+/g, (word) => (word.endsWith(".pgm") ? word : word.toUpperCase())),
};
