import { piecesWhere } from "../../geometry/polyline.js";
import { NEAR_OWN_SEALING, wetGap } from "../../motion/nozzle.js";
import { aimLegs } from "../aim/aimLegs.js";
import { fillRunsFor } from "../aim/fillRuns.js";
import { shareCorners, type Offer, type Offers, type Pass } from "../aim/shareCorners.js";
import { drivenAs, inPieces, type Leg, type Schedule } from "../leg.js";
import type { Scene } from "../scene.js";
import { entryTimes } from "./time.js";
import { excessesOf } from "./trips.js";

/** For each corner, against 1 for breaking a stroke: sealing it on another trip, on a leg that was not to fill, and too early. */
const [HANDOVER_COST, OPENING_COST, WET_COST] = [0.05, 0.1, 100];
/** In cure times. A bead that is this old when a robot comes needs no gate, even if the times shift a little. */
const SURELY_CURED = 1.2;

/** One robot's work between two refills. */
interface Trip {
  /** Whether it has sealant to spare for corners that were not its own. */
  takesMore: boolean;
}

/**
 * Shares out the corners again, now that the order of passage is known. Where a robot must pass a crack later, a gate
 * is left open in it, and the last robot through seals that as it goes, as a crew does. With `withinTanks`, a robot
 * that lacks the sealant closes no gates, and will have to wait for the cure.
 */
export function withGates(given: Schedule, scene: Scene, withinTanks: boolean): Schedule {
  const { cureTime } = scene.settings;
  // A refill or a sidestep may also have cut off a piece of a fill run that has no stroke.
  if (cureTime === 0 && !given.legs.some(hasDryRun)) return given;
  const trips = given.legs.map((legs, robot) =>
    excessesOf(legs, robot, scene).map((): Trip => ({ takesMore: cureTime > 0 })),
  );
  const offers = offersFor(given, trips, scene);
  for (;;) {
    const schedule = aimedAnew(given, offers, scene);
    const short = schedule.legs.flatMap((legs, robot) =>
      excessesOf(legs, robot, scene).flatMap((excess, trip) =>
        excess > 0 && trips[robot][trip].takesMore ? trips[robot][trip] : [],
      ),
    );
    if (!withinTanks || short.length === 0) return schedule;
    for (const trip of short) trip.takesMore = false;
  }
}

const hasDryRun = (legs: readonly Leg[]): boolean =>
  piecesWhere(
    legs.filter(({ purpose }) => purpose !== "wait"),
    ({ purpose }) => purpose === "seal",
  ).some((run) => run.every(({ strokes }) => strokes.length === 0));

function offersFor(schedule: Schedule, trips: readonly (readonly Trip[])[], scene: Scene): Offers {
  const { settings } = scene;
  const { cureTime, nozzleRadius } = settings;
  const enters = entryTimes(schedule, scene);
  const owners = new Map<number | undefined, Trip>();
  const tripsByLeg = schedule.legs.map((legs, robot) => {
    let refills = 0;
    return legs.map(({ purpose, strokes }) => {
      const trip = trips[robot][(refills += Number(purpose === "service"))];
      for (const { corner } of strokes.flat()) owners.set(corner, trip);
      return trip;
    });
  });
  const legOf = ({ robot, leg }: Pass) => schedule.legs[robot][leg];
  const timeOf = (pass: Pass) => (enters.get(legOf(pass)) ?? 0) + pass.share * legOf(pass).seconds;
  const [gap, excused] = [wetGap(settings), NEAR_OWN_SEALING.planned * nozzleRadius];

  return (passes, corner) => {
    const crossings = (cureTime > 0 ? passes : []).flatMap((pass) =>
      pass.gap <= gap ? { pass, t: timeOf(pass) } : [],
    );
    return passes.flatMap((pass): Offer | [] => {
      const [{ purpose }, trip, t] = [legOf(pass), tripsByLeg[pass.robot][pass.leg], timeOf(pass)];
      const [isOwn, opens] = [owners.get(corner) === trip, purpose !== "seal"];
      if (purpose === "service" || purpose === "wait" || !(isOwn || trip.takesMore) || (opens && cureTime === 0))
        return [];
      // A robot may cross what it has only just sealed itself.
      let leeway = Infinity;
      for (const later of crossings) {
        if (later.t > t + SURELY_CURED * cureTime) continue;
        if (later.pass.robot !== pass.robot) leeway = later.t > t ? -1 : leeway;
        else if (later.t >= t) leeway = Math.min(leeway, excused - (later.pass.along - pass.along));
        else leeway = Math.min(leeway, Math.max(excused, pass.along - later.pass.along));
      }
      if (leeway < 0) return isOwn && !opens ? { ...pass, cost: WET_COST } : [];
      return { ...pass, leeway, cost: (isOwn ? 0 : HANDOVER_COST) + (opens ? OPENING_COST : 0) };
    });
  };
}

function aimedAnew(schedule: Schedule, offers: Offers, scene: Scene): Schedule {
  const { beadLines, robots, settings } = scene;
  const claims = shareCorners(schedule.legs, beadLines, settings, offers);
  const pieces = fillRunsFor(schedule.legs, claims, scene).map((legs, robot) => {
    const aimed = aimLegs(legs, robots[robot], settings);
    const given = aimed.flatMap((own, at) => own.map(() => legs[at].given));
    const pieces = schedule.legs[robot].map((): Leg[] => []);
    drivenAs(aimed.flat(), robots[robot], settings).forEach((own, at) => pieces[given[at]].push(...own));
    return pieces;
  });
  return inPieces(schedule, pieces);
}
