import { distance, lerp, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import { nearestShare } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Settings } from "../../settings/schema.js";
import { lengthOf, type Leg } from "../leg.js";

/** Where one of a robot's legs comes nearest to a corner of a bead line. */
export interface Pass {
  readonly robot: number;
  readonly leg: number;
  readonly share: number;
  /** In metres: along the robot's path, and from there to the corner. */
  readonly along: number;
  readonly gap: number;
}

/** Sealing a corner from a pass. */
export interface Offer extends Pass {
  /** Against 1 for breaking a stroke. */
  readonly cost: number;
  /** How many metres of path before the pass the corner may be sealed. Default: as soon as it is in reach. */
  readonly leeway?: number;
}

/** A corner, and the pass that is to seal it. Neighbours on one line have numbers that differ by 1. */
export interface Claim extends Offer {
  readonly place: Point;
  readonly corner: number;
}

/** Which of a corner's passes may seal it. */
export type Offers = (passes: readonly Pass[], corner: number) => Offer[];

/** The cheapest claims for a line up to one corner, by the last of them. */
interface Choice {
  readonly claim: Claim;
  readonly cost: number;
  readonly before?: Choice;
}

/** Against 1 for breaking a stroke: a corner at the limit of reach, and one beyond it. */
const [STRETCH_COST, OVERREACH_COST] = [0.02, 2];
/** In bead widths. Routes reach every crack point, and a line between two of them may lie a little further out. */
const GREATEST_PULL = 0.3;

/** Each robot's claims, which give each corner of the lines to one pass: the cheapest choice, by Viterbi. */
export function shareCorners(
  legs: readonly (readonly Leg[])[],
  lines: readonly Polyline[],
  settings: Settings,
  offersOf: Offers = (passes) =>
    passes.filter(({ robot, leg }) => legs[robot][leg].purpose === "seal").map((pass) => ({ cost: 0, ...pass })),
): Claim[][] {
  const { nozzleRadius } = settings;
  const passesNear = passFinder(legs, settings);
  const claims = legs.map((): Claim[] => []);
  const extend = (earlier: readonly Choice[], claim: Claim): Choice => {
    let best: Omit<Choice, "claim"> = { cost: earlier.length > 0 ? Infinity : 0 };
    for (const before of earlier) {
      const goesOn =
        before.claim.robot === claim.robot && Math.abs(before.claim.along - claim.along) <= 2 * nozzleRadius;
      const cost = before.cost + (goesOn ? 0 : 1);
      if (cost < best.cost) best = { cost, before };
    }
    const stretch = STRETCH_COST * (claim.gap / nozzleRadius) ** 2 + (claim.gap > nozzleRadius ? OVERREACH_COST : 0);
    return { claim, cost: best.cost + claim.cost + stretch, before: best.before };
  };
  let latest: Choice[] = [];
  const handOut = () => {
    const [cheapest] = latest.splice(0).sort((a, b) => a.cost - b.cost);
    for (let choice: Choice | undefined = cheapest; choice; choice = choice.before) {
      claims[choice.claim.robot].push(choice.claim);
    }
  };
  let corner = 0;
  for (const line of lines) {
    for (const place of line) {
      const offers = offersOf(passesNear(place), ++corner);
      if (offers.length === 0) handOut();
      latest = offers.map((offer) => extend(latest, { place, corner, ...offer }));
    }
    handOut();
    corner++;
  }
  return claims;
}

function passFinder(legs: readonly (readonly Leg[])[], settings: Settings): (corner: Point) => Pass[] {
  const all = legs.flatMap((own, robot) => {
    let end = 0;
    return own.map((leg, at) => ({ ...leg, robot, at, start: end, end: (end += lengthOf(leg)) }));
  });
  const index = new SegmentIndex(all.map(({ from, to }) => [from, to]));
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
      const { from, to, robot, at, start, end } = all[found];
      const share = nearestShare(corner, from, to);
      const gap = distance(corner, lerp(from, to, share));
      if (gap <= farthest) passes.push({ robot, leg: at, share, along: start + share * (end - start), gap });
    }
    return passes;
  };
}
