import { distance, type Point } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import { tankSpare } from "../../model/sealant.js";
import { REFILL_CHARGE } from "../../model/supply.js";
import { legBetween, lengthOf, splitLeg, travelAlong, type Leg } from "../leg.js";
import type { Scene } from "../scene.js";

/** In metres of way: what it costs to break a fill run. */
const BREAK_CHARGE = 1;
/** A robot may leave its route after each such share of a tank, or so many metres of bead. */
const [CUT_SHARE, CUT_SPACING] = [0.02, 0.3];
/** The share of a tank's spare that gates must leave, and the share of a tank that is rounding. */
const [SPARE_KEPT, ROUNDING] = [0.75, 0.002];
/** In seconds. A refill is told from the strokes before and after it by its time. */
const SHORTEST_REFILL = 0.001;

/** Where a robot may leave its route: before one leg, to take it up again before another. */
interface Cut {
  readonly leaves: number;
  readonly rejoins: number;
  /** What has been laid by then. */
  readonly litres: number;
  readonly cost: number;
}

const litresOn = ({ strokes }: Leg, { litresOf }: Scene): number =>
  strokes.reduce((sum, stroke) => sum + litresOf(stroke), 0);

/** The litres that a robot lays before its first refill, and after each. */
function loadsOf(legs: readonly Leg[], scene: Scene): number[] {
  const loads = [0];
  for (const leg of legs) {
    if (leg.purpose === "service") loads.push(0);
    else loads[loads.length - 1] += litresOn(leg, scene);
  }
  return loads;
}

/** By how many litres each of those loads is more than its tank can spare. */
export function excessesOf(legs: readonly Leg[], robot: number, scene: Scene): number[] {
  const { litres, capacity } = scene.supplies[robot];
  if (capacity === Infinity) return [0];
  const spare = SPARE_KEPT * tankSpare(capacity, scene.settings) - ROUNDING * capacity;
  return loadsOf(legs, scene).map((load, trip) =>
    Math.max(0, load - Math.max(0, (trip > 0 ? capacity : litres) - spare)),
  );
}

/** Adds the refills that a robot needs to lay its strokes, and to keep `reserve` litres in each tank. */
export function withTrips(given: readonly Leg[], robot: number, reserve: number, scene: Scene): readonly Leg[] {
  const { settings, supplies, starts, berths } = scene;
  const { litres, capacity } = supplies[robot];
  const spare = tankSpare(capacity, settings) + reserve;
  if (capacity === Infinity || loadsOf(given, scene)[0] <= Math.max(0, litres - spare)) return given;

  const legs = given.flatMap((leg) => splitLeg(leg, cutSharesOf(leg, CUT_SHARE * capacity, scene)));
  const berth = berths.of(robot, legs[0].from);
  const chosen = cheapestCuts(
    cutsOf(legs, berths.meterFrom(berth), starts?.[robot], scene),
    litres - spare,
    capacity - spare,
  );
  // Trips go to the far end first, so most cracks that they pass are still open.
  const dryWays = settings.cureTime > 0 ? scene.dryWays.after : scene.dryWays.before;
  const wayFrom = (place: Point) =>
    dryWays.instead(
      scene.ways.around(place, berth, berths.besides(robot)) ?? scene.ways.direct(place, berth) ?? [place, berth],
    );
  const service = () => legBetween(berth, berth, "service", Math.max(settings.refillTime, SHORTEST_REFILL));
  return [{ rejoins: 0 }, ...chosen].flatMap(({ rejoins }, at) => {
    const [work, cut] = [legs.slice(rejoins, chosen.at(at)?.leaves), chosen.at(at)];
    if (!cut) return work;
    // A refill before the work lies on the way out.
    const wayIn = cut.leaves === 0 && starts ? [] : travelAlong(wayFrom(legs[cut.leaves].from));
    return [...work, ...wayIn, service(), ...travelAlong(wayFrom(legs[cut.rejoins].from).toReversed())];
  });
}

function cutSharesOf({ strokes, seconds }: Leg, step: number, { litresOf }: Scene): number[] {
  const shares = [0];
  let [litres, metres] = [0, 0];
  for (const stroke of strokes) {
    stroke.slice(1).forEach((to, at) => {
      [litres, metres] = [litres + litresOf([stroke[at], to]), metres + polylineLength([stroke[at], to])];
      const share = to.t / seconds;
      if ((litres < step && metres < CUT_SPACING) || share <= shares[shares.length - 1] || share >= 1) return;
      shares.push(share);
      [litres, metres] = [0, 0];
    });
  }
  return shares.slice(1);
}

/** A trip takes the place of legs that do no work. The last cut is the route's end. */
function cutsOf(legs: readonly Leg[], wayTo: (place: Point) => number, start: Point | undefined, scene: Scene): Cut[] {
  const { job, alpha, refillTime } = scene.settings;
  const isIdle = ({ purpose }: Leg) => purpose === "travel" || (purpose === "sense" && job === "fill");
  const cuts: Cut[] = [];
  let litres = 0;
  legs.forEach((leg, leaves) => {
    if (leaves > 0 && isIdle(legs[leaves - 1])) return;
    let [rejoins, saved] = [leaves, 0];
    while (rejoins < legs.length - 1 && isIdle(legs[rejoins])) saved += lengthOf(legs[rejoins++]);
    const from = (leaves === 0 && start) || leg.from;
    const way = wayTo(from) + wayTo(legs[rejoins].from) - saved - distance(from, leg.from);
    const breaksRun = leg.purpose === "seal" && legs[leaves - 1]?.purpose === "seal";
    cuts.push({
      leaves,
      rejoins,
      litres,
      cost: way + REFILL_CHARGE + alpha * refillTime + (breaksRun ? BREAK_CHARGE : 0),
    });
    litres += litresOn(legs[rejoins], scene);
  });
  return [...cuts, { leaves: legs.length, rejoins: legs.length, litres, cost: 0 }];
}

/** The cuts at which to refill: a shortest path over them, as in Beasley's split of a tour among vehicles. */
function cheapestCuts(cuts: readonly Cut[], first: number, capacity: number): Cut[] {
  const best = cuts.map(() => ({ cost: Infinity, before: -1 }));
  cuts.forEach(({ litres, cost }, at) => {
    if (litres <= Math.max(0, first)) best[at].cost = cost;
    // What no tank holds is laid all the same, and the verifier reports it.
    const fits = (before: number) => before === at - 1 || litres - cuts[before].litres <= capacity;
    for (let before = at - 1; before >= 0 && fits(before); before--) {
      if (best[before].cost + cost < best[at].cost) best[at] = { cost: best[before].cost + cost, before };
    }
  });
  const chosen: Cut[] = [];
  for (let at = best[cuts.length - 1].before; at >= 0; at = best[at].before) chosen.unshift(cuts[at]);
  return chosen;
}
