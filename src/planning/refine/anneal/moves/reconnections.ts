import { norm } from "../../../../geometry/point.js";
import type { Random } from "../../../../geometry/random.js";
import type { Edit } from "../edit.js";
import { NONE, type Mesh } from "../mesh.js";
import type { MeshRoutes } from "../meshRoutes.js";
import type { MoveParts } from "./moves.js";

/** A cut that would leave less than this share of a leg takes that end too. */
const SHORTEST_STUB = 0.15;
/** In the task's scale. */
const HALF_GAP = { least: 0.35, most: 1.4 };
const END_REACH = 0.8;
const RELOCATION_REACH = 1.5;
/** In half gaps. Legs that lie farther apart than the gap is wide are hardly ever worth joining. */
const EXCHANGE_REACH = 1.6;
const MOST_DRAWS_FOR_LATE_ROUTE = 5;

/** Moves that change which legs follow which, within a route or between robots. Each returns false when it does not apply. */
export class Reconnections {
  private readonly mesh: Mesh;
  private readonly edit: Edit;
  private readonly routes: MeshRoutes;
  private readonly scale: number;
  private readonly random: Random;
  /** The vertices before and after the gap that `cut` last made. */
  private gapFrom = NONE;
  private gapTo = NONE;

  constructor(private readonly parts: MoveParts) {
    ({ mesh: this.mesh, edit: this.edit, routes: this.routes, random: this.random } = parts);
    this.scale = parts.task.scale;
  }

  /** 2-opt: opens a gap in two legs that pass near each other and joins them across the shorter way. Two routes trade tails. */
  exchange(leg: number): boolean {
    const { mesh, edit, random } = this;
    const share = random.next();
    const x = mesh.x[mesh.from[leg]] * (1 - share) + mesh.x[mesh.to[leg]] * share;
    const y = mesh.y[mesh.from[leg]] * (1 - share) + mesh.y[mesh.to[leg]] * share;
    const halfGap = this.drawHalfGap();
    const other = this.legNear(x, y, EXCHANGE_REACH * halfGap, leg);
    if (other === NONE) return false;
    this.cut(leg, share, halfGap);
    const { gapFrom, gapTo } = this;
    this.cut(other, this.shareNearest(other, x, y), halfGap);
    const keepsDirection =
      this.gap(gapFrom, this.gapTo) + this.gap(gapTo, this.gapFrom) <
      this.gap(gapFrom, this.gapFrom) + this.gap(gapTo, this.gapTo);
    // Within one route, that would close a loop.
    if (keepsDirection && mesh.route[leg] === mesh.route[other]) return false;
    edit.add(gapFrom, keepsDirection ? this.gapTo : this.gapFrom, this.drawMode(leg, other));
    edit.add(gapTo, keepsDirection ? this.gapFrom : this.gapTo, this.drawMode(leg, other));
    return true;
  }

  /** Joins a route's end to a leg nearby, whose other side becomes an end. This hands work from robot to robot. */
  moveEnd(): boolean {
    const { mesh, edit, routes, random } = this;
    const side = random.below(2 * routes.count);
    const end = routes.ends[side];
    const halfGap = this.drawHalfGap();
    const leg = this.legNear(mesh.x[end], mesh.y[end], halfGap + END_REACH * this.scale, mesh.legAt(end));
    if (leg === NONE) return false;
    const joinsBefore = mesh.route[leg] === side >> 1 ? (side & 1) === 1 : random.below(2) === 0;
    const offset = ((joinsBefore ? 1 : -1) * random.next() * halfGap) / (mesh.length[leg] + 1e-9);
    this.cut(leg, this.shareNearest(leg, mesh.x[end], mesh.y[end]) + offset, halfGap);
    edit.add(end, joinsBefore ? this.gapFrom : this.gapTo, this.drawMode(leg, mesh.legAt(end)));
    return (edit.movesEnds = true);
  }

  /** Joins two routes whose ends are near, and gives the robot that this frees a part of a late route. */
  moveBreak(): boolean {
    const { mesh, edit, random } = this;
    const { ends } = this.routes;
    const { seconds } = this.parts.costs.driving;
    const side = random.below(ends.length);
    const otherSide = this.endNear(side);
    if (otherSide === NONE) return false;
    let leg = mesh.legs.at(random.below(mesh.legs.used));
    for (let draws = random.below(MOST_DRAWS_FOR_LATE_ROUTE); draws > 0; draws--) {
      const rival = mesh.legs.at(random.below(mesh.legs.used));
      if (seconds[mesh.route[rival]] > seconds[mesh.route[leg]]) leg = rival;
    }
    this.cut(leg, random.next(), this.drawHalfGap());
    edit.add(ends[side], ends[otherSide], this.drawMode(mesh.legAt(ends[side]), mesh.legAt(ends[otherSide])));
    return (edit.movesEnds = true);
  }

  /** Joins two routes whose ends are near, and leaves the robot that this frees where it stands. */
  park(): boolean {
    const { mesh, edit, random } = this;
    const { ends } = this.routes;
    const side = random.below(ends.length);
    const otherSide = this.endNear(side);
    const { start } = this.parts.task.robots[side >> 1];
    if (otherSide === NONE || !start) return false;
    edit.reattach(mesh.legAt(ends[side]), ends[side], ends[otherSide]);
    edit.add(edit.newVertex(start.x, start.y), edit.newVertex(start.x, start.y), 0);
    return (edit.movesEnds = true);
  }

  /** Or-opt: lifts the one to three vertices after a leg out of their route, and sets them into a leg nearby. */
  relocate(leg: number): boolean {
    const { mesh, edit, random } = this;
    const first = mesh.to[leg];
    const target = this.legNear(mesh.x[first], mesh.y[first], RELOCATION_REACH * this.scale, leg);
    let exit = leg;
    for (let vertices = 1 + random.below(3); vertices > 0; vertices--) {
      if (exit === target) return false;
      exit = mesh.otherLeg(mesh.to[exit], exit);
      if (exit === NONE) return false;
    }
    if (target === NONE || mesh.adjoin(target, exit)) return false;
    const last = mesh.from[exit];
    const share = this.shareNearest(target, (mesh.x[first] + mesh.x[last]) / 2, (mesh.y[first] + mesh.y[last]) / 2);
    this.cut(target, share, this.drawHalfGap());
    const { gapFrom, gapTo } = this;
    const reverses =
      this.gap(gapFrom, last) + this.gap(first, gapTo) < this.gap(gapFrom, first) + this.gap(last, gapTo);
    edit.remove(leg);
    edit.remove(exit);
    edit.add(mesh.from[leg], mesh.to[exit], this.drawMode(leg, exit));
    edit.add(gapFrom, reverses ? last : first, this.drawMode(target, leg));
    edit.add(reverses ? first : last, gapTo, this.drawMode(target, exit));
    return true;
  }

  /** Removes the part of a leg about `share`, and keeps what is left on either side. */
  private cut(leg: number, share: number, halfGap: number): void {
    const { mesh, edit } = this;
    const half = halfGap / (mesh.length[leg] + 1e-9);
    const middle = Math.max(0, Math.min(1, share));
    edit.remove(leg);
    this.gapFrom = middle - half < SHORTEST_STUB ? mesh.from[leg] : edit.vertexAlong(leg, middle - half);
    this.gapTo = middle + half > 1 - SHORTEST_STUB ? mesh.to[leg] : edit.vertexAlong(leg, middle + half);
    if (this.gapFrom !== mesh.from[leg]) edit.add(mesh.from[leg], this.gapFrom, mesh.fills[leg]);
    if (this.gapTo !== mesh.to[leg]) edit.add(this.gapTo, mesh.to[leg], mesh.fills[leg]);
  }

  private drawHalfGap(): number {
    return this.scale * this.random.between(HALF_GAP.least, HALF_GAP.most);
  }

  /** A new leg fills only in place of one that did, and then not always. */
  private drawMode(first: number, second: number): number {
    const filling = this.mesh.fills[first] + this.mesh.fills[second];
    return filling > 0 && this.random.below(4) < filling ? 1 : 0;
  }

  private legNear(x: number, y: number, reach: number, shunned: number): number {
    return this.parts.legs.pickNear(x, y, reach, this.random, shunned);
  }

  /** An end of another route within three times the scale, as an index into `routes.ends`, or NONE. */
  private endNear(side: number): number {
    const { ends } = this.routes;
    const first = this.random.below(ends.length);
    for (let tried = 0; tried < ends.length; tried++) {
      const other = (first + tried) % ends.length;
      if (other >> 1 !== side >> 1 && this.gap(ends[side], ends[other]) < 3 * this.scale) return other;
    }
    return NONE;
  }

  private gap(first: number, second: number): number {
    const { x, y } = this.mesh;
    return norm(x[first] - x[second], y[first] - y[second]);
  }

  /** Beyond 0 to 1 when the place is off the leg's ends. */
  private shareNearest(leg: number, placeX: number, placeY: number): number {
    const { x, y, from, to, length } = this.mesh;
    const along =
      (placeX - x[from[leg]]) * (x[to[leg]] - x[from[leg]]) + (placeY - y[from[leg]]) * (y[to[leg]] - y[from[leg]]);
    return along / (length[leg] * length[leg] + 1e-12);
  }
}
