import { bufferPolylines, difference, union } from "../../geometry/clipping.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { Wreck } from "./planRequest.js";

/** The site with an obstacle for each robot that is out of the mission. */
export function withWrecks(site: Site, wrecks: readonly Wreck[], settings: Settings): Site {
  if (wrecks.length === 0) return site;
  const bodies = bufferPolylines(
    wrecks.map(({ line }) => line),
    settings.bodyRadius + settings.trackingMargin,
  );
  return { ...site, ground: difference(site.ground, bodies), obstacles: union(site.obstacles, bodies) };
}
