import { offsetRegion } from "../geometry/clipping.js";
import { withoutPockets } from "../geometry/pockets.js";
import { distance, type Point } from "../geometry/point.js";
import { samplePolyline } from "../geometry/polyline.js";
import type { Polygon } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import type { Site } from "../model/site.js";
import { fleetOf } from "./fleet.js";
import type { Settings } from "./schema.js";

/** Room to spare, in metres, between parked robots and to the edge. */
const SPARE = 0.1;
const SEARCH_STEP = 0.05;

/** Places for the fleet, side by side along the edge of each deck. The largest deck takes the robots left over. */
export function parkingPlaces(site: Site, settings: Settings): Point[] {
  const robots = fleetOf(settings).length;
  const clearance = settings.bodyRadius + settings.trackingMargin;
  const decks = withoutPockets(offsetRegion(site.ground, -clearance - SPARE / 2));
  const places: Point[] = [];
  const park = (deck: Polygon, upTo: number) => {
    for (let row = [deck]; row.length > 0 && places.length < upTo; row = [...offsetRegion(row, -clearance)]) {
      for (const place of row.flatMap(({ outer }) => samplePolyline([...outer, outer[0]], SEARCH_STEP))) {
        const isFree = places.length < upTo && places.every((other) => distance(other, place) >= 2 * clearance + SPARE);
        if (isFree) places.push(place);
      }
    }
  };
  for (const deck of decks) park(deck, Math.min(robots, places.length + 1));
  for (const deck of decks) park(deck, robots);
  if (places.length === robots) return places;
  throw new InputError(`The deck has room to park ${places.length} of the ${robots} robots. Use fewer robots.`);
}
