import { boundsOf, type Bounds, type Point } from "../geometry/point.js";
import { InputError } from "../model/inputError.js";
import { checkCount, LIMITS } from "./limits.js";
import type { Features, Layer, Transform } from "./survey.js";

export const cornersOf = ({ minX, minY, maxX, maxY }: Bounds): Point[] =>
  [minX, maxX].flatMap((x) => [minY, maxY].map((y) => ({ x, y })));

/** Places a layer in the map frame, once its size there is known to be that of a deck. */
export function inMetres(layer: Layer, toMap: Transform = (point) => point): Features {
  checkExtent(cornersOf(layer.bounds).map(toMap), layer.name);
  return layer.place(toMap);
}

export function checkExtent(corners: readonly Point[], name: string): void {
  if (!corners.every(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) <= LIMITS.coordinate)) {
    throw new InputError(`${name} has coordinates that lie nowhere on Earth. Check its origin, and --crs.`);
  }
  const { minX, minY, maxX, maxY } = boundsOf(corners);
  const fix = "Look for a stray point, and check --resolution and --crs.";
  checkCount(Math.max(maxX - minX, maxY - minY), LIMITS.extentM, { of: `The extent of ${name}`, noun: "metre", fix });
}
