// What a mission has learnt of its deck, in the survey's own coordinates.
import type { Region } from "../geometry/region.js";
import type { Track } from "../model/route.js";
import type { KnownCrack } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { sensedGround } from "../work/sensedGround.js";
import { namedCracks } from "../work/wholeCracks.js";
import { isoTime } from "./eventsFile.js";
import { geoJson } from "./exports.js";

const rounded = (value: number): number => Number(value.toFixed(2));

/** A survey of the deck as it is now known. With no `known` cracks, no detector has looked. */
export function cracksGeoJson(site: Site, known: readonly KnownCrack[] | undefined, startedAt = 0): string {
  const areas = (role: string, region: Region) => region.map((polygon) => ({ polygon, properties: { role } }));
  const cracks = (known ?? namedCracks(site).map((crack): KnownCrack => ({ ...crack, status: "surveyed" }))).map(
    ({ line, id, status, width, robot, t }) => ({
      points: line,
      properties: {
        role: "crack",
        id,
        status,
        width_mm: width ? rounded(1000 * width) : null,
        robot: robot ?? null,
        seen_s: t === undefined ? null : rounded(t),
        seen_at: t === undefined ? null : isoTime(startedAt + t),
      },
    }),
  );
  return geoJson(
    [
      ...areas("deck", site.ground),
      ...areas("obstacle", site.obstacles),
      ...areas("no_seal", site.noSeal ?? []),
      ...cracks,
    ],
    site,
  );
}

export function sensedGeoJson(site: Site, tracks: readonly Track[], settings: Settings): string {
  const features = sensedGround(site.ground, tracks, settings).map(({ polygon, ...piece }) => ({
    polygon,
    properties:
      "robot" in piece ? { ...piece, from: rounded(piece.from), to: rounded(piece.to) } : { robot: null, ...piece },
  }));
  return geoJson(features, site);
}
