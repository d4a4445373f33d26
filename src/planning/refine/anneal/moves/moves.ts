import type { Random } from "../../../../geometry/random.js";
import { squaredDistanceToSegment } from "../../../../geometry/segment.js";
import { FOCUS_RADIUS, type RefineTask } from "../../task.js";
import type { AnnealingParameters } from "../cooling.js";
import type { CostTerms, Layout } from "../costs/costTerms.js";
import type { Edit } from "../edit.js";
import { Bends } from "./bends.js";
import { Reconnections } from "./reconnections.js";

export interface MoveParts extends Layout {
  readonly edit: Edit;
  readonly costs: CostTerms;
  readonly random: Random;
  readonly task: RefineTask;
}

interface Move {
  /** How often it is drawn, beside the others of its kind. */
  readonly share: number;
  readonly reconnects?: boolean;
  readonly leastStrictness?: number;
  /** Writes an edit about a leg that was drawn at random, or returns false when it does not apply. */
  readonly propose: (leg: number) => boolean;
}

/** Ends are few on routes with more legs than this, and get no more than their share of the moves. */
const LEGS_PER_ROUTE = 100;
const LOTS = 1024;
const MOST_DRAWS = 100;

/** All that the annealer tries. The shares were tuned on the paper's maps. */
function movesOf({ mesh, routes, costs, task }: MoveParts, bends: Bends, reconnections: Reconnections): Move[] {
  const endShare = Math.min(1, (LEGS_PER_ROUTE * routes.count) / mesh.legs.used);
  const canPark = task.robots.length > 1 && task.robots[0].start !== undefined;
  return [
    { share: 35, propose: (leg) => bends.shiftVertex(leg) },
    { share: 15, propose: (leg) => bends.slideVertex(leg) },
    { share: 15, propose: (leg) => bends.shiftLeg(leg) },
    { share: 11, propose: (leg) => bends.splitLeg(leg) },
    { share: 12, propose: (leg) => bends.dropVertex(leg) },
    { share: 6, propose: (leg) => bends.collapseLeg(leg) },
    { share: 2, propose: (leg) => bends.flipMode(leg) },
    { share: 3, propose: () => bends.detourToGap(costs.cracks) },
    { share: 1, propose: () => bends.detourToGap(costs.recesses) },
    { share: 55, reconnects: true, propose: (leg) => reconnections.exchange(leg) },
    { share: 7, reconnects: true, propose: (leg) => reconnections.relocate(leg) },
    { share: 14 * endShare, reconnects: true, propose: () => reconnections.moveEnd() },
    { share: 6 * endShare, reconnects: true, propose: () => reconnections.moveBreak() },
    // Parking is hard to undo, so it waits until the ways out have shrunk and time is fairly priced.
    { share: canPark ? 2 * endShare : 0, reconnects: true, leastStrictness: 3, propose: () => reconnections.park() },
  ];
}

/** Draws the next move. */
export class Moves {
  private readonly bends: Bends;
  private readonly moves: readonly Required<Move>[];
  /** Each move's number, as often as it is to be drawn. */
  private readonly lots = new Uint8Array(LOTS);

  constructor(private readonly parts: MoveParts) {
    this.bends = new Bends(parts);
    this.moves = movesOf(parts, this.bends, new Reconnections(parts)).map((move) => ({
      reconnects: false,
      leastStrictness: 0,
      ...move,
    }));
  }

  prepare({ stride, reconnectShare, strictness }: AnnealingParameters): void {
    this.bends.stride = stride * this.parts.task.scale;
    if (this.parts.task.keepsLoads) reconnectShare = 0;
    const shares = this.moves.map(({ share, reconnects, leastStrictness }) =>
      strictness < leastStrictness ? 0 : share * (reconnects ? reconnectShare : 1 - reconnectShare),
    );
    const total = shares.reduce((sum, share) => sum + share);
    let before = 0;
    shares.forEach((share, move) => {
      this.lots.fill(move, Math.round((LOTS * before) / total));
      before += share;
    });
  }

  /** Writes a move into the edit, or returns false when the one drawn does not apply. */
  propose(): boolean {
    const { mesh, edit, random } = this.parts;
    const move = this.moves[this.lots[random.below(LOTS)]];
    edit.reconnects = move.reconnects;
    let leg = mesh.legs.at(random.below(mesh.legs.used));
    if (this.parts.task.keepsLoads) return move.propose(leg) && !edit.changesFilling;
    if (!this.parts.task.focus) return move.propose(leg);
    for (let draws = 0; draws < MOST_DRAWS && !this.isInFocus(leg); draws++) {
      leg = mesh.legs.at(random.below(mesh.legs.used));
    }
    // Some moves pick their own leg. What they did far from any focus would never be smoothed.
    return move.propose(leg) && (edit.aimsAt !== undefined || this.isInFocus(edit.removed[0]));
  }

  private isInFocus(leg: number): boolean {
    const { x, y, from, to } = this.parts.mesh;
    const { focus = [], scale } = this.parts.task;
    const [a, b] = [from[leg], to[leg]];
    for (const place of focus) {
      const squared = squaredDistanceToSegment(place.x, place.y, x[a], y[a], x[b], y[b]);
      if (squared < (FOCUS_RADIUS * scale) ** 2) return true;
    }
    return false;
  }
}
