import { least } from "../../geometry/least.js";
import { cross, lerp, rotate, subtract, type Point } from "../../geometry/point.js";
import { ringsOf, type Region, type Ring } from "../../geometry/region.js";

/** Where the sweep line's cut through the ground appears, splits, merges or vanishes. Compared by identity. */
export interface CriticalPoint extends Point {
  /** The Morse function: how far along the sweep direction it lies. */
  readonly sweep: number;
}

/** Ground that the sweep line crosses in one piece, from one critical point to the next. */
export interface Cell {
  readonly opens: CriticalPoint;
  readonly closes: CriticalPoint;
  /** One outline, or several once slivers have been joined to it. */
  readonly outlines: readonly Ring[];
}

/** A piece of boundary in the sweep's frame, in order of growing x. */
type Chain = Point[];

/** A vertex at which the boundary turns back, with the chain on each side of it. */
interface Turn {
  readonly at: Point;
  readonly opening: boolean;
  readonly convex: boolean;
  /** The chains that have the ground above them and below them. */
  readonly floor: Chain;
  readonly ceiling: Chain;
}

interface OpenCell {
  readonly opens: CriticalPoint;
  readonly floor: Chain;
  readonly ceiling: Chain;
}

/** The paper assumes that critical points have distinct sweep coordinates. This slight turn makes it so. */
const TIE_BREAKING_TURN = 1.234567e-6;

/** The Morse (boustrophedon) decomposition of a region, for a line that sweeps in the direction `sweepAngle`. */
export function morseCells(region: Region, sweepAngle: number): Cell[] {
  const angle = sweepAngle + TIE_BREAKING_TURN;
  const turns = ringsOf(region).flatMap((ring) => turnsOf(ring.map((point) => rotate(point, -angle))));
  const cells: Cell[] = [];
  const open = new Set<OpenCell>();
  const close = (cell: OpenCell, closes: CriticalPoint): void => {
    const [floor, ceiling] = [cell.floor, cell.ceiling].map((chain) => between(chain, cell.opens.sweep, closes.sweep));
    const outline = [...floor, ...ceiling.reverse()].map((point) => rotate(point, angle));
    cells.push({ opens: cell.opens, closes, outlines: [outline] });
    open.delete(cell);
  };

  // Where two rings touch, what closes there must go before what opens.
  turns.sort((a, b) => a.at.x - b.at.x || Number(a.opening) - Number(b.opening) || Number(a.convex) - Number(b.convex));
  for (const { at, opening, convex, floor, ceiling } of turns) {
    const point: CriticalPoint = { ...rotate(at, angle), sweep: at.x };
    if (opening && convex) {
      open.add({ opens: point, floor, ceiling });
    } else if (opening && open.size > 0) {
      const split = least(open, (cell) =>
        Math.max(heightAt(cell.floor, at.x) - at.y, at.y - heightAt(cell.ceiling, at.x)),
      );
      close(split, point);
      open.add({ opens: point, floor: split.floor, ceiling }).add({ opens: point, floor, ceiling: split.ceiling });
    } else if (!opening) {
      const above = [...open].find((cell) => cell.floor === floor);
      const below = [...open].find((cell) => cell.ceiling === ceiling);
      for (const cell of new Set([below, above])) if (cell) close(cell, point);
      if (above && below && above !== below) open.add({ opens: point, floor: below.floor, ceiling: above.ceiling });
    }
  }
  return cells;
}

/** The ground is on the ring's left, so a chain that the ring walks forwards is a floor. */
function turnsOf(ring: Ring): Turn[] {
  const vertex = (index: number): Point => ring[(index + ring.length) % ring.length];
  const advances = (index: number): boolean => vertex(index + 1).x > vertex(index).x;
  const turning = [...ring.keys()].filter((index) => advances(index - 1) !== advances(index));
  const chains = turning.map((start, place) => {
    const end = turning.at(place + 1) ?? turning[0] + ring.length;
    const chain = Array.from({ length: end - start + 1 }, (_, step) => vertex(start + step));
    return advances(start) ? chain : chain.reverse();
  });
  return turning.map((index, place) => {
    const [at, opening] = [vertex(index), advances(index)];
    const [arriving, leaving] = [chains[(place + chains.length - 1) % chains.length], chains[place]];
    const convex = cross(subtract(at, vertex(index - 1)), subtract(vertex(index + 1), at)) >= 0;
    return { at, opening, convex, floor: opening ? leaving : arriving, ceiling: opening ? arriving : leaving };
  });
}

function heightAt(chain: Chain, x: number): number {
  let [low, high] = [0, chain.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (chain[middle].x <= x) low = middle;
    else high = middle;
  }
  const width = chain[high].x - chain[low].x;
  return lerp(chain[low], chain[high], width > 0 ? (x - chain[low].x) / width : 0).y;
}

const between = (chain: Chain, from: number, to: number): Point[] => [
  { x: from, y: heightAt(chain, from) },
  ...chain.filter(({ x }) => x > from && x < to),
  { x: to, y: heightAt(chain, to) },
];
