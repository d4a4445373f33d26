import { add, capped, distance, subtract, type Point } from "../../geometry/point.js";
import { segmentsOf, type Polyline } from "../../geometry/polyline.js";
import { nearestShare } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Route } from "../../model/route.js";
import { MeasuredPath } from "../../motion/measuredPath.js";
import { windowAt, workingReach, type Window } from "../../motion/nozzle.js";
import { runsOf } from "../../motion/runs.js";
import type { Settings } from "../../settings/schema.js";

/** A corner of a bead line, with the window in which its robot reaches it. */
export interface Target extends Point, Window {
  /** Neighbours on one line have numbers that differ by 1. */
  readonly number: number;
}

/** A fill run, and what is to be sealed from it. Windows are measured from its start. */
export interface FillRun {
  readonly firstLeg: number;
  readonly path: MeasuredPath;
  readonly targets: Target[];
}

/** Corners of bead lines that must be sealed from one leg of one route. */
export type Claims = ReadonlyMap<Point, { readonly robot: number; readonly leg: number }>;

/** Where a run passes a corner of a bead line. */
interface Pass {
  readonly run: FillRun;
  readonly leg: number;
  readonly along: number;
  readonly gap: number;
  /** Of the cheapest passes for the line up to here, which end `before` and then with this one. */
  cost: number;
  before?: Pass;
}

/** Against 1 for a change of run, which breaks a stroke: a corner at the limit of reach, and one beyond it. */
const [STRETCH_COST, OVERREACH_COST] = [0.02, 2];
/** In bead widths. Routes reach every crack point, and a line between two of them may lie a little further out. */
const GREATEST_PULL = 0.3;

/** Each route's fill runs, with each corner of the lines given to one of them: the cheapest choice, by Viterbi. */
export function fillRunsOf(
  routes: readonly Route[],
  lines: readonly Polyline[],
  settings: Settings,
  claims?: Claims,
): FillRun[][] {
  const runs = routes.map((route) =>
    runsOf(route, settings)
      .filter(({ fills }) => fills)
      .map(({ firstLeg, endLeg }): FillRun => {
        return { firstLeg, path: new MeasuredPath(route.slice(firstLeg, endLeg + 1)), targets: [] };
      }),
  );
  const passesNear = passFinder(runs.flat(), settings);
  let number = 0;
  for (const line of lines) {
    let latest: Pass[] = [];
    const handOut = (end: number) => {
      let pass = latest.sort((a, b) => a.cost - b.cost).at(0);
      for (let at = end - 1; pass; pass = pass.before, at--) {
        pass.run.targets.push(targetOf(line[at], number + at, pass, settings));
      }
    };
    line.forEach((corner, at) => {
      const [near, claim] = [passesNear(corner), claims?.get(corner)];
      const passes = claim
        ? near.filter(({ run, leg }) => run.firstLeg + leg === claim.leg && runs[claim.robot].includes(run))
        : near;
      if (passes.length === 0) handOut(at);
      for (const pass of passes) follow(pass, latest, settings.nozzleRadius);
      latest = passes;
    });
    handOut(line.length);
    number += line.length + 1;
  }
  return runs;
}

/** The runs of a route with so many legs, when it is driven the other way. */
export const reversedRuns = (runs: readonly FillRun[], legs: number): FillRun[] =>
  runs.toReversed().map(({ firstLeg, path, targets }) => ({
    firstLeg: legs - firstLeg - path.lastLeg - 1,
    path: new MeasuredPath(path.corners.toReversed()),
    targets: targets.map(({ x, y, number, opens, closes }) => ({
      x,
      y,
      number,
      opens: path.length - closes,
      closes: path.length - opens,
    })),
  }));

function passFinder(runs: readonly FillRun[], settings: Settings): (corner: Point) => Pass[] {
  const legs = runs.flatMap((run) => segmentsOf(run.path.corners).map((segment, leg) => ({ run, leg, segment })));
  const index = new SegmentIndex(legs.map(({ segment }) => segment));
  const { nozzleRadius, beadWidth } = settings;
  const farthest = nozzleRadius + GREATEST_PULL * beadWidth;
  // One search serves all corners within a nozzle radius.
  let searched: { about: Point; near: number[] } | undefined;
  return (corner) => {
    if (!searched || distance(corner, searched.about) > nozzleRadius) {
      searched = { about: corner, near: index.near([corner, corner], farthest + nozzleRadius) };
    }
    const passes: Pass[] = [];
    for (const found of searched.near) {
      const { run, leg, segment } = legs[found];
      const along = run.path.marks[leg] + nearestShare(corner, segment[0], segment[1]) * run.path.legLength(leg);
      const gap = distance(corner, run.path.pointAt(along, leg));
      const cost = STRETCH_COST * (gap / nozzleRadius) ** 2 + (gap > nozzleRadius ? OVERREACH_COST : 0);
      if (gap <= farthest) passes.push({ run, leg, along, gap, cost, before: undefined });
    }
    return passes;
  };
}

function follow(pass: Pass, earlier: readonly Pass[], nozzleRadius: number): void {
  let least = earlier.length > 0 ? Infinity : 0;
  for (const other of earlier) {
    const goesOn = other.run === pass.run && Math.abs(other.along - pass.along) <= 2 * nozzleRadius;
    const cost = other.cost + (goesOn ? 0 : 1);
    if (cost < least) [least, pass.before] = [cost, other];
  }
  pass.cost += least;
}

function targetOf(corner: Point, number: number, { run, along, gap }: Pass, settings: Settings): Target {
  const { x, y } = gap > settings.nozzleRadius ? withinReach(corner, run.path.pointAt(along), settings) : corner;
  const { opens, closes } = windowAt(run.path, corner, along, workingReach(settings));
  return { x, y, number, opens, closes };
}

export const withinReach = (place: Point, base: Point, { nozzleRadius }: Settings): Point =>
  add(base, capped(subtract(place, base), nozzleRadius));
