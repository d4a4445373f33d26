import { least } from "../../geometry/least.js";
import { distance, lerp, type Point } from "../../geometry/point.js";
import type { Segment } from "../../geometry/polyline.js";
import type { Ring } from "../../geometry/region.js";
import { sideOf } from "../../geometry/segment.js";

import type { Terminals } from "../graph/augmentedGraph.js";
import { SENSOR_MARGIN } from "../graph/margins.js";
import type { Cell } from "../graph/morseCells.js";
import { nodesAlong, type Tour, type TourGraph } from "../graph/tourGraph.js";
import type { Problem } from "../problem/problem.js";
import type { Workload } from "./balancedPartition.js";
import { boustrophedons, lanesOver, sweepLength, type Spacing } from "./boustrophedon.js";
import type { Task } from "./routeBuilder.js";

/** What an edge of a tour asks for: a leg to fill, in the direction walked, or a cell to sweep. */
export type Job = { readonly leg: Segment } | { readonly cell: Cell };

/** One way to do a piece of a tour: to follow a crack edge, or to sweep one or more merged cells. */
export interface Pass {
  readonly mode: Task["mode"];
  readonly legs: readonly Segment[];
  readonly length: number;
}

interface Progress {
  readonly length: number;
  readonly at: Point | undefined;
  readonly pass?: Pass;
  readonly before?: Progress;
}

const MOST_MERGED_CELLS = 3;
/** Lane directions tried for each merged polygon, evenly spread from the sweep direction, and how many are kept. */
const LANE_ANGLES = 12;
const KEPT_ANGLES = 2;
const OTHER_SPACINGS = ["one more", "from first", "from last"] as const;
/** A lane is probed at these shares for ground that no robot can get near, and is charged a detour for each hit. */
const PROBES = [0.1, 0.3, 0.5, 0.7, 0.9];

/** Links and pairings drop out: the robot drives straight from one job to the next. */
export function jobsAlong(graph: TourGraph, tour: Tour): Job[] {
  const places = nodesAlong(graph, tour).map((node) => graph.places[node]);
  return tour.flatMap((number, step): Job[] => {
    const edge = graph.edges[number];
    if (edge.kind === "reeb") return [{ cell: edge.cell }];
    return edge.kind === "crack" ? [{ leg: [places[step], places[step + 1]] }] : [];
  });
}

export const tasksOf = (passes: readonly Pass[]): Task[] =>
  passes.flatMap(({ mode, legs }) => legs.map((leg) => ({ mode, leg })));

const entryOf = ({ legs }: Pass): Point => legs[0][0];

export const exitOf = ({ legs }: Pass): Point => legs[legs.length - 1][1];

/** Each pass with the straight leg that leads to it. */
export const workloadsAlong = (passes: readonly Pass[], entry?: Point): Workload[] =>
  passes.map((pass, index) => {
    const lead = distance(index > 0 ? exitOf(passes[index - 1]) : (entry ?? entryOf(pass)), entryOf(pass));
    return pass.mode === "fill"
      ? { exploring: lead, filling: pass.length }
      : { exploring: lead + pass.length, filling: 0 };
  });

/**
 * The paper's Algorithm 4: crack following, and one boustrophedon over each run of merged cells. Dynamic programming
 * along the tour settles where a run is better split, and each sweep's lane direction and corner of entry.
 */
export class Trajectories {
  /** Tours of one graph share most of their runs of cells. */
  private readonly sweeps = new Map<string, Pass[]>();
  private readonly numbers = new Map<Cell, number>();
  private readonly isConvex: boolean;

  constructor(
    private readonly sweepAngle: number,
    private readonly problem: Problem,
  ) {
    const [{ outer, holes }] = problem.space.region;
    this.isConvex =
      holes.length === 0 &&
      outer.every((point, at) => sideOf(point, outer.at(at - 2) ?? point, outer.at(at - 1) ?? point) >= 0);
  }

  passesOver(jobs: readonly Job[], { entry, exit }: Terminals = {}): Pass[] {
    const reached: Progress[][] = [[{ length: 0, at: entry }]];
    jobs.forEach((job, done) => {
      const options: Progress[] = [];
      if ("leg" in job)
        options.push(extend(reached[done], { mode: "fill", legs: [job.leg], length: distance(...job.leg) }));
      const run: Cell[] = [];
      for (let first = done; first >= 0 && run.length < MOST_MERGED_CELLS; first--) {
        const earlier = jobs[first];
        if ("leg" in earlier) break;
        run.push(earlier.cell);
        for (const pass of this.sweepsOver(run)) options.push(extend(reached[first], pass));
      }
      reached.push(options);
    });
    const passes: Pass[] = [];
    let progress: Progress | undefined = least(reached[jobs.length], (last) => lengthTo(last, exit));
    for (; progress?.pass; progress = progress.before) passes.push(progress.pass);
    return passes.reverse();
  }

  private sweepsOver(run: readonly Cell[]): Pass[] {
    for (const cell of run) if (!this.numbers.has(cell)) this.numbers.set(cell, this.numbers.size);
    const key = run
      .map((cell) => this.numbers.get(cell))
      .sort()
      .join();
    const passes = this.sweeps.get(key) ?? this.bestSweeps(run.flatMap(({ outlines }) => outlines));
    this.sweeps.set(key, passes);
    return passes;
  }

  private bestSweeps(outlines: readonly Ring[]): Pass[] {
    const radius = this.problem.sensorRadius - SENSOR_MARGIN.built;
    const layOut = (turn: number, spacing: Spacing) => {
      const lanes = lanesOver(outlines, this.sweepAngle + (turn * Math.PI) / LANE_ANGLES, radius, spacing);
      return { turn, lanes, length: Math.min(sweepLength(lanes, 0), sweepLength(lanes, 1)) };
    };
    // The sweep direction always stays: only there is a cell sure to be crossed in one piece.
    return Array.from({ length: LANE_ANGLES }, (_, turn) => layOut(turn, "even"))
      .sort((a, b) => a.length - b.length)
      .filter(({ turn }, rank) => rank < KEPT_ANGLES || turn === 0)
      .flatMap((even) => [
        even,
        ...(even.lanes.length > 1 ? OTHER_SPACINGS : OTHER_SPACINGS.slice(0, 1)).map((spacing) =>
          layOut(even.turn, spacing),
        ),
      ])
      .flatMap(({ lanes }) => {
        const detours = lanes.reduce((sum, lane) => sum + this.detourOf(lane), 0);
        return boustrophedons(lanes).map(({ legs, length }): Pass => ({
          mode: "explore",
          legs,
          length: length + detours,
        }));
      });
  }

  private detourOf([from, to]: Segment): number {
    if (this.isConvex) return 0;
    const { space, sensorRadius } = this.problem;
    const [first, last] = [PROBES[0], PROBES[PROBES.length - 1]];
    if (space.isClear(lerp(from, to, first), lerp(from, to, last))) return 0;
    const probes = PROBES.map((share) => lerp(from, to, share));
    const astray = probes.filter((probe) => distance(probe, space.nearest(probe)) > sensorRadius / 2);
    return (2 * astray.length * distance(from, to)) / PROBES.length;
  }
}

const lengthTo = ({ length, at }: Progress, next: Point | undefined): number =>
  length + (at && next ? distance(at, next) : 0);

function extend(options: readonly Progress[], pass: Pass): Progress {
  const entry = entryOf(pass);
  let before = options[0];
  let shortest = Infinity;
  for (const option of options) {
    const length = lengthTo(option, entry);
    if (length >= shortest) continue;
    before = option;
    shortest = length;
  }
  return { length: shortest + pass.length, at: exitOf(pass), pass, before };
}
