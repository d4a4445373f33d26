import { clamp, type Point } from "../geometry/point.js";
import { headingBetween, type Headed } from "../model/wheels.js";
import type { MeasuredPath } from "./measuredPath.js";

export type HeadedPath = MeasuredPath<Point & Headed>;

/** Which way a robot is to face at a place on its path, as a key to spread. A path without wheels has none. */
export function headedAt(path: HeadedPath, along: number, leg = path.legAt(along)): Headed {
  const share = clamp((along - path.marks[leg]) / path.legLength(leg) || 0, 0, 1);
  return headingBetween(path.corners[leg], path.corners[leg + 1], share);
}

export const headingAt = (path: HeadedPath, along: number): number => headedAt(path, along).heading ?? 0;
