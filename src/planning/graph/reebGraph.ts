import type { Cell, CriticalPoint } from "./morseCells.js";
import { emptyGraph, type PlaceGraph } from "./placeGraph.js";

/** Critical points as nodes and cells as edges, each edge pointing along the sweep. */
export function reebGraph(cells: readonly Cell[]): PlaceGraph {
  const graph = emptyGraph();
  const nodes = new Map<CriticalPoint, string>();
  const nodeOf = (point: CriticalPoint): string => {
    const node = nodes.get(point) ?? graph.addNode(`critical ${nodes.size}`, { x: point.x, y: point.y });
    nodes.set(point, node);
    return node;
  };
  for (const cell of cells) graph.addEdge(nodeOf(cell.opens), nodeOf(cell.closes), { kind: "reeb", cell });
  return graph;
}

/**
 * Every dent in an outline makes a dead-end cell. One narrower than `leastWidth` is not worth a visit of its own, so it
 * joins the cell that it grows from, and its critical point goes.
 */
export function withoutSlivers(cells: readonly Cell[], leastWidth: number): Cell[] {
  const kept = new Set<Cell>();
  const meeting = new Map<CriticalPoint, Cell[]>();
  const cellsAt = (point: CriticalPoint): Cell[] => (meeting.get(point) ?? []).filter((cell) => kept.has(cell));
  const queue: Cell[] = [];
  const keep = (cell: Cell): void => {
    kept.add(cell);
    queue.push(cell);
    for (const point of [cell.opens, cell.closes]) meeting.set(point, [...cellsAt(point), cell]);
  };
  const widthOf = ({ opens, closes }: Cell): number => closes.sweep - opens.sweep;
  cells.toSorted((a, b) => widthOf(a) - widthOf(b)).forEach(keep);

  for (const sliver of queue) {
    if (!kept.has(sliver) || widthOf(sliver) >= leastWidth) continue;
    const root = cellsAt(sliver.opens).length === 1 ? sliver.closes : sliver.opens;
    const tip = root === sliver.opens ? sliver.closes : sliver.opens;
    const others = cellsAt(root).filter((cell) => cell !== sliver);
    const [before, after] = [others.find(({ closes }) => closes === root), others.find(({ opens }) => opens === root)];
    if (cellsAt(tip).length > 1 || !before || !after) continue;
    const joined = [before, sliver, after];
    for (const cell of joined) kept.delete(cell);
    keep({ opens: before.opens, closes: after.closes, outlines: joined.flatMap(({ outlines }) => outlines) });
  }
  return [...kept];
}
