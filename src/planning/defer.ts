import { bufferPolylines, difference } from "../geometry/clipping.js";
import { CloudGrid } from "../geometry/cloudGrid.js";
import { cutByLabel, lineFinder } from "../geometry/cutLines.js";
import { least } from "../geometry/least.js";
import { distance, type Point } from "../geometry/point.js";
import { polylineLength, samplePolyline, type Polyline } from "../geometry/polyline.js";
import { ringsOf } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { centroidOf } from "../geometry/rigidMotion.js";
import { traceLines } from "../geometry/traceLines.js";
import { isCollision } from "../model/assessment.js";
import type { Plan } from "../model/plan.js";
import { CRACK_SAMPLE_SPACING, cracksOf, type Crack, type Deferred, type Site } from "../model/site.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { spreadOf, withOnly } from "../work/payRule.js";
import { reachOf } from "../work/reach.js";
import type { Deadline, PlanOptions } from "./options.js";
import { Worthiest } from "./problem/worthiest.js";

/** In metres. A longer crack may be sealed in part. */
const LONGEST_PIECE = 8;
/** Plans are tried until one uses this share of its time, or so many have been made and one fits. */
const [FULL_ENOUGH, MOST_TRIALS] = [0.985, 6];
/** Work that is roughly so many times too long is not worth a trial. */
const HOPELESS = 1.4;

/** Plans a site, less what is deferred. */
type Planner = (site: Site, settings: Settings, options: PlanOptions) => Promise<Plan>;

interface Trial {
  readonly plan: Plan;
  readonly deferred: Deferred | undefined;
  /** The share of its time that the plan takes. */
  readonly load: number;
}

/** Some amount of work, by a measure that its plan's time is roughly in step with. */
type Selection = (amount: number) => { readonly amount: number; readonly deferred: Deferred };

/**
 * Plans as much as fits a deadline. Sealing comes first, and of that the most metres; ground is sensed, nearest first,
 * only if all of the sealing fits. Each guess at what fits is checked by a quick plan.
 */
export async function planWithin(
  deadline: Deadline,
  site: Site,
  settings: Settings,
  options: PlanOptions,
  plan: Planner,
) {
  const pieces = piecesOf(site, settings, options);
  const home = homeOf(pieces, site, options);
  const attempt = async (
    deferred: Deferred | undefined,
    effort: Settings["effort"],
    given = options,
  ): Promise<Trial> => {
    const work = deferred?.cracks.length ? withoutDeferred(site, pieces, deferred) : site;
    const made = await plan(work, { ...settings, effort }, { ...given, deferred });
    return { plan: made, deferred, load: loadOf(made, deadline) };
  };
  if (options.routes ?? options.drafts) {
    const kept = await attempt(options.deferred, settings.effort);
    if (kept.load <= 1) return kept.plan;
  }
  const afresh = { ...options, routes: undefined, drafts: undefined };
  const probe = (deferred?: Deferred) => attempt(deferred, "quick", afresh);

  const worthiest = new Worthiest(
    pieces.map(({ line }) => line),
    home,
    ratesOf(settings, options),
  );
  const ground = settings.job === "fill" ? [] : site.ground;
  const cracksWithin: Selection = (seconds) => {
    const { kept, seconds: amount } = worthiest.within(seconds);
    return { amount, deferred: { cracks: pieces.flatMap(({ line }, at) => (kept.has(at) ? [] : [line])), ground } };
  };
  const groundWithin: Selection = (metres) => {
    const near = metres > 0 ? bufferPolylines([[home]], metres, 0.05) : [];
    return { amount: metres, deferred: { cracks: [], ground: difference(ground, near) } };
  };

  const seconds = Math.min(deadline.sealBy, deadline.homeBy);
  let best = worthiest.seconds < HOPELESS * seconds || pieces.length === 0 ? await probe() : undefined;
  if (!best || best.load > 1) {
    const sealing = best && ground.length > 0 ? await probe(groundWithin(0).deferred) : best;
    const farthest = ringsOf(ground)
      .flat()
      .reduce((most, corner) => Math.max(most, distance(home, corner)), 0);
    best =
      best && sealing && sealing.load <= 1
        ? await mostThatFits(groundWithin, farthest, farthest / best.load, probe, sealing)
        : await mostThatFits(
            cracksWithin,
            worthiest.seconds,
            sealing ? worthiest.seconds / sealing.load : seconds,
            probe,
          );
  }
  const better = settings.effort === "quick" ? undefined : await attempt(best.deferred, settings.effort, afresh);
  return (better && better.load <= 1 ? better : best).plan;
}

/** A secant search on the amount, kept between the most that has fitted and the least that has not. */
async function mostThatFits(
  select: Selection,
  tooMuch: number,
  guess: number,
  probe: (deferred: Deferred) => Promise<Trial>,
  fitting?: Trial,
): Promise<Trial> {
  let [low, high, best] = [0, tooMuch, fitting];
  for (let trials = 1; !best || (trials <= MOST_TRIALS && best.load < FULL_ENOUGH); trials++) {
    const wanted = guess > low && guess < high ? guess : (low + high) / 2;
    const { amount, deferred } = select(trials > 2 * MOST_TRIALS ? 0 : wanted);
    if (best && amount <= low) {
      guess = (wanted + high) / 2;
      continue;
    }
    const trial = await probe(deferred);
    // With no work at all, robots that cannot be home in time still come as soon as they can.
    if (trial.load > 1 && amount > 0) high = amount;
    else [low, best] = [amount, trial];
    guess = (((1 + FULL_ENOUGH) / 2) * amount) / trial.load;
  }
  return best;
}

/** A plan that is unsafe fits no time. */
function loadOf({ figures, faults }: Plan, { homeBy, sealBy }: Deadline): number {
  const share = (seconds: number, of: number) => (seconds > 0 ? seconds / Math.max(of, 1e-9) : 0);
  const load = Math.max(share(figures.taskTimeS, homeBy), share(figures.sealing?.lastStrokeS ?? 0, sealBy));
  return faults.some(isCollision) ? Math.max(load, HOPELESS) : load;
}

/** The cracks that are open and in reach, in pieces. */
function piecesOf(site: Site, settings: Settings, { starts }: PlanOptions): Crack[] {
  if (settings.job === "sense") return [];
  const { nozzle } = reachOf(site.ground, settings, { points: starts ?? [], isGiven: starts !== undefined });
  const [grid, reach] = [
    new CloudGrid(site.crackPoints),
    new RegionIndex(nozzle[starts ? nozzle.length - 1 : 0].region),
  ];
  const isOpen = (place: Point) => grid.someNear(place, place, spreadOf(site), () => true);
  const cracks = cracksOf({ ...site, crackLines: site.crackLines ?? traceLines(site.crackPoints, settings.beadWidth) });
  return cracks.flatMap((crack) =>
    cutByLabel(crack.line, CRACK_SAMPLE_SPACING, isOpen).flatMap(({ label, line }) => {
      const samples = label ? samplePolyline(line, CRACK_SAMPLE_SPACING) : [];
      // The little that a crack runs on beyond the reach stays with it.
      const near = cutByLabel(samples, Infinity, (place) => reach.distanceTo(place) < settings.nozzleRadius / 2);
      return near.flatMap(({ label, line }) => (label ? inParts(line).map((part) => ({ ...crack, line: part })) : []));
    }),
  );
}

function inParts(line: Polyline): Polyline[] {
  const count = Math.max(1, Math.ceil(polylineLength(line) / LONGEST_PIECE));
  const cut = (part: number) => Math.round(((line.length - 1) * part) / count);
  return Array.from({ length: count }, (_, part) => line.slice(cut(part), cut(part + 1) + 1));
}

/** The deferred lines may be from an earlier plan, and so need not be these pieces. */
function withoutDeferred(site: Site, pieces: readonly Crack[], { cracks }: Deferred): Site {
  const deferredAt = lineFinder(cracks, spreadOf(site));
  const kept = pieces.filter(
    ({ line }) => ![0.25, 0.5, 0.75].every((share) => deferredAt(line[Math.floor(share * line.length)]) >= 0),
  );
  return withOnly(site, kept, cracks);
}

/** Robots that may start anywhere begin where the work is densest. */
function homeOf(pieces: readonly Crack[], { ground }: Site, { homes, starts }: PlanOptions): Point {
  const places = homes ?? starts;
  if (places?.length) return centroidOf(places);
  if (pieces.length === 0) return ground[0].outer[0];
  const lengths = pieces.map(({ line }) => polylineLength(line));
  const densityAt = (place: Point) =>
    pieces.reduce((sum, { line }, at) => sum + lengths[at] / (LONGEST_PIECE + distance(place, line[0])), 0);
  return least(pieces, ({ line }) => -densityAt(line[0])).line[0];
}

function ratesOf(settings: Settings, { supplies }: PlanOptions) {
  const robots = fleetOf(settings).filter((_, at) => !supplies?.[at].rests);
  const mean = (key: "fillSpeed" | "exploreSpeed") =>
    robots.reduce((sum, robot) => sum + robot[key], 0) / robots.length || settings[key];
  const [fillSpeed, driving] = [mean("fillSpeed"), mean("exploreSpeed")];
  const perPiece =
    2 * settings.nozzleSwitchTime +
    driving / (settings.accelerationLimit || Infinity) +
    CRACK_SAMPLE_SPACING / fillSpeed;
  return {
    robots: Math.max(1, robots.length),
    sealing: Math.min(fillSpeed, settings.sealSpeed || Infinity),
    driving,
    perPiece,
  };
}
