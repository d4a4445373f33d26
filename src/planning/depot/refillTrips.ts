import type { FreeSpace } from "../../geometry/freeSpace.js";
import { distance, lerp, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Route, RoutePoint, Stroke, TimedPoint } from "../../model/route.js";
import { tankSpare } from "../../model/sealant.js";
import { nozzleSwitchesAt } from "../../motion/drivingTime.js";
import { lastAtMost } from "../../motion/measuredPath.js";
import type { Settings } from "../../settings/schema.js";
import type { AimedRoute } from "../aim/aimRoute.js";
import { detoursFrom, wayMeter } from "../refine/detours.js";
import type { Scene } from "../schedule/attempt.js";
import { transitRoute } from "../schedule/steps.js";
import type { Berths } from "./berths.js";

/** In metres of way: what a refill costs besides its trip, as someone must attend it, and what breaking a fill run does. */
const [REFILL_CHARGE, BREAK_CHARGE] = [15, 1];
/** A robot may leave its route this often, in metres, and in this share of a tank. */
const [CUT_SPACING, CUT_SHARE] = [0.3, 0.02];
/** In seconds on the fill clock. */
const INSTANT = 1e-6;

/** A place at which a robot may leave its route: a share of the way along a leg. */
interface Cut extends Point {
  readonly leg: number;
  readonly share: number;
  /** On the fill clock, and the litres laid by then. */
  readonly t: number;
  readonly litres: number;
  readonly breaksRun: boolean;
}

/** Adds trips to the depot and back to aimed routes. */
export class RefillTrips {
  /** For each robot, the litres that each of its tanks keeps for strokes that are added later. */
  readonly reserves: number[];
  private readonly meters = new Map<Point, (place: Point) => number>();

  constructor(
    private readonly scene: Scene,
    private readonly space: FreeSpace,
    private readonly berths: Berths,
    readonly litresOf: (line: Polyline) => number,
  ) {
    this.reserves = scene.robots.map(() => 0);
  }

  readonly added = (aimed: AimedRoute, robot: number): AimedRoute => {
    const { settings, supplies, starts } = this.scene;
    const { litres, capacity } = supplies[robot];
    if (capacity === Infinity || aimed.strokes.length === 0) return aimed;
    const spare = tankSpare(capacity, settings) + this.reserves[robot];
    const cuts = cutsOf(aimed, this.litresOf, CUT_SHARE * capacity, settings);
    if (cuts[cuts.length - 1].litres <= litres - spare) return aimed;

    const berth = this.berths.of(robot, aimed.route[0]);
    const wayTo = this.meterFrom(berth);
    const start = starts?.[robot];
    const costs = cuts.map((cut, at) => {
      // A refill before the work lies on the way out.
      const way = at === 0 && start ? wayTo(start) + wayTo(cut) - distance(start, cut) : 2 * wayTo(cut);
      return way + REFILL_CHARGE + settings.alpha * settings.refillTime + (cut.breaksRun ? BREAK_CHARGE : 0);
    });
    const chosen = cheapestCuts(cuts, costs, litres - spare, capacity - spare);
    return chosen.reduceRight((later, at) => {
      const trip = this.tripFrom(cuts[at], berth, robot);
      return withTrip(later, cuts[at], at === 0 && start ? trip.slice(trip.findIndex(isRefill)) : trip, settings);
    }, aimed);
  };

  private meterFrom(berth: Point): (place: Point) => number {
    const { bodyRadius } = this.scene.settings;
    const meter = this.meters.get(berth) ?? wayMeter(berth, detoursFrom([berth], this.space.region, bodyRadius));
    this.meters.set(berth, meter);
    return meter;
  }

  /** All its corners but the last, which is the first again. */
  private tripFrom(place: Point, berth: Point, robot: number): Route {
    const { ways, dryWays, settings } = this.scene;
    const way = ways.around(place, berth, this.berths.besides(robot)) ?? ways.direct(place, berth) ?? [place, berth];
    const out = transitRoute(dryWays.after.instead(way));
    const stand = { ...out[out.length - 1], seconds: settings.refillTime, refills: true };
    return [...out.slice(0, -1), stand, ...out.slice(1).reverse()];
  }
}

const isRefill = ({ refills }: RoutePoint): boolean => refills === true;

/** The last is the route's end. */
function cutsOf(
  { route, strokes }: AimedRoute,
  litresOf: (line: Polyline) => number,
  step: number,
  settings: Settings,
) {
  const points = strokes.flat();
  const times = Float64Array.from(points, ({ t }) => t);
  let laid = 0;
  const sums = strokes.flatMap((stroke) => stroke.map((to, at) => (laid += at && litresOf([stroke[at - 1], to]))));
  const litresBy = (t: number) => {
    const at = lastAtMost(times, t, points.length - 1);
    if (t < times[0] || at === points.length - 1) return t < times[0] ? 0 : laid;
    return sums[at] + ((sums[at + 1] - sums[at]) * (t - times[at])) / (times[at + 1] - times[at]);
  };
  const cuts: Cut[] = [];
  let clock = 0;
  route.forEach(({ mode, seconds = 0 }, leg) => {
    const [from, to = from] = route.slice(leg, leg + 2);
    const [opens, fills] = [mode === "fill" && nozzleSwitchesAt(route, leg), mode === "fill"];
    const [before, begins] = [clock, clock + (opens ? settings.nozzleSwitchTime : 0)];
    if (fills) clock = begins + seconds;
    const count =
      Math.ceil(Math.max(distance(from, to) / CUT_SPACING, (litresBy(clock) - litresBy(before)) / step)) || 1;
    for (let piece = 0; piece < count; piece++) {
      const share = piece / count;
      const t = piece === 0 ? before : begins + share * (clock - begins);
      cuts.push({
        ...lerp(from, to, share),
        leg,
        share,
        t,
        litres: litresBy(t),
        breaksRun: fills && (piece > 0 || !opens),
      });
    }
  });
  return cuts;
}

/** The cuts at which to refill: a shortest path over them, as in Beasley's split of a tour among vehicles. */
function cheapestCuts(cuts: readonly Cut[], costs: readonly number[], first: number, capacity: number): number[] {
  const best = cuts.map(() => ({ cost: Infinity, before: -1 }));
  cuts.forEach(({ litres }, at) => {
    const own = at < cuts.length - 1 ? costs[at] : 0;
    if (litres <= Math.max(0, first) || at === 0) best[at].cost = own;
    // What no tank holds is laid all the same, and the verifier reports it.
    for (
      let before = at - 1;
      before >= 0 && (before === at - 1 || litres - cuts[before].litres <= capacity);
      before--
    ) {
      if (best[before].cost + own < best[at].cost) best[at] = { cost: best[before].cost + own, before };
    }
  });
  const chosen: number[] = [];
  for (let at = best[cuts.length - 1].before; at >= 0; at = best[at].before) chosen.unshift(at);
  return chosen;
}

/** Cuts are made from the last to the first, so a leg that an earlier call has shortened is measured anew. */
function withTrip({ route, strokes }: AimedRoute, cut: Cut, trip: Route, settings: Settings): AimedRoute {
  const { leg, share, x, y, t, breaksRun } = cut;
  const { mode, seconds } = route[leg];
  const whole = distance(route[leg], route[leg + 1]);
  const part = whole > 0 ? distance(route[leg], cut) / whole : share;
  const timed = (point: Point, of: number): RoutePoint => ({
    x: point.x,
    y: point.y,
    mode,
    seconds: seconds && of * seconds,
  });
  const head = share > 0 ? [timed(route[leg], part)] : [];
  return {
    route: [...route.slice(0, leg), ...head, ...trip, timed({ x, y }, 1 - part), ...route.slice(leg + 1)],
    strokes: breaksRun ? strokes.flatMap((stroke) => parted(stroke, t, settings.nozzleSwitchTime)) : strokes,
  };
}

/** A stroke, cut in two at `t` if it spans that. All that follows waits for the nozzle to open again. */
function parted(stroke: Stroke, t: number, switchTime: number): Stroke[] {
  const next = stroke.findIndex((point) => point.t > t);
  if (next < 0) return [stroke];
  const later = stroke.slice(next).map((point) => ({ ...point, t: Math.max(point.t, t + INSTANT) + switchTime }));
  if (next === 0) return [later];
  const [from, to] = [stroke[next - 1], stroke[next]];
  const at = (time: number): TimedPoint => ({ ...lerp(from, to, (t - from.t) / (to.t - from.t)), t: time });
  const earlier = stroke.slice(0, next).map((point) => ({ ...point, t: Math.min(point.t, t - INSTANT) }));
  return [
    [...earlier, at(t - INSTANT)],
    [at(t + INSTANT + switchTime), ...later],
  ];
}
