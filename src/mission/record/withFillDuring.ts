import { lerp } from "../../geometry/point.js";
import type { Stroke, Waypoint } from "../../model/route.js";
import { headingBetween } from "../../model/wheels.js";

/**
 * A trail has a robot filling from when it surely was. Its strokes show that it began a little sooner, or ended later,
 * and this draws the fill legs out to hold them.
 */
export function withFillDuring(waypoints: readonly Waypoint[], strokes: readonly Stroke[]): Waypoint[] {
  const spans = strokes.map((stroke) => [stroke[0].t, stroke[stroke.length - 1].t]);
  let first = 0;
  return waypoints.flatMap((from, leg) => {
    const to = waypoints.at(leg + 1);
    if (!to || from.mode === "fill") return [from];
    const at = (t: number, mode: Waypoint["mode"]) => {
      const share = (t - from.t) / (to.t - from.t);
      return { ...lerp(from, to, share), t, mode, ...headingBetween(from, to, share) };
    };
    const pieces = [from];
    while (first < spans.length && spans[first][1] <= from.t) first++;
    for (let span = first; span < spans.length && spans[span][0] < to.t; span++) {
      const [begins, ends] = spans[span];
      if (begins <= from.t) pieces[0] = { ...from, mode: "fill" };
      else pieces.push(at(begins, "fill"));
      if (ends < to.t) pieces.push(at(ends, from.mode));
    }
    return pieces;
  });
}

/** A span of time in which a robot's bead was struck from the record. */
export type Struck = readonly [from: number, until: number];

/** Its fill legs go with the bead. `withFillDuring` gives back the part of one that has strokes. */
export const withoutFillDuring = (waypoints: readonly Waypoint[], spans: readonly Struck[]): Waypoint[] =>
  waypoints.map((point, leg) => {
    const end = waypoints.at(leg + 1)?.t ?? point.t;
    const isStruck = point.mode === "fill" && spans.some(([from, until]) => end > from && point.t <= until);
    return isStruck ? { ...point, mode: "explore" } : point;
  });
