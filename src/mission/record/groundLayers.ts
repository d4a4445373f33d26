import { difference, union } from "../../geometry/clipping.js";
import type { Region } from "../../geometry/region.js";
import type { Site } from "../../model/site.js";

/**
 * Obstacles come from "map", and from a "survey" that takes ground away and has no plan yet. Keep-outs come from a
 * "mask", or by name as a "keep_out"; the work that they bar is only put off.
 */
export const LAYER_SOURCES = ["map", "survey", "mask", "keep_out"] as const;

/** Ground that is taken from the survey's. An empty region removes the layer. */
export interface GroundLayer {
  readonly source: (typeof LAYER_SOURCES)[number];
  readonly name: string;
  readonly region: Region;
}

export const isKeepOut = ({ source }: GroundLayer): boolean => source === "mask" || source === "keep_out";
const sumOf = (layers: readonly GroundLayer[]): Region =>
  layers.length > 0 ? union(...layers.map(({ region }) => region)) : [];

/** The same list, if the layer changes nothing. */
export function withLayer(layers: readonly GroundLayer[], layer: GroundLayer): readonly GroundLayer[] {
  const last = layers.find(({ source, name }) => source === layer.source && name === layer.name);
  if (JSON.stringify(last?.region ?? []) === JSON.stringify(layer.region)) return layers;
  return [...layers.filter((other) => other !== last), ...(layer.region.length > 0 ? [layer] : [])];
}

export const areSameLayers = (first: readonly GroundLayer[], second: readonly GroundLayer[]): boolean =>
  first.length === second.length && first.every((layer, at) => layer === second[at]);

export const keepOutsOf = (layers: readonly GroundLayer[]): Region => sumOf(layers.filter(isKeepOut));

/** A site with the layers that are obstacles. */
export function withObstacles(site: Site, layers: readonly GroundLayer[]): Site {
  const taken = sumOf(layers.filter((layer) => !isKeepOut(layer)));
  if (taken.length === 0) return site;
  const ground = difference(site.ground, taken);
  return { ...site, ground, obstacles: union(site.obstacles, difference(site.ground, ground)) };
}
