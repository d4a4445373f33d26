import { distanceBetweenSegments, nearestShare } from "../../geometry/segment.js";
import { footprintOf, wheelPlaces } from "../../model/wheels.js";
import { headingAt } from "../../motion/headings.js";
import { haltingGap, NEAR_OWN_SEALING, STEPPING_OFF } from "../../motion/nozzle.js";
import type { Settings } from "../../settings/schema.js";
import type { WorkRecord } from "../record/workRecord.js";
import type { Assignment } from "./assignment.js";
import type { ExpectedBeads } from "./expectedBeads.js";

/** In metres. */
const STEP = 0.1;
/** In seconds: a bead may have been laid a little later than is on record. */
const CURE_SPARE = 1;

/**
 * How far a robot may drive without crossing a bead that has not cured, or putting a wheel on one that its plan has dry.
 * It goes by the beads' true ages, not the plan's.
 */
export function wetHalt(
  assignment: Assignment,
  work: WorkRecord,
  now: number,
  settings: Settings,
  expected?: ExpectedBeads,
): number {
  const { path, progress, strokes, horizon, robot } = assignment;
  const { cureTime, nozzleRadius } = settings;
  if (cureTime === 0) return Infinity;
  const excused = NEAR_OWN_SEALING.driven * nozzleRadius;
  const [wetSince, sealedAt] = [
    work.clock.timeAt(now) - cureTime - CURE_SPARE,
    progress - work.sinceSealing(robot.name, excused),
  ];
  const { wheels, touch } = footprintOf(settings);
  const wheelsAt = (along: number) => wheelPlaces(wheels, path.pointAt(along), headingAt(path, along));
  const spoilsBead = (along: number, end: number) => {
    const [starts, ends] = [wheelsAt(along), wheelsAt(end)];
    return starts.some((start, wheel) =>
      work.sealing.beads
        .near(start, ends[wheel], touch)
        .some((piece) => piece.t > wetSince && expected?.isDry(piece, path.timeAt(end), robot.name)),
    );
  };
  for (let along = progress; along < Math.min(horizon, path.length);) {
    const end = Math.min(along + STEP, path.marks[path.legAt(along) + 1]);
    const [from, to] = [path.pointAt(along), path.pointAt(end)];
    const isWet = work.sealing.beads.near(from, to, haltingGap(settings)).some((piece) => {
      const there = along + nearestShare(piece, from, to) * (end - along);
      const isBeside = there < progress + STEPPING_OFF && distanceBetweenSegments(from, to, piece.from, piece) > 0;
      return piece.t > wetSince && !isBeside && Math.min(there - sealedAt, strokes.wayToSealing(there)) > excused;
    });
    if (isWet || (expected && spoilsBead(along, end))) return along - assignment.stoppingDistance;
    along = end;
  }
  return Infinity;
}
