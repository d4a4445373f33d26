import type { FreeSpace } from "../../geometry/freeSpace.js";
import { lerp } from "../../geometry/point.js";
import { segmentsOf } from "../../geometry/polyline.js";
import { crossingShare, segmentsCross } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Route, RoutePoint } from "../../model/route.js";
import { cornerBetween } from "../routes/untangle.js";

/** Every trade shortens the routes, so this only bounds the work where rounding keeps them from settling. */
const MOST_TRADES = 500;

interface LegPlace {
  readonly route: number;
  readonly at: number;
}

/**
 * Where two robots' explore legs cross, each robot goes on along the other's route, which senses the same ground.
 * Annealing cannot always do this: one such trade may unbalance the routes, where two in a row do not.
 */
export function uncross(routes: readonly Route[], space: FreeSpace, mostTrades = MOST_TRADES): readonly Route[] {
  const crossing = firstCrossing(routes);
  if (!crossing || mostTrades === 0) return routes;
  const [first, second] = crossing;
  const [one, other] = [routes[first.route], routes[second.route]];
  const [from, to] = one.slice(first.at, first.at + 2);
  const place = lerp(from, to, crossingShare(from, to, other[second.at], other[second.at + 1]));
  const joined = (head: Route, headEnd: number, tail: Route, tailStart: number): Route => [
    ...head.slice(0, headEnd + 1),
    ...cornerBetween(head[headEnd], place, tail[tailStart], space).map(({ x, y }): RoutePoint => ({
      x,
      y,
      mode: "explore",
    })),
    ...tail.slice(tailStart),
  ];
  return uncross(
    routes
      .with(first.route, joined(one, first.at, other, second.at + 1))
      .with(second.route, joined(other, second.at, one, first.at + 1)),
    space,
    mostTrades - 1,
  );
}

function firstCrossing(routes: readonly Route[]): [LegPlace, LegPlace] | undefined {
  const legs = routes.flatMap((points, route) =>
    segmentsOf(points).flatMap((ends, at) => (points[at].mode === "fill" ? [] : [{ route, at, ends }])),
  );
  const index = new SegmentIndex(legs.map(({ ends }) => ends));
  for (const leg of legs) {
    const other = index
      .near(leg.ends)
      .map((at) => legs[at])
      .find(({ route, ends }) => route !== leg.route && segmentsCross(...leg.ends, ...ends));
    if (other) return [leg, other];
  }
  return undefined;
}
