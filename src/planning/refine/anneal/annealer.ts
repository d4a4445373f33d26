import type { Random } from "../../../geometry/random.js";
import { regionBounds } from "../../../geometry/region.js";
import type { Route } from "../../../model/route.js";
import { metreCosts } from "../prices.js";
import type { RefineTask } from "../task.js";
import type { AnnealingParameters, Phase } from "./cooling.js";
import type { CostTerm } from "./costs/costTerm.js";
import { costTermsOf, type CostTerms, type Layout } from "./costs/costTerms.js";
import { Edit } from "./edit.js";
import { LegGrid } from "./legGrid.js";
import { LONGEST_LEG, meshOf } from "./mesh.js";
import { MeshRoutes } from "./meshRoutes.js";
import { Moves } from "./moves/moves.js";

/**
 * Simulated annealing over all routes at once. It draws from a list of moves, and prices each by a list of cost terms,
 * whose weights the cooling sets.
 */
export class Annealer {
  readonly costs: CostTerms;
  private readonly terms: readonly CostTerm[];
  private readonly guesses: Float64Array;
  private readonly layout: Layout;
  private readonly edit: Edit;
  private readonly moves: Moves;

  constructor(
    private readonly task: RefineTask,
    routes: readonly Route[],
    phase: Phase,
    private readonly random: Random,
  ) {
    const { mesh, firstVertices } = meshOf(routes, task.scale);
    const legs = new LegGrid(mesh, regionBounds(task.ground), LONGEST_LEG * task.scale);
    this.layout = { mesh, legs, routes: new MeshRoutes(mesh, firstVertices) };
    this.edit = new Edit(mesh);
    this.costs = costTermsOf(this.layout, task, phase);
    this.terms = Object.values(this.costs);
    this.guesses = new Float64Array(this.terms.length);
    this.moves = new Moves({ ...this.layout, edit: this.edit, costs: this.costs, random, task });
  }

  /** A full mesh takes no more vertices. A new annealer on the same routes has room again. */
  get isFull(): boolean {
    return this.edit.roomLeft < this.layout.mesh.capacity / 8;
  }

  /** One batch of moves. */
  run(moves: number, parameters: AnnealingParameters): void {
    const { edit, task, random } = this;
    const temperature = parameters.temperature * task.scale * metreCosts(task).explore;
    for (const term of this.terms) term.prepare?.(parameters);
    this.moves.prepare(parameters);
    for (let move = 0; move < moves; move++) {
      edit.begin();
      if (!this.moves.propose() || !edit.fits(LONGEST_LEG * task.scale)) continue;
      edit.link();
      if (this.costsAtMost(-temperature * Math.log(1 - random.next()))) this.commit();
      else edit.unlink();
    }
  }

  routes(): Route[] {
    return this.layout.routes.toRoutes();
  }

  /** Roughly what it will cost to close the gaps and undo the crossings. */
  costOfMending(): number {
    return this.terms.reduce((sum, term) => sum + (term.costOfMending?.() ?? 0), 0);
  }

  /** Metropolis's rule, with the threshold drawn first: most moves are then turned down before all terms are priced. */
  private costsAtMost(threshold: number): boolean {
    const { terms, guesses, edit } = this;
    let cost = 0;
    for (let term = 0; term < terms.length; term++) cost += guesses[term] = terms[term].guess(edit);
    let priced = 0;
    for (; priced < terms.length && cost <= threshold; priced++) cost += terms[priced].price(edit) - guesses[priced];
    if (cost <= threshold) return true;
    while (priced > 0) terms[--priced].undo?.(edit);
    return false;
  }

  private commit(): void {
    const { edit, layout } = this;
    for (const term of this.terms) term.commit?.(edit);
    layout.routes.commit(edit);
    layout.legs.commit(edit);
    edit.commit();
  }
}
