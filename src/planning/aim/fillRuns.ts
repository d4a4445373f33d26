import { CloudGrid } from "../../geometry/cloudGrid.js";
import { least } from "../../geometry/least.js";
import { lerp, type Point } from "../../geometry/point.js";
import { cloudPoint, cloudSize, toCloud } from "../../geometry/pointCloud.js";
import { piecesWhere } from "../../geometry/polyline.js";
import type { RegionIndex } from "../../geometry/regionIndex.js";
import { distanceToSegment } from "../../geometry/segment.js";
import { lengthOf, splitLeg, type Leg } from "../leg.js";
import type { Scene } from "../scene.js";
import type { Claim } from "./shareCorners.js";

/** A leg that is one piece of a given leg, with the corners that are sealed from it. */
export interface ClaimedLeg extends Leg {
  readonly given: number;
  readonly claims: readonly Pick<Claim, "place" | "corner" | "leeway">[];
}

/** A short piece of a leg, on which the pump runs or not. */
interface Cell {
  readonly leg: number;
  /** Where it begins, as a share of the leg. */
  readonly share: number;
  readonly from: Point;
  readonly to: Point;
  readonly length: number;
  /** Whether its route fills here. */
  readonly isPlanned: boolean;
  /** Whether it passes over a joint or a marking. */
  readonly isBarred: boolean;
  pumps: boolean;
  readonly claims: ClaimedLeg["claims"][number][];
  /** A crack point that no cell with a claim has in reach. */
  strayPoint?: Point;
}

/** In nozzle radii: a cell's length, and how far the pump runs on between two claims, and past the last. */
const [CELL, BETWEEN_CLAIMS, PAST_CLAIMS] = [0.25, 2.2, 1];
/** A claim on a leg that was not to fill opens this many cells to each side. */
const OPENING = 2;

/**
 * Has robots fill where they have corners to seal, and nowhere else: one that heeds only the mode pours on every fill
 * leg. Every crack point that the given legs fill stays filled.
 */
export function fillRunsFor(
  legs: readonly (readonly Leg[])[],
  claims: readonly (readonly Claim[])[],
  { crackPoints, beadLines, settings, noSeal }: Pick<Scene, "crackPoints" | "beadLines" | "settings" | "noSeal">,
): ClaimedLeg[][] {
  const { nozzleRadius, trackingMargin, beadWidth } = settings;
  const cells = legs.map((own, robot) => claimedCells(own, claims[robot], nozzleRadius, noSeal));

  const cracks = new CloudGrid(crackPoints);
  const isFilled = new Uint8Array(cloudSize(crackPoints));
  const isStray = (point: number, cell: Cell) =>
    !isFilled[point] && !!(cell.strayPoint = cloudPoint(crackPoints, point));
  const planned = cells.flat().filter(({ isPlanned, pumps }) => isPlanned || pumps);
  for (const { from, to, pumps } of planned) if (pumps) cracks.mark(from, to, nozzleRadius - trackingMargin, isFilled);
  for (const cell of planned.filter(({ isBarred }) => !isBarred))
    cell.pumps ||= cracks.someNear(cell.from, cell.to, nozzleRadius, (at) => isStray(at, cell));

  const beads = new CloudGrid(toCloud(beadLines.flat()));
  let spots = 0;
  return cells.map((own, robot) => {
    bridgeGaps(own, legs[robot], settings);
    // A run that is there for the edge of a wide crack puts a spot of sealant on it.
    for (const run of piecesWhere(own, ({ pumps }) => pumps).filter((run) =>
      run.every(({ claims }) => !claims.length),
    )) {
      const cell = run.find(({ strayPoint: at }) => at && beads.someNear(at, at, beadWidth / 2, () => true));
      if (cell?.strayPoint) cell.claims.push({ place: cell.strayPoint, corner: -2 * ++spots });
    }
    return legsOver(own, legs[robot]);
  });
}

function claimedCells(legs: readonly Leg[], claims: readonly Claim[], reach: number, noSeal?: RegionIndex): Cell[] {
  const isClaimed = new Set(claims.flatMap(({ leg }) => [leg - 1, leg, leg + 1]));
  const byLeg = legs.map((own, leg) => {
    const [{ from, to, purpose }, length] = [own, lengthOf(own)];
    const count = ((purpose === "seal" || isClaimed.has(leg)) && Math.ceil(length / (CELL * reach))) || 1;
    return Array.from({ length: count }, (_, at): Cell => {
      const ends = { from: lerp(from, to, at / count), to: lerp(from, to, (at + 1) / count) };
      return {
        leg,
        share: at / count,
        ...ends,
        length: length / count,
        isPlanned: purpose === "seal",
        isBarred: !!noSeal && noSeal.distanceTo(lerp(ends.from, ends.to, 0.5)) < length / count / 2,
        pumps: false,
        claims: [],
      };
    });
  });
  const cells = byLeg.flat();
  let count = 0;
  const firsts = byLeg.map(({ length }) => (count += length) - length);
  for (const claim of claims) {
    const { length } = byLeg[claim.leg];
    const own = offJoint(
      cells,
      firsts[claim.leg] + Math.min(length - 1, Math.floor(claim.share * length)),
      claim,
      reach,
    );
    cells[own].claims.push(claim);
    cells[own].pumps = true;
    const serves = (at: number) => {
      const { from, to, isPlanned, isBarred, leg } = cells[at];
      if (isBarred) return false;
      const mayOpen = !cells[own].isPlanned && Math.abs(at - own) <= OPENING && isClaimed.has(leg);
      return (
        (isPlanned || (mayOpen && legs[leg].purpose !== "service")) && distanceToSegment(claim.place, from, to) < reach
      );
    };
    for (const step of [-1, 1]) for (let at = own + step; cells[at] && serves(at); at += step) cells[at].pumps = true;
  }
  return cells;
}

/** The nearest cell that is clear of joints and has the claim in reach; or else the cell itself, as the crack comes first. */
function offJoint(cells: readonly Cell[], own: number, { place }: Claim, reach: number): number {
  if (!cells[own].isBarred) return own;
  const gapOf = (at: number) => distanceToSegment(place, cells[at].from, cells[at].to);
  const sides = [-1, 1].flatMap((step) => {
    let at = own;
    while (cells[at]?.isBarred && gapOf(at) < reach) at += step;
    return cells[at]?.isPlanned && gapOf(at) < reach ? at : [];
  });
  return sides.length > 0 ? least(sides, gapOf) : own;
}

/** A short gap is driven at the fill speed anyway, and would only cost two switches. */
function bridgeGaps(cells: readonly Cell[], legs: readonly Leg[], { nozzleRadius, cureTime }: Scene["settings"]): void {
  const mayPump = ({ isPlanned, isBarred, leg }: Cell, anywhere: boolean) =>
    !isBarred && (isPlanned || legs[leg].purpose === "wait" || (anywhere && legs[leg].purpose !== "service"));
  for (const anywhere of cureTime > 0 ? [false, true] : [false]) {
    for (const gap of piecesWhere([...cells.keys()], (at) => !cells[at].pumps && mayPump(cells[at], anywhere))) {
      const sides = [gap[0] - 1, gap[gap.length - 1] + 1].filter((at) => cells[at]?.pumps).length;
      const longest = [-1, anywhere ? -1 : PAST_CLAIMS, BETWEEN_CLAIMS][sides] * nozzleRadius;
      if (gap.reduce((sum, at) => sum + cells[at].length, 0) <= longest) for (const at of gap) cells[at].pumps = true;
    }
  }
}

function legsOver(cells: readonly Cell[], legs: readonly Leg[]): ClaimedLeg[] {
  const pieces = legs.map((): Cell[][] => []);
  for (const cell of cells) {
    const last = pieces[cell.leg].at(-1);
    if (last?.[0].pumps === cell.pumps) last.push(cell);
    else pieces[cell.leg].push([cell]);
  }
  return legs.flatMap((leg, given) => {
    const [own, unsealed] = [pieces[given], leg.purpose === "seal" ? "sense" : leg.purpose];
    const shares = own.slice(1).map(([{ share }]) => share);
    return splitLeg({ ...leg, strokes: [] }, shares).map((piece, at): ClaimedLeg => {
      const claims = own[at].flatMap((cell) => cell.claims);
      return { ...piece, purpose: own[at][0].pumps ? "seal" : unsealed, given, claims };
    });
  });
}
