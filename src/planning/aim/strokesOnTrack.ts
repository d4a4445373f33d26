import { lerp } from "../../geometry/point.js";
import type { Stroke, TimedPoint, Waypoint } from "../../model/route.js";

/** Moves strokes from the fill clock to a track's. Where the robot waits or makes way, the stroke is cut in two. */
export function strokesOnTrack(strokes: readonly Stroke[], waypoints: readonly Waypoint[]): Stroke[] {
  // Spells of unbroken filling: when each ends on the fill clock, and how far the track's clock is ahead meanwhile.
  const spells: { until: number; lead: number }[] = [];
  let clock = 0;
  waypoints.slice(1).forEach((to, leg) => {
    const { t, mode } = waypoints[leg];
    if (mode !== "fill") return;
    if (leg === 0 || waypoints[leg - 1].mode !== "fill") spells.push({ until: 0, lead: t - clock });
    spells[spells.length - 1].until = clock += to.t - t;
  });

  const placed: TimedPoint[][] = [];
  let spell = 0;
  for (const stroke of strokes) {
    stroke.forEach((point, at) => {
      for (; spell < spells.length - 1 && point.t > spells[spell].until; spell++) {
        if (at === 0) continue;
        const [before, { until, lead }] = [stroke[at - 1], spells[spell]];
        const cut = lerp(before, point, (until - before.t) / (point.t - before.t));
        placed[placed.length - 1].push({ ...cut, t: until + lead });
        placed.push([{ ...cut, t: until + spells[spell + 1].lead }]);
      }
      if (at === 0) placed.push([]);
      placed[placed.length - 1].push({ x: point.x, y: point.y, t: point.t + spells[spell].lead });
    });
  }
  return placed;
}
