import { centreLines } from "./centreLines.js";
import { CloudGrid } from "./cloudGrid.js";
import { add, boundsOf, direction, distance, dot, ORIGIN, scale, subtract, type Point } from "./point.js";
import { cloudPoint, cloudSize, filterCloud, groupByCell, type PointCloud } from "./pointCloud.js";
import { simplifyPolyline, type Polyline } from "./polyline.js";

/** In bead widths: the skeleton's cells, the rows across a patch, and how much a line may be straightened. */
const [CELL, ROW_PITCH, TOLERANCE] = [0.3, 0.7, 0.03];
/** A square of a patch holds at least this share of the points that fit in it. */
const SOLID_SHARE = 0.7;
const SPACING_SAMPLES = 25;
/** In metres. Points that lie further apart are not on one crack. */
const WIDEST_SPACING = 0.15;

/** The usual distance from a point to the nearest other, which for a mask is a pixel; 0 for scattered points. */
export function spacingOf(grid: CloudGrid): number {
  const size = cloudSize(grid.cloud);
  const gaps = Array.from({ length: Math.min(size, SPACING_SAMPLES) }, (_, sample) => {
    const point = cloudPoint(grid.cloud, Math.floor((sample * size) / Math.min(size, SPACING_SAMPLES)));
    let least = Infinity;
    grid.someNear(point, point, WIDEST_SPACING, (other) => {
      least = Math.min(least, distance(point, cloudPoint(grid.cloud, other)) || Infinity);
      return false;
    });
    return least;
  });
  const found = gaps.filter(Number.isFinite).sort((a, b) => a - b);
  return found.length > gaps.length / 2 ? found[found.length >> 1] : 0;
}

/** Rows across each patch of points, and the centre line of all that is thinner. */
export function traceLines(points: PointCloud, beadWidth: number, knownSpacing?: number): Polyline[] {
  const grid = new CloudGrid(points);
  const spacing = knownSpacing ?? spacingOf(grid);
  const joining = 1.001 * spacing;
  const { rows, rest } = hatch(points, Math.max(ROW_PITCH * beadWidth, joining), spacing);
  const branches = centreLines(rest, Math.max(CELL * beadWidth, joining))
    .sort((a, b) => b.length - a.length)
    .map((branch) => centred(branch, grid, Math.max(beadWidth / 2, 1.5 * spacing)));
  return [...rows, ...branches].map((line) => simplifyPolyline(line, TOLERANCE * beadWidth));
}

function hatch(points: PointCloud, pitch: number, spacing: number): { rows: Polyline[]; rest: PointCloud } {
  const keyOf = (column: number, row: number) => row * 2 ** 26 + column;
  const [firstColumn, firstRow] = [Math.floor(points[0] / pitch), Math.floor(points[1] / pitch)];
  const squares = new Map(
    groupByCell(points, pitch).map((members) => {
      const { x, y } = cloudPoint(points, members[0]);
      return [keyOf(Math.floor(x / pitch) - firstColumn, Math.floor(y / pitch) - firstRow), members];
    }),
  );
  const offsets = (reach: number[]) => reach.flatMap((row) => reach.map((column) => keyOf(column, row)));
  const [near, far] = [offsets([-1, 0, 1]), offsets([-2, -1, 0, 1, 2])];
  const isSolid = (key: number) => (squares.get(key)?.length ?? 0) >= SOLID_SHARE * Math.floor(pitch / spacing) ** 2;
  const inner = [...squares.keys()].filter((key) => near.every((offset) => isSolid(key + offset)));
  const patch = new Set(inner.flatMap((key) => far.map((offset) => key + offset)));

  const rows: Point[][] = [];
  const isHatched = new Uint8Array(cloudSize(points));
  for (const key of [...patch].sort((a, b) => a - b)) {
    const members = squares.get(key);
    if (!members) continue;
    for (const member of members) isHatched[member] = 1;
    const { minX, minY, maxX, maxY } = boundsOf(members.map((member) => cloudPoint(points, member)));
    if (!patch.has(key - 1) || !squares.has(key - 1)) rows.push([]);
    rows[rows.length - 1].push({ x: minX, y: (minY + maxY) / 2 }, { x: maxX, y: (minY + maxY) / 2 });
  }
  return { rows, rest: rows.length ? filterCloud(points, (_x, _y, index) => !isHatched[index]) : points };
}

/** A skeleton wavers by a cell and stops short of a crack's tips. This puts it in the middle, and draws it out. */
function centred(branch: Polyline, grid: CloudGrid, radius: number): Polyline {
  if (branch.length < 2) return branch;
  const headingAt = (at: number) => direction(branch[Math.max(0, at - 2)], branch[Math.min(at + 2, branch.length - 1)]);
  const line = branch.map((vertex, at) => {
    const offset = meanOffset(grid, vertex, radius) ?? ORIGIN;
    const heading = headingAt(at);
    const middle = add(vertex, subtract(offset, scale(heading, dot(offset, heading))));
    // Between two cracks side by side lies neither.
    return grid.someNear(middle, middle, radius / 4, () => true) ? middle : vertex;
  });
  const tip = (at: number, sign: number): Point[] => {
    const offset = meanOffset(grid, line[at], radius, scale(headingAt(at), sign));
    return offset ? [add(line[at], scale(offset, 1.5))] : [];
  };
  return [...tip(0, -1), ...line, ...tip(line.length - 1, 1)];
}

/** From a place to the mean of the points about it, or of those that lie `ahead` of it. */
function meanOffset(grid: CloudGrid, place: Point, radius: number, ahead?: Point): Point | undefined {
  let [sumX, sumY, count] = [0, 0, 0];
  grid.someNear(place, place, radius, (index) => {
    const x = grid.cloud[2 * index] - place.x;
    const y = grid.cloud[2 * index + 1] - place.y;
    if (ahead && x * ahead.x + y * ahead.y <= 0) return false;
    sumX += x;
    sumY += y;
    count++;
    return false;
  });
  return count > 0 ? { x: sumX / count, y: sumY / count } : undefined;
}
