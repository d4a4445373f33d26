import { InputError } from "../model/inputError.js";
import { counted } from "../model/inputValues.js";

/** The most that a survey may hold. Each is checked before the memory for it is taken. */
export const LIMITS = {
  imageBytes: 1e9,
  vectorBytes: 50e6,
  pixels: 200e6,
  pixelsASide: 200_000,
  crackPoints: 10e6,
  /** Of cracks and outlines together. */
  vertices: 1e6,
  outlineVertices: 100_000,
  areaM2: 1e6,
  extentM: 20_000,
  coordinate: 1e9,
} as const;

export function checkCount(count: number, limit: number, what: { of: string; noun: string; fix: string }): void {
  if (count <= limit) return;
  const [found, most] = [Math.ceil(count), limit].map((amount) => counted(amount, what.noun));
  throw new InputError(`${what.of} has ${found}; the limit is ${most}. ${what.fix}`);
}

export function checkPixels(width: number, height: number, of: string): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new InputError(`${of} is empty: its size is ${width} × ${height}.`);
  }
  const fix = "Split the survey, or save it at a coarser resolution.";
  checkCount(width * height, LIMITS.pixels, { of, noun: "pixel", fix });
  checkCount(Math.max(width, height), LIMITS.pixelsASide, { of: `One side of ${of}`, noun: "pixel", fix });
}

export function checkCrackPoints(count: number, of: string): void {
  const fix = "Check its units, split the survey, or save it at a coarser resolution.";
  checkCount(count, LIMITS.crackPoints, { of, noun: "crack point", fix });
}

export function checkVertices(count: number, of: string, limit: number = LIMITS.vertices): void {
  checkCount(count, limit, { of, noun: "point", fix: "Simplify its shapes, or split the survey." });
}
