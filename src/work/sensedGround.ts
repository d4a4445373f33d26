import { bufferPolylines, difference, intersection, offsetRegion } from "../geometry/clipping.js";
import { lerp, type Bounds } from "../geometry/point.js";
import { simplifyPolyline } from "../geometry/polyline.js";
import { regionArea, regionBounds, type Polygon, type Region } from "../geometry/region.js";
import type { TimedPoint, Track } from "../model/route.js";
import type { Settings } from "../settings/schema.js";
import { trueRoom } from "./reach.js";

/** A piece of track lasts so many seconds, or longer where there would be too many. */
const [SHORTEST_SPELL, MOST_SPELLS] = [5, 1500];
/** In metres, and in square metres. */
const [TOLERANCE, CRUMB] = [0.003, 1e-4];

/** Ground, and who first had it in view between which times; or why no one did. */
export type SensedPiece = { readonly polygon: Polygon } & (
  { readonly robot: string; readonly from: number; readonly to: number } | { readonly reason: string }
);

/** All of the ground, in pieces that do not overlap. */
export function sensedGround(
  ground: Region,
  tracks: readonly Track[],
  { sensorRadius, bodyRadius }: Settings,
): SensedPiece[] {
  const seconds = tracks.reduce((sum, { waypoints }) => sum + (waypoints.at(-1)?.t ?? 0), 0);
  const spells = tracks.flatMap((track) => spellsOf(track, Math.max(SHORTEST_SPELL, seconds / MOST_SPELLS)));
  const earlier: { band: Region; bounds: Bounds }[] = [];
  const sensed = spells
    .sort((a, b) => a.from - b.from)
    .flatMap(({ line, ...spell }) => {
      const band = bufferPolylines([simplifyPolyline(line, TOLERANCE)], sensorRadius, TOLERANCE);
      const bounds = regionBounds(band);
      const before = earlier.flatMap((other) => (overlap(other.bounds, bounds) ? other.band : []));
      const fresh = difference(band, before);
      if (regionArea(fresh) < CRUMB) return [];
      earlier.push({ band, bounds });
      return intersection(fresh, ground).map((polygon) => ({ polygon, ...spell }));
    });
  const rest = difference(
    ground,
    earlier.flatMap(({ band }) => band),
  );
  const inReach = offsetRegion(trueRoom(ground, bodyRadius), sensorRadius);
  return [
    ...sensed,
    ...intersection(rest, inReach).map((polygon) => ({ polygon, reason: "not_visited" })),
    ...difference(rest, inReach).map((polygon) => ({ polygon, reason: "out_of_reach" })),
  ].filter(({ polygon }) => regionArea([polygon]) >= CRUMB);
}

const overlap = (a: Bounds, b: Bounds): boolean =>
  a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY;

/** A track, cut at each multiple of `period`. */
function spellsOf({ name: robot, waypoints }: Track, period: number) {
  const lines: TimedPoint[][] = waypoints.slice(0, 1).map((first) => [first]);
  waypoints.slice(1).forEach((to, at) => {
    const from = waypoints[at];
    for (let count = Math.floor(from.t / period) + 1; count * period <= to.t; count++) {
      const cut = { ...lerp(from, to, (count * period - from.t) / (to.t - from.t || 1)), t: count * period };
      lines[lines.length - 1].push(cut);
      lines.push([cut]);
    }
    lines[lines.length - 1].push(to);
  });
  return lines.map((line) => ({ robot, line, from: line[0].t, to: line[line.length - 1].t }));
}
