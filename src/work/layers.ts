import { bufferPolylines, difference, union } from "../geometry/clipping.js";
import type { Region } from "../geometry/region.js";
import type { Layers, Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { paidWork } from "./payRule.js";

/** Returns the very same site when it changes nothing. */
type Layer = (site: Site, layers: Layers, settings: Settings) => Site;

/** In the order in which they are laid over a survey: the pay rule, keep-outs and wrecks. */
const LAYERS: readonly Layer[] = [
  (site, _, settings) => paidWork(site, settings),
  (site, { keepOuts = [] }) => withObstacles(site, keepOuts),
  (site, { wrecks = [] }, { bodyRadius, trackingMargin }) => {
    const lines = wrecks.map(({ line }) => line);
    return withObstacles(site, lines.length > 0 ? bufferPolylines(lines, bodyRadius + trackingMargin) : []);
  },
];

/** The site to plan for. The survey itself is never changed, so a layer that is lifted gives its ground back. */
export const layered = (survey: Site, layers: Layers, settings: Settings): Site =>
  LAYERS.reduce((site, apply) => apply(site, layers, settings), survey);

const withObstacles = (site: Site, added: Region): Site =>
  added.length === 0
    ? site
    : { ...site, ground: difference(site.ground, added), obstacles: union(site.obstacles, added) };
