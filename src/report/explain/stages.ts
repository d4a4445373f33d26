import type { Point } from "../../geometry/point.js";
import type { DistrictGraphs } from "../../planning/graph/districtGraphs.js";
import type { DistrictPlan } from "../../planning/hcmr/searchDirections.js";
import type { Settings } from "../../settings/schema.js";
import { element, type Attributes } from "../svg/markup.js";
import { COLOURS, paler, robotColour } from "../svg/palette.js";
import { routeLayer } from "../svg/routeLayers.js";
import type { Viewport } from "../svg/viewport.js";
import { badge, curve, dot, EDGE_STYLES, middleOf } from "./graphDrawing.js";

interface Stage {
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly draw: (district: DistrictPlan, viewport: Viewport, settings: Settings) => string[];
}

export const STAGES: readonly Stage[] = [
  {
    name: "crack-graph",
    title: "Crack graph",
    caption: "The fewest legs whose nozzle band (pink) covers each branch of the cracks.",
    draw: ({ graphs }, viewport, { nozzleRadius }) => [
      crackBands(graphs, viewport, {
        stroke: COLOURS.openCrack,
        opacity: 0.2,
        "stroke-width": viewport.pixels(2 * nozzleRadius),
      }),
      crackBands(graphs, viewport, { ...EDGE_STYLES.crack, "stroke-width": 1.2 }),
      ...crackLegs(graphs).flatMap((leg) => leg.map((end) => dot(end, viewport, COLOURS.openCrack))),
    ],
  },
  {
    name: "cells",
    title: "Morse cells",
    caption: "The ground that crack following leaves unsensed, cut at the sweep's critical points (dots).",
    draw: ({ graphs }, viewport) => [
      ...cells(graphs, viewport, 0.6),
      crackBands(graphs, viewport, EDGE_STYLES.crack),
      ...graphs.reeb.mapNodes((_node, place) => dot(place, viewport, COLOURS.ink)),
    ],
  },
  {
    name: "reeb-graph",
    title: "Reeb graph",
    caption: "A node for each critical point and an edge for each cell.",
    draw: ({ graphs }, viewport) => [
      ...cells(graphs, viewport, 0.85),
      ...graphs.reeb.mapEdges((_edge, work, _source, _target, from, to) =>
        curve([from, middleOf(work, from, to, graphs.sweepAngle), to], viewport, EDGE_STYLES.reeb),
      ),
      ...graphs.reeb.mapNodes((_node, place) => dot(place, viewport, COLOURS.ink)),
    ],
  },
  {
    name: "cycles",
    title: "Disjoint cycle basis",
    caption:
      "A colour for each cycle of the simplified graph, numbered by its level in the hierarchy. Bridges are black.",
    draw: cycles,
  },
  {
    name: "tour",
    title: "Chosen tour",
    caption: "Edges in the order walked: cells green, cracks red, odd-node pairings dashed, links dotted.",
    draw: ({ graphs, tour }, viewport) => {
      const styleOf = (edge: number) => EDGE_STYLES[graphs.simplified.edges[edge].kind];
      return [
        ...cells(graphs, viewport, 0.88),
        ...tour.map((edge) => curve(shapeOf(graphs, edge), viewport, styleOf(edge))),
        ...graphs.simplified.places.map((place) => dot(place, viewport, COLOURS.ink)),
        ...tour.map((edge, step) => badge(`${step + 1}`, shapeOf(graphs, edge)[1], viewport, styleOf(edge).stroke)),
      ];
    },
  },
  {
    name: "trajectory",
    title: "Trajectory",
    caption: "Boustrophedon over merged cells and crack following, as one path, before it is cut among the robots.",
    draw: ({ graphs, route }, viewport, { nozzleRadius }) => [
      ...cells(graphs, viewport, 0.88),
      routeLayer(route, viewport, robotColour(0), nozzleRadius),
    ],
  },
];

/** Cycles share edges, so each is drawn narrower than those before it on the same edge. */
function cycles({ graphs, components }: DistrictPlan, viewport: Viewport): string[] {
  const segments = components.flatMap(({ level, segments }) => segments.map((segment) => ({ ...segment, level })));
  const layers = graphs.simplified.edges.map((_, edge) => segments.filter(({ edges }) => edges.includes(edge)));
  const lines = layers.flatMap((holders, edge) =>
    holders.map((segment, layer) => {
      const stroke = segment.kind === "bridge" ? COLOURS.ink : robotColour(segments.indexOf(segment));
      return curve(shapeOf(graphs, edge), viewport, { stroke, "stroke-width": 4 * (holders.length - layer) - 1.5 });
    }),
  );
  const levels = segments.flatMap(({ kind, edges, level }, index) => {
    const leastShared = edges.toSorted((a, b) => layers[a].length - layers[b].length)[0];
    return kind === "cycle" ? [badge(`${level}`, shapeOf(graphs, leastShared)[1], viewport, robotColour(index))] : [];
  });
  return [...lines, ...graphs.simplified.places.map((place) => dot(place, viewport, COLOURS.ink)), ...levels];
}

function shapeOf({ simplified: { edges, places }, sweepAngle }: DistrictGraphs, edge: number): [Point, Point, Point] {
  const [from, to] = [places[edges[edge].from], places[edges[edge].to]];
  return [from, middleOf(edges[edge], from, to, sweepAngle), to];
}

const crackLegs = ({ simplified: { edges, places } }: DistrictGraphs): Point[][] =>
  edges.filter(({ kind }) => kind === "crack").map(({ from, to }) => [places[from], places[to]]);

const crackBands = (graphs: DistrictGraphs, viewport: Viewport, style: Attributes): string =>
  element("path", {
    d: crackLegs(graphs)
      .map((leg) => viewport.linePath(leg))
      .join(""),
    ...style,
  });

const cells = (graphs: DistrictGraphs, viewport: Viewport, paleness: number): string[] =>
  graphs.cells.map(({ outlines }, index) => {
    const colour = paler(robotColour(index), paleness);
    const d = viewport.regionPath(outlines.map((outer) => ({ outer, holes: [] })));
    return element("path", { d, fill: colour, stroke: colour, "stroke-width": 0.6 });
  });
