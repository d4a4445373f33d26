import { bufferPolylines, difference, union } from "../geometry/clipping.js";
import type { Point } from "../geometry/point.js";
import { piecesWhere, samplePolyline, type Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { CRACK_SAMPLE_SPACING, type Layers, type Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { reachOf } from "./reach.js";

export type LeftReason = "out_of_reach" | "keep_out" | "wreck";

/** A piece of crack that the fleet does not take on. */
export interface LeftPiece {
  /** Its place in the survey's `crackLines`. */
  readonly crack: number;
  readonly line: Polyline;
  readonly reason: LeftReason;
}

/** What a fleet takes on, and what it leaves. */
export interface Work {
  readonly site: Site;
  readonly left: readonly LeftPiece[];
}

interface Layer {
  readonly reason: LeftReason;
  /** Returns the very same site when it changes nothing. */
  readonly apply: (site: Site, layers: Layers, settings: Settings) => Site;
}

/** In the order in which they are laid over a survey. */
const LAYERS: readonly Layer[] = [
  { reason: "keep_out", apply: (site, { keepOuts = [] }) => withObstacles(site, keepOuts) },
  {
    reason: "wreck",
    apply: (site, { wrecks = [] }, { bodyRadius, trackingMargin }) => {
      const lines = wrecks.map(({ line }) => line);
      return withObstacles(site, lines.length > 0 ? bufferPolylines(lines, bodyRadius + trackingMargin) : []);
    },
  },
];

/** The site to plan for. The survey itself is never changed, so a layer that is lifted gives its ground back. */
export const layered = (survey: Site, layers: Layers, settings: Settings): Site =>
  LAYERS.reduce((site, { apply }) => apply(site, layers, settings), survey);

/** That site, and each piece of crack that robots at `places` cannot seal, by the first layer that puts it out of reach. */
export function workOf(survey: Site, layers: Layers, settings: Settings, places: readonly Point[]): Work {
  const left: LeftPiece[] = [];
  let open = (survey.crackLines ?? []).map((line, crack) => ({
    crack,
    line: samplePolyline(line, CRACK_SAMPLE_SPACING) as Polyline,
  }));
  const leave = ({ ground }: Site, reason: LeftReason) => {
    const { nozzle } = reachOf(ground, settings, { points: places, isGiven: places.length > 0 });
    const reach = new RegionIndex(nozzle[nozzle.length - 1].region);
    open = open.flatMap(({ crack, line }) => {
      const isInReach = line.map((point) => reach.contains(point));
      const indexes = [...line.keys()];
      // A lost piece takes the steps to its neighbours, so that all lengths add up to the crack's.
      const lost = piecesWhere(indexes, (at) => !isInReach[at]).map((piece) =>
        line.slice(Math.max(0, piece[0] - 1), piece[piece.length - 1] + 2),
      );
      left.push(...lost.map((piece) => ({ crack, line: piece, reason })));
      return piecesWhere(indexes, (at) => isInReach[at]).map((piece) => ({ crack, line: piece.map((at) => line[at]) }));
    });
  };
  leave(survey, "out_of_reach");
  const site = LAYERS.reduce((before, { reason, apply }) => {
    const after = apply(before, layers, settings);
    if (after !== before) leave(after, reason);
    return after;
  }, survey);
  return { site, left };
}

const withObstacles = (site: Site, added: Region): Site =>
  added.length === 0
    ? site
    : { ...site, ground: difference(site.ground, added), obstacles: union(site.obstacles, added) };
