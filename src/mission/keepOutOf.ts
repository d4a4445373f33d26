import { regionOfRings } from "../geometry/clipping.js";
import type { Polyline } from "../geometry/polyline.js";
import { polygonOf, type Region } from "../geometry/region.js";

const MOST_CORNERS = 10_000;
/** In metres. */
const FARTHEST = 1e8;

/** The ground inside an operator's outline, or why there is none. An empty outline holds nothing. */
export function keepOutOf(outline: Polyline): Region | string {
  if (outline.length === 0) return [];
  if (outline.length > MOST_CORNERS) return `it has over ${MOST_CORNERS} corners`;
  if (!outline.every(({ x, y }) => Math.abs(x) + Math.abs(y) < FARTHEST)) {
    return "a corner is not a number, or lies beyond any map";
  }
  const region = outline.length < 3 ? [] : regionOfRings([polygonOf(outline.map(({ x, y }) => ({ x, y }))).outer]);
  return region.length > 0 ? region : "it encloses no ground. Give three corners or more, not in one line";
}
