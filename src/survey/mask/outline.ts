import type { Point } from "../../geometry/point.js";
import type { Region, Ring } from "../../geometry/region.js";
import { simplifyInward } from "../../geometry/simplifyInward.js";
import { checkCount } from "../limits.js";
import { cornerCount } from "../survey.js";
import { combineRuns, firstOnly, forEachRun, runCount, solidParts, type Mask } from "./mask.js";

/** How deep, in metres, the notches given up along an edge may be: the finest that leaves few vertices is taken. */
const TOLERANCES = [0.02, 0.05, 0.1, 0.2];
const FEW_VERTICES = 100;
const MAX_RUNS = 500_000;

/** The marked cells as polygons in cell units. They never reach outside the cells. */
export function outlineOf(mask: Mask, cellSize: number, name: string): { region: Region; tolerance: number } {
  const candidates = [];
  for (const tolerance of TOLERANCES) {
    const cells = tolerance / cellSize;
    // Specks and slivers along a ragged edge would each be a ring; the opening merges them into the edge.
    const solid = solidParts(mask, Math.floor(2 * cells + 1e-9));
    if (runCount(solid) > MAX_RUNS && tolerance !== TOLERANCES.at(-1)) continue;
    const fix = "Clean the specks from its unknown or no-data area, or give the deck with --outline.";
    checkCount(runCount(solid), MAX_RUNS, { of: `The deck's edge in ${name}`, noun: "step", fix });
    // A slanting edge is a staircase a cell deep, so less than that would keep every step.
    const region = simplifyInward(traceRings(solid), Math.max(cells, 1));
    const vertices = cornerCount(region);
    candidates.push({ region, tolerance: Math.max(tolerance, cellSize), vertices });
    if (vertices <= FEW_VERTICES / 2) break;
  }
  const enough = 1.5 * candidates[candidates.length - 1].vertices + FEW_VERTICES / 2;
  return candidates.filter(({ vertices }) => vertices <= enough)[0];
}

interface Edge {
  readonly from: Point;
  readonly to: Point;
  used: boolean;
}

/** The exact outlines, with the marked cells on their left. Cells that share only a corner are kept apart. */
function traceRings(mask: Mask): Ring[] {
  const keyOf = ({ x, y }: Point): number => y * (mask.width + 1) + x;
  const edges = edgesOf(mask);
  const leaving = new Map<number, Edge[]>();
  for (const edge of edges) leaving.set(keyOf(edge.from), [...(leaving.get(keyOf(edge.from)) ?? []), edge]);
  const rings: Ring[] = [];
  for (const start of edges) {
    const ring: Point[] = [];
    for (let edge = start; !edge.used;) {
      edge.used = true;
      const [first, second = first] = leaving.get(keyOf(edge.to)) ?? [];
      const next = turn(edge, first) > turn(edge, second) ? first : second;
      if (turn(edge, next) !== 0) ring.push(edge.to);
      edge = next;
    }
    if (ring.length) rings.push(ring);
  }
  return rings;
}

const turn = (a: Edge, b: Edge): number =>
  Math.sign((a.to.x - a.from.x) * (b.to.y - b.from.y) - (a.to.y - a.from.y) * (b.to.x - b.from.x));

function edgesOf(mask: Mask): Edge[] {
  const edges: Edge[] = [];
  const add = (fromX: number, fromY: number, toX: number, toY: number): void => {
    edges.push({ from: { x: fromX, y: fromY }, to: { x: toX, y: toY }, used: false });
  };
  const bared = (step: number): Mask => ({
    width: mask.width,
    rows: mask.rows.map((runs, row) => combineRuns(runs, mask.rows[row + step] ?? [], firstOnly)),
  });
  forEachRun(bared(-1), (row, first, end) => add(first, row, end, row));
  forEachRun(bared(1), (row, first, end) => add(end, row + 1, first, row + 1));
  forEachRun(mask, (row, first, end) => {
    add(first, row + 1, first, row);
    add(end, row, end, row + 1);
  });
  return edges;
}
