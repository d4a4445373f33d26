import { boundsOf, type Bounds } from "../geometry/point.js";
import { ringsOf } from "../geometry/region.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";

/** The ground and wherever the robots go, which for a faulty track may be off it. */
export const pictureBounds = (site: Site, tracks: readonly Track[]): Bounds =>
  boundsOf([...ringsOf(site.ground), ...tracks.map(({ waypoints }) => waypoints)].flat());
