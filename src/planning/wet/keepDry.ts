import { CloudGrid } from "../../geometry/cloudGrid.js";
import type { Point } from "../../geometry/point.js";
import { toCloud } from "../../geometry/pointCloud.js";
import { distanceBetweenSegments } from "../../geometry/segment.js";
import { SegmentIndex } from "../../geometry/segmentIndex.js";
import type { Route, Track } from "../../model/route.js";
import { legsOf, runsOf, type Leg } from "../../verify/legs.js";
import { FleetAim } from "../aim/fleetAim.js";
import type { Scene, Schedule } from "../schedule/attempt.js";
import type { Step } from "../schedule/steps.js";
import { wetGap } from "./dryWays.js";
import { Retiming } from "./retiming.js";
import { wetPasses, type WetPass } from "./wetPasses.js";

/** In nozzle radii, to each side of the way through. */
const GATE_WIDTH = 0.7;
/** Each gate takes sealing from another place, and so may call for more. */
const [GATE_ROUNDS, WAIT_ROUNDS] = [6, 100];
/** In seconds. */
const CURE_SPARE = 0.05;

/**
 * Makes a schedule cross no wet stroke, as a crew does: where a robot must pass a crack later, a gate is left open in
 * it, and the last robot through seals that as it goes. A robot waits only for a stroke that cannot be left, because
 * it has been laid already, or because the robot is not one that `mayClose` gates.
 */
export function keepDry(schedule: Schedule, scene: Scene, mayClose: (robot: number) => boolean): Track[] {
  const gates = new Gates(schedule, scene);
  let draft = gates.draft();
  for (let round = 0; round < GATE_ROUNDS; round++) {
    const { tracks, passes } = draft(new Map());
    const open = passes.filter(({ robot, isPlanned }) => isPlanned && mayClose(robot));
    if (!gates.leave(open) && !gates.excuseCrossings(tracks)) break;
    draft = gates.draft();
  }
  const notBefore = new Map<Step, number>();
  for (let round = 1; ; round++) {
    const { tracks, passes } = draft(notBefore);
    if (passes.length === 0 || round === WAIT_ROUNDS) return tracks;
    for (const { robot, leg, curedAt } of passes) {
      const step = gates.retiming.legs[robot][leg];
      notBefore.set(step, Math.max(notBefore.get(step) ?? 0, curedAt + CURE_SPARE));
    }
  }
}

class Gates {
  readonly retiming: Retiming;
  /** The legs that are driven filling, though they were not scheduled so. */
  private readonly fills = new Set<Step>();
  private readonly claims = new Map<Point, WetPass>();
  private readonly corners: readonly Point[];
  private readonly grid: CloudGrid;
  private pieces = new Map<Step, Step[]>();

  constructor(
    schedule: Schedule,
    private readonly scene: Scene,
  ) {
    this.retiming = new Retiming(schedule, scene);
    this.corners = scene.beadLines.flat();
    this.grid = new CloudGrid(toCloud(this.corners));
  }

  /** Aims the routes with the gates so far. Returns a function that times them, and finds what is still wet. */
  draft(): (notBefore: ReadonlyMap<Step, number>) => { tracks: Track[]; passes: WetPass[] } {
    const { retiming, scene, claims } = this;
    const routes = retiming.legs.map((legs) => this.routeOver(legs));
    const aim = new FleetAim(routes, scene.beadLines, scene.robots, scene.settings, { claims });
    const pieces = (this.pieces = retiming.piecesOf(routes.map((route, robot) => aim.paced(route, robot))));
    const driven = retiming.legs.map((legs) => legs.map((leg) => pieces.get(leg) ?? []));
    return (notBefore) => {
      const tracks = retiming
        .timed(pieces, notBefore)
        .map((track, robot) => aim.withStrokes(track, routes[robot], robot));
      return { tracks, passes: wetPasses(tracks, driven, scene) };
    };
  }

  /** Leaves a gate for each pass that a later one does not leave open. Returns whether there was any. */
  leave(passes: readonly WetPass[]): boolean {
    const { corners, grid, claims, scene } = this;
    const width = GATE_WIDTH * (scene.settings.nozzleRadius - scene.settings.trackingMargin);
    const claimed = new Set<Point>();
    for (const pass of passes.toSorted((a, b) => b.t - a.t)) {
      const leg = this.retiming.legs[pass.robot][pass.leg];
      if (grid.someNear(pass.place, pass.place, 0.005, (at) => claimed.has(corners[at]))) continue;
      this.fills.add(leg);
      grid.someNear(leg.from, leg.to, Math.max(width, wetGap(scene.settings)), (at) => {
        if (!claimed.has(corners[at])) claims.set(corners[at], pass);
        claimed.add(corners[at]);
        return false;
      });
    }
    return passes.length > 0;
  }

  /**
   * Gates cut a way out or home into pieces, which then count as exploring. Where one meets another robot's explore
   * leg, it is driven as a fill leg with the valve shut. Returns whether any did.
   */
  excuseCrossings(tracks: readonly Track[]): boolean {
    const gap = 2 * wetGap(this.scene.settings);
    const runs = tracks.map((track, robot) =>
      track.waypoints.length ? runsOf(legsOf(track, robot), track.refills) : [],
    );
    const exploring = runs.flat().flatMap(({ mode, legs }) => (mode === "explore" ? legs : []));
    const index = new SegmentIndex(exploring.map(({ from, to }) => [from, to]));
    const before = this.fills.size;
    for (const own of exploring.filter(({ from, length }) => from.mode === "transit" && length > 0)) {
      // Of two such pieces that meet, one is enough.
      const counts = (other: Leg) =>
        other.robot !== own.robot && (other.from.mode !== "transit" || other.robot < own.robot);
      const others = index
        .near([own.from, own.to], gap)
        .map((at) => exploring[at])
        .filter(counts);
      for (const leg of others.length > 0 ? this.retiming.legs[own.robot] : []) {
        const enter = this.pieces.get(leg)?.at(-1)?.enter ?? NaN;
        const meets = ({ from, to }: Leg) => distanceBetweenSegments(leg.from, leg.to, from, to) < gap;
        if (enter >= own.from.t && enter < own.to.t && !leg.refills && others.some(meets)) this.fills.add(leg);
      }
    }
    return this.fills.size > before;
  }

  private routeOver(legs: readonly Step[]): Route {
    const last = legs.at(-1);
    const corners = legs.map((leg) => ({
      x: leg.from.x,
      y: leg.from.y,
      mode: this.fills.has(leg) ? "fill" : leg.mode,
      ...(leg.refills && { refills: true, seconds: leg.duration }),
    }));
    return last ? [...corners, { x: last.to.x, y: last.to.y, mode: "transit" }] : [];
  }
}
