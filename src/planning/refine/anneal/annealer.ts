import { distance, lerp } from "../../../geometry/point.js";
import { polylineLength } from "../../../geometry/polyline.js";
import type { Random } from "../../../geometry/random.js";
import { regionBounds } from "../../../geometry/region.js";
import type { Route, RoutePoint } from "../../../model/route.js";
import { metreCosts, type MetreCosts } from "../prices.js";
import type { RefineTask } from "../task.js";
import type { AnnealingParameters } from "./cooling.js";
import { Edit } from "./edit.js";
import { FilledCracks } from "./filledCracks.js";
import { RouteTimes } from "./routeTimes.js";
import { LegGrid } from "./legGrid.js";
import { Mesh, NONE } from "./mesh.js";
import { Moves } from "./moves.js";
import { SensedGrid } from "./sensedGrid.js";
import { Walls } from "./walls.js";

/** In sensor radii. A bound on a leg's length bounds the work of a move. */
const LONGEST_LEG = 4;
const ROOM_FOR_VERTICES_PER_RADIUS = 3;
/** Samples miss the tips of gaps, and closing those costs length. A sensor a little smaller charges for that. */
export const SAMPLED_REACH = 0.975;
/** How many likely gains a reconnection may be too costly by, and still be traced for the balance that it brings. */
const BALANCE_HOPE = 5;

/** What the routes leave undone, by the samples. */
export interface Shortfall {
  readonly unsensedM2: number;
  readonly unfilledWeight: number;
  readonly crossings: number;
}

export interface AnnealerOptions {
  readonly random: Random;
  /** In sensor radii. */
  readonly rowSpacing: number;
  readonly rowAngle: number;
}

/**
 * Simulated annealing over all routes at once. Legs always keep clear of edges; unsensed ground, unfilled cracks,
 * crossings and unequal times are charged for, by weights that the cooling sets.
 */
export class Annealer {
  private readonly mesh: Mesh;
  private readonly edit: Edit;
  private readonly times: RouteTimes;
  private readonly grid: SensedGrid;
  private readonly cracks: FilledCracks;
  private readonly index: LegGrid;
  private readonly walls: Walls;
  private readonly moves: Moves;
  private readonly random: Random;
  private readonly radius: number;
  private readonly metreCosts: MetreCosts;
  private temperature = 0;
  private groundWeight = 0;
  private crackWeight = 0;
  private crossingWeight = 0;
  private likelyGain = 0;

  constructor(task: RefineTask, routes: readonly Route[], { random, rowSpacing, rowAngle }: AnnealerOptions) {
    const radius = task.sensorRadius;
    const longestLeg = LONGEST_LEG * radius;
    const room = routes.reduce(
      (sum, route) => sum + 2 * route.length + (ROOM_FOR_VERTICES_PER_RADIUS * polylineLength(route)) / radius,
      64,
    );
    const mesh = (this.mesh = new Mesh(Math.ceil(room)));
    const edit = (this.edit = new Edit(mesh));
    const times = (this.times = new RouteTimes(mesh, task, routes.length));
    const index = (this.index = new LegGrid(mesh, regionBounds(task.ground), longestLeg));
    this.grid = new SensedGrid(mesh, task.groundToSense, {
      rowSpacing: rowSpacing * radius,
      sampleSpacing: (rowSpacing * radius) / 2,
      angle: rowAngle,
      sensorRadius: radius * SAMPLED_REACH,
      longestLeg,
    });
    this.cracks = new FilledCracks(mesh, task);
    this.walls = new Walls(mesh, task.ground, task.clearance, longestLeg);
    this.moves = new Moves({ mesh, edit, index, times, random }, this.cracks, radius);
    this.random = random;
    this.radius = radius;
    this.metreCosts = metreCosts(task);
    routes.forEach((route, number) => times.open(number, this.lay(withShortLegs(route, 0.75 * longestLeg))));
  }

  /** One batch of moves, after which the gaps that are left weigh more. */
  run(moves: number, parameters: AnnealingParameters): void {
    const { radius } = this;
    const exploreCost = radius * this.metreCosts.explore;
    const fillCost = radius * this.metreCosts.fill;
    this.temperature = parameters.temperature * exploreCost;
    this.groundWeight = (parameters.groundWeight * exploreCost * this.grid.areaPerWeight) / radius ** 2;
    this.crackWeight = parameters.crackWeight * fillCost;
    this.crossingWeight = parameters.crossingWeight * fillCost;
    this.likelyGain = parameters.likelyGain * exploreCost;
    this.moves.setStride(parameters.stride * radius);
    this.times.setStrictness(parameters.strictness);
    for (let move = 0; move < moves && this.edit.begin(); move++) {
      if (this.moves.propose(parameters.reconnectShare)) this.attempt();
    }
    this.grid.stressGaps();
    this.cracks.stressGaps();
  }

  routes(): Route[] {
    return this.times.routes();
  }

  shortfall(): Shortfall {
    return {
      unsensedM2: this.grid.unsensedArea(),
      unfilledWeight: this.cracks.unfilledWeight(),
      crossings: this.index.crossings(),
    };
  }

  private attempt(): void {
    const { edit, mesh, times } = this;
    for (let index = 0; index < edit.addedCount; index++) {
      if (mesh.length[edit.added[index]] > LONGEST_LEG * this.radius) return;
    }
    edit.link();
    if (this.accepts()) {
      times.commit(edit);
      edit.commit();
    } else {
      times.forget(edit);
      edit.unlink();
    }
  }

  /**
   * Metropolis's rule, with the threshold drawn first: the cheap parts of the cost can then turn most moves down before
   * the costly ones are counted. Leaves the indexes as the answer requires.
   */
  private accepts(): boolean {
    const { edit, times, cracks, grid, index } = this;
    let allowance = -this.temperature * Math.log(1 - this.random.next());
    allowance += this.crossingWeight * index.crossingsRemoved(edit);
    const estimate = times.estimate(edit);
    const hope = edit.aimsAtCrack ? Infinity : this.likelyGain;
    const hopeOfBalance = edit.reconnects ? Math.min(times.imbalanceCost, BALANCE_HOPE * this.likelyGain) : 0;
    if (estimate > allowance + hope + hopeOfBalance) return false;
    if (!this.walls.allow(edit)) return false;
    allowance -= edit.reconnects ? times.price(edit) : estimate;
    if (allowance + hope < 0) return false;

    allowance -= this.crackWeight * cracks.apply(edit);
    if (allowance + this.likelyGain >= 0) {
      allowance -= this.groundWeight * grid.apply(edit);
      if (allowance >= 0) {
        const crossings = index.crossingsAdded(edit);
        if (this.crossingWeight * crossings <= allowance) {
          index.commit(edit, crossings > 0);
          return true;
        }
      }
      grid.undo(edit);
    }
    cracks.undo();
    return false;
  }

  /** Adds a route's legs to the mesh and every index, and returns its first vertex. */
  private lay(route: Route): number {
    const { edit } = this;
    let first = NONE;
    let previous = NONE;
    for (let at = 1; at < route.length; at++) {
      edit.begin();
      if (at === 1) first = previous = edit.newVertex(route[0].x, route[0].y);
      const vertex = edit.newVertex(route[at].x, route[at].y);
      edit.add(previous, vertex, route[at - 1].mode === "fill" ? 1 : 0);
      edit.link();
      this.cracks.apply(edit);
      this.grid.apply(edit);
      this.index.commit(edit, true);
      edit.commit();
      previous = vertex;
    }
    return first;
  }
}

/** The same route with at least one leg, and none longer than `longest`. */
function withShortLegs(route: Route, longest: number): Route {
  const points: RoutePoint[] = [];
  for (let at = 1; at < route.length; at++) {
    const [from, to] = [route[at - 1], route[at]];
    const pieces = Math.ceil(distance(from, to) / longest);
    for (let piece = 0; piece < pieces; piece++) points.push({ ...lerp(from, to, piece / pieces), mode: from.mode });
  }
  return [...(points.length > 0 ? points : route.slice(0, 1)), route[route.length - 1]];
}
