import { InputError } from "../../model/inputError.js";
import { checkPixels } from "../limits.js";
import { appendRun, type Mask } from "../mask/mask.js";

/** One of the values that a picture's pixels take, in the units of its samples. */
export interface Shade {
  readonly red: number;
  readonly green: number;
  readonly blue: number;
  /** From 0 for transparent or no data, to 1. */
  readonly alpha: number;
  /** The sample or palette index. A true colour has none. */
  readonly label?: number;
  /** How many pixels have it. */
  count: number;
}

/** A picture as runs of equal pixels: a mask takes a few hundred kilobytes, whatever its size. */
export interface Raster {
  readonly width: number;
  /** From the bottom up. A run is its shade's index × 2¹⁴ + its length. */
  readonly rows: readonly Uint32Array[];
  readonly shades: readonly Shade[];
  /** The sample value of white. */
  readonly white: number;
}

export interface PixelFormat {
  readonly width: number;
  readonly height: number;
  /** Grey or index; grey and alpha; RGB; RGB and alpha. */
  readonly channels: number;
  /** Absent when the samples are real numbers or wide integers, whose scale only their values tell. */
  readonly white?: number;
  /** Red, green, blue and alpha from 0 to `white`, by index. */
  readonly palette?: readonly (readonly number[])[];
}

export interface RasterSource {
  readonly name: string;
  /** The sample, in every colour channel, of a pixel that is not there. */
  readonly noData?: number;
  /** The pixels that hold data, where that is kept apart from their values. */
  readonly valid?: Mask;
}

export type Samples = Uint8Array | Uint16Array | Uint32Array | Int8Array | Int16Array | Int32Array | Float32Array;

const LENGTH_BITS = 14;
const MAX_RUN = 2 ** LENGTH_BITS - 1;
/** Past this many, as in a photograph, new colours are rounded to four bits a channel. */
const MAX_EXACT_COLOURS = 50_000;
const MAX_SAMPLE = 65_535;
const FRACTIONS = 10_000;
/** In bytes. */
const SHORT_RUN = 64;
const [FAINTEST, MAX_FAINT_SHARE] = [0.1, 0.03];
const NO_DATA_KEY = -(2 ** 30);

/** Takes a picture's rows from the top down, so that no decoder need hold all of it. */
export class RasterBuilder {
  private readonly rows: Uint32Array[] = [];
  private readonly shades: Shade[] = [];
  private readonly plainIndices = new Map<number, number>();
  private readonly colourIndices = new Map<number, number>();
  private readonly runs: Uint32Array;

  constructor(
    private readonly format: PixelFormat,
    private readonly source: RasterSource,
  ) {
    const { name, valid } = source;
    checkPixels(format.width, format.height, name);
    if (valid && (valid.width !== format.width || valid.rows.length !== format.height)) {
      throw new InputError(`The .msk file beside ${name} is of another size. Make it again, or remove it.`);
    }
    this.runs = new Uint32Array(format.width);
  }

  get isComplete(): boolean {
    return this.rows.length === this.format.height;
  }

  /** Adds as many whole rows as the samples hold. */
  addRows(samples: Samples): void {
    const length = this.format.width * this.format.channels;
    for (let at = 0; at + length <= samples.length; at += length) this.addRow(samples.subarray(at, at + length));
  }

  finish(): Raster {
    const { width, white } = this.format;
    const brightest = this.shades.reduce((most, { red, green, blue, alpha }) => {
      return alpha > 0 ? Math.max(most, red, green, blue) : most;
    }, 0);
    // Programs often save 8-bit values in 16 bits, and probabilities as real numbers or percentages.
    const scales = white === undefined ? [1, 100, 255, MAX_SAMPLE] : [Math.min(white, 255), white];
    const fitting = scales.find((scale) => brightest <= scale) ?? brightest;
    return { width, rows: this.rows.toReversed(), shades: this.shades, white: fitting };
  }

  private addRow(samples: Samples): void {
    const { width, height, channels } = this.format;
    const valid = this.source.valid?.rows[height - 1 - this.rows.length] ?? [0];
    const bytes = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
    const step = channels * samples.BYTES_PER_ELEMENT;
    let count = 0;
    for (let [column, edge] = [0, 0]; column < width;) {
      if (valid[edge] === column) edge++;
      const limit = Math.min(valid.at(edge) ?? width, column + MAX_RUN);
      const end = Math.floor(endOfRepeats(bytes, step, column * step, limit * step) / step);
      const index = edge % 2 ? this.indexOf(samples, column * channels) : this.plainIndex(NO_DATA_KEY);
      this.shades[index].count += end - column;
      this.runs[count++] = (index << LENGTH_BITS) | (end - column);
      column = end;
    }
    this.rows.push(this.runs.slice(0, count));
  }

  private indexOf(samples: Samples, at: number): number {
    const { channels, white = 1 } = this.format;
    const red = samples[at];
    const green = channels > 2 ? samples[at + 1] : red;
    const blue = channels > 2 ? samples[at + 2] : red;
    const alpha = channels % 2 === 0 ? samples[at + channels - 1] / white : 1;
    const isMissing = red === this.source.noData && red === green && red === blue;
    if (isMissing || Number.isNaN(red)) return this.plainIndex(NO_DATA_KEY);
    if (red === green && red === blue && alpha === 1) {
      return this.plainIndex(Math.floor(this.format.white === undefined ? scaledSample(red) : red));
    }
    const levels = this.colourIndices.size < MAX_EXACT_COLOURS ? 255 : 15;
    const level = (share: number): number => Math.min(255, Math.ceil(share * levels - 1e-9) * (255 / levels)) & 255;
    const key = (level(red / white) << 24) | (level(green / white) << 16) | (level(blue / white) << 8) | level(alpha);
    return this.colourIndices.get(key) ?? this.addShade(this.colourIndices, key, { red, green, blue, alpha, count: 0 });
  }

  private plainIndex(key: number): number {
    const known = this.plainIndices.get(key);
    if (known !== undefined) return known;
    if (key === NO_DATA_KEY)
      return this.addShade(this.plainIndices, key, { red: 0, green: 0, blue: 0, alpha: 0, count: 0 });
    const { palette, white } = this.format;
    const label = white === undefined ? key / FRACTIONS : key;
    const [red, green, blue, alpha] = palette ? (palette.at(key) ?? [0, 0, 0]) : [label, label, label];
    const shade = { red, green, blue, alpha: alpha === undefined ? 1 : alpha / (white ?? 1), label, count: 0 };
    return this.addShade(this.plainIndices, key, shade);
  }

  private addShade(indices: Map<number, number>, key: number, shade: Shade): number {
    indices.set(key, this.shades.length);
    return this.shades.push(shade) - 1;
  }
}

/** A real number in ten-thousandths up to 1, hundredths up to 100 and wholes beyond, which bounds the number of shades. */
function scaledSample(value: number): number {
  if (Math.abs(value) <= 1) return value * FRACTIONS + 1e-3;
  if (Math.abs(value) <= 100) return Math.round(100 * value) * (FRACTIONS / 100);
  return Math.round(Math.max(-255, Math.min(value, MAX_SAMPLE))) * FRACTIONS;
}

/** Where the bytes from `first` on stop repeating every `step`. Long runs are galloped over by native comparisons. */
function endOfRepeats(bytes: Buffer, step: number, first: number, limit: number): number {
  let at = first + step;
  const walk = Math.min(limit, at + SHORT_RUN);
  while (at < walk && bytes[at] === bytes[at - step]) at++;
  if (at < walk) return at;
  for (let span = 16 * SHORT_RUN; span >= SHORT_RUN; span >>= 2) {
    while (at + span <= limit && bytes.compare(bytes, at - step, at - step + span, at, at + span) === 0) at += span;
  }
  while (at < limit && bytes[at] === bytes[at - step]) at++;
  return at;
}

export const pixelCount = (shades: readonly Shade[]): number => shades.reduce((sum, { count }) => sum + count, 0);

/** The strongest shades under a threshold, for as long as they are too rare to be the deck's own texture. */
export function faintShades(shades: readonly Shade[], strength: (shade: Shade) => number, threshold: number): Shade[] {
  let room = MAX_FAINT_SHARE * pixelCount(shades);
  return shades
    .filter((shade) => strength(shade) >= FAINTEST && strength(shade) < threshold)
    .sort((a, b) => strength(b) - strength(a))
    .filter(({ count }) => (room -= count) >= 0);
}

/** The pixels that have any of the shades. */
export function maskOf({ width, rows, shades }: Raster, chosen: readonly Shade[]): Mask {
  const wanted = new Set(chosen);
  const isChosen = Uint8Array.from(shades, (shade) => Number(wanted.has(shade)));
  const select = (row: Uint32Array): number[] => {
    const runs: number[] = [];
    let column = 0;
    for (const run of row) {
      const end = column + (run & MAX_RUN);
      if (isChosen[run >>> LENGTH_BITS]) appendRun(runs, column, end);
      column = end;
    }
    return runs;
  };
  return { width, rows: rows.map(select) };
}

export const nonZero = (raster: Raster): Mask =>
  maskOf(
    raster,
    raster.shades.filter(({ label }) => label !== 0),
  );

/** Brightness as image libraries reckon it (ITU-R BT.601), in the units of the samples. */
export const greyOf = ({ red, green, blue }: Shade): number =>
  red === green && red === blue ? red : 0.299 * red + 0.587 * green + 0.114 * blue;
