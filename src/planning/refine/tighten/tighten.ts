import { bufferPolylines, difference } from "../../../geometry/clipping.js";
import { norm } from "../../../geometry/point.js";
import { segmentsOf } from "../../../geometry/polyline.js";
import type { Route } from "../../../model/route.js";
import type { RefineTask } from "../task.js";
import { ClearanceLimits } from "./clearanceLimits.js";
import { Constraints } from "./constraints.js";
import { addCrackLimits } from "./crackLimits.js";
import { GroundLimits } from "./groundLimits.js";
import { NearLegs } from "./nearLegs.js";
import { Pull } from "./pull.js";
import { FlatRoutes } from "./flatRoutes.js";
import { splitAt, withoutDabbing, withoutJitter } from "./tidy.js";

/** In metres: what is kept in hand on the sensor's radius, and the breach of a limit that this pays for. */
const SPARE_RADIUS = 0.002;
const SETTLED = 0.0004;
/** In the task's scale. The pull fades to nothing, so that the last steps only meet the limits. */
const FIRST_PULL = 0.15;
/** A bend less than this share of the nozzle's reach, and of the clearance, is jitter. */
const JITTER = 0.05;
const SWEEPS = 20;
const STEPS_BETWEEN_TIDYING = 3;
const MOST_SETTLING_STEPS = 40;
const SETTLING_ROUNDS = 3;
const STEPS_BEFORE_SPLITTING = 6;
const LEAST_PROGRESS = 0.9;

export interface Tightened {
  readonly routes: Route[];
  /** Whether the routes sense all, fill all and keep their clearance. */
  readonly isSettled: boolean;
}

/**
 * Pulls routes taut against the exact limits of sensing, filling and clearance, and closes the small gaps that the
 * annealer's samples miss. Each step linearises the limits and projects a gradient step onto them.
 */
export function tighten(task: RefineTask, routes: readonly Route[], steps: number): Tightened {
  const tightener = new Tightener(task, routes);
  for (let step = 0; step < steps; step++) {
    const share = step / steps;
    if (step % STEPS_BETWEEN_TIDYING === 0 && share < 0.7) tightener.tidy();
    tightener.step(task.scale * (FIRST_PULL * (1 - share) ** 2));
  }
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    if (!settle(tightener)) break;
    // The probes can miss a peak, so polygon difference has the last word, and shows them where to look.
    const routes = tightener.routes();
    const gaps = difference(task.groundToSense, bufferPolylines(routes.flatMap(segmentsOf), task.sensorRadius));
    if (gaps.length === 0) return { routes, isSettled: tightener.seesAllCracks };
    tightener.ground.watch(gaps);
  }
  return { routes: tightener.routes(), isSettled: false };
}

/** Steps without pulling until every limit is met, and returns whether that came about. */
function settle(tightener: Tightener): boolean {
  for (let step = 1, before = Infinity; step <= MOST_SETTLING_STEPS; step++) {
    const breach = tightener.step(0);
    if (breach <= SETTLED) return true;
    if (step % STEPS_BEFORE_SPLITTING > 0) continue;
    // A leg that is drawn to ground behind a wall gets no nearer, however many joints it has.
    if (breach > LEAST_PROGRESS * before) break;
    before = breach;
    tightener.splitStrainedLegs();
  }
  return false;
}

class Tightener {
  seesAllCracks = true;
  private flatRoutes: FlatRoutes;
  private readonly constraints = new Constraints();
  readonly ground: GroundLimits;
  private readonly clearance: ClearanceLimits;
  private readonly pull: Pull;
  private lastBreach = Infinity;

  constructor(
    private readonly task: RefineTask,
    routes: readonly Route[],
  ) {
    this.flatRoutes = new FlatRoutes(routes);
    this.ground = new GroundLimits(task.groundToSense, task.sensorRadius - SPARE_RADIUS, this.constraints);
    this.clearance = new ClearanceLimits(task, this.constraints);
    this.pull = new Pull(task, routes.length);
  }

  routes(): Route[] {
    return this.flatRoutes.routes();
  }

  tidy(): void {
    const routes = this.routes().map((route) => withoutDabbing(route, this.task.settings));
    this.flatRoutes = new FlatRoutes(
      withoutJitter(routes, JITTER * Math.min(this.task.nozzleRadius, this.task.clearance)),
    );
  }

  /** Gives more joints to legs that cannot meet their limits as they are. */
  splitStrainedLegs(): void {
    const strained = this.constraints.strainedVertices(SETTLED);
    this.flatRoutes = new FlatRoutes(splitAt(this.routes(), strained, this.task.nozzleRadius / 2));
  }

  /** Takes one step, pulling by `size` metres. Returns the worst breach before it; settled routes are not moved. */
  step(size: number): number {
    const { task, flatRoutes, constraints } = this;
    const longestStep = Math.min(
      task.clearance / 2,
      2 * size + Math.min(0.04 * task.scale, Math.max(0.01, 4 * this.lastBreach)),
    );
    const near = new NearLegs(flatRoutes, 1.7 * task.scale);
    constraints.count = 0;
    if (task.groundToSense.length > 0) this.ground.add(near, 1.5 * longestStep);
    this.seesAllCracks = addCrackLimits(constraints, near, task.cracks, longestStep);
    this.clearance.add(near, 2 * longestStep);
    this.lastBreach = constraints.worstBreach();
    if (size === 0 && this.lastBreach <= SETTLED) return this.lastBreach;

    this.move(this.pull.step(flatRoutes, size), longestStep);
    return this.lastBreach;
  }

  /** Moves the vertices as near to `step` as the limits allow. */
  private move(step: Float64Array, longestStep: number): void {
    const { flatRoutes, constraints } = this;
    constraints.project(step, SWEEPS, longestStep);
    const before = flatRoutes.xy.slice();
    for (let at = 0; at < step.length; at += 2) {
      const shortened = Math.min(1, longestStep / norm(step[at], step[at + 1]));
      flatRoutes.xy[at] += step[at] * shortened;
      flatRoutes.xy[at + 1] += step[at + 1] * shortened;
    }
    this.clearance.keepInRoom(flatRoutes);
    this.clearance.undoCrossings(flatRoutes, before);
  }
}
