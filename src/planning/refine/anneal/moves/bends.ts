import type { Random } from "../../../../geometry/random.js";
import type { WitnessCover } from "../costs/witnessCover.js";
import type { Edit } from "../edit.js";
import { NONE, type Mesh } from "../mesh.js";
import type { MoveParts } from "./moves.js";

/** Moves that bend one route. Each writes an edit about a given leg, or returns false when it does not apply. */
export class Bends {
  /** The longest shift, in metres. */
  stride = 0;
  private dx = 0;
  private dy = 0;
  private readonly mesh: Mesh;
  private readonly edit: Edit;
  private readonly random: Random;

  constructor(private readonly parts: MoveParts) {
    ({ mesh: this.mesh, edit: this.edit, random: this.random } = parts);
  }

  shiftVertex(leg: number): boolean {
    this.drawShift();
    return this.shiftEndOf(leg);
  }

  /** Shifts a vertex along one of its legs, which leaves that leg's sides where they are. */
  slideVertex(leg: number): boolean {
    const { x, y, from, to, length } = this.mesh;
    const share = (this.random.between(-1, 1) * this.stride) / (length[leg] + 1e-9);
    this.dx = (x[to[leg]] - x[from[leg]]) * share;
    this.dy = (y[to[leg]] - y[from[leg]]) * share;
    return this.shiftEndOf(leg);
  }

  shiftLeg(leg: number): boolean {
    this.drawShift();
    const { mesh, edit } = this;
    const from = mesh.from[leg];
    const to = mesh.to[leg];
    const newFrom = edit.newVertex(mesh.x[from] + this.dx, mesh.y[from] + this.dy);
    const newTo = edit.newVertex(mesh.x[to] + this.dx, mesh.y[to] + this.dy);
    const anchored = this.reattachNeighbours(leg, newFrom, newTo);
    edit.remove(leg);
    edit.add(newFrom, newTo, mesh.fills[leg]);
    return anchored;
  }

  /** Puts a new vertex near the leg; now and then one half changes mode. */
  splitLeg(leg: number): boolean {
    this.drawShift();
    const { mesh, edit, random } = this;
    const middle = edit.vertexAlong(leg, random.between(0.15, 0.85));
    mesh.x[middle] += this.dx;
    mesh.y[middle] += this.dy;
    const flipped = random.below(12);
    edit.remove(leg);
    edit.add(mesh.from[leg], middle, mesh.fills[leg] ^ (flipped === 0 ? 1 : 0));
    edit.add(middle, mesh.to[leg], mesh.fills[leg] ^ (flipped === 1 ? 1 : 0));
    return true;
  }

  dropVertex(leg: number): boolean {
    const { mesh, edit } = this;
    const next = mesh.otherLeg(mesh.to[leg], leg);
    if (next === NONE) return false;
    const longer = mesh.length[leg] > mesh.length[next] ? leg : next;
    edit.remove(longer);
    edit.remove(leg + next - longer);
    edit.add(mesh.from[leg], mesh.to[next], mesh.fills[longer]);
    return true;
  }

  /** Replaces both ends of a leg by one vertex near its middle. */
  collapseLeg(leg: number): boolean {
    this.drawShift();
    const { mesh, edit } = this;
    const middle = edit.vertexAlong(leg, 0.5);
    mesh.x[middle] += this.dx;
    mesh.y[middle] += this.dy;
    const anchored = this.reattachNeighbours(leg, middle, middle);
    edit.remove(leg);
    return anchored;
  }

  flipMode(leg: number): boolean {
    const { mesh, edit } = this;
    edit.remove(leg);
    edit.add(mesh.from[leg], mesh.to[leg], 1 - mesh.fills[leg]);
    return true;
  }

  /** Bends a leg through a short one that passes a missed witness. */
  detourToGap(cover: WitnessCover): boolean {
    const { mesh, edit, random } = this;
    const witness = cover.pickGap(random);
    if (witness === NONE) return false;
    const [x, y] = [cover.x[witness], cover.y[witness]];
    // Mostly a leg nearby, but a witness that all routes have left must be found too.
    const leg = this.parts.legs.pickNear(x, y, this.parts.task.scale * (1.5 + 4 * random.next() ** 4), random);
    if (leg === NONE) return false;
    const from = mesh.from[leg];
    const to = mesh.to[leg];
    const share = (this.random.next() * this.stride) / (mesh.length[leg] + 1e-9);
    const alongX = (mesh.x[to] - mesh.x[from]) * share;
    const alongY = (mesh.y[to] - mesh.y[from]) * share;
    this.drawShift();
    const first = edit.newVertex(x + this.dx - alongX, y + this.dy - alongY);
    const second = edit.newVertex(x + this.dx + alongX, y + this.dy + alongY);
    edit.remove(leg);
    edit.add(from, first, mesh.fills[leg]);
    edit.add(first, second, cover.fills);
    edit.add(second, to, mesh.fills[leg]);
    edit.aimsAt = cover;
    return true;
  }

  private shiftEndOf(leg: number): boolean {
    const { mesh, edit } = this;
    const vertex = this.random.below(2) ? mesh.from[leg] : mesh.to[leg];
    const shifted = edit.newVertex(mesh.x[vertex] + this.dx, mesh.y[vertex] + this.dy);
    edit.reattach(leg, vertex, shifted);
    edit.reattach(mesh.otherLeg(vertex, leg), vertex, shifted);
    return true;
  }

  /** False when the leg is a whole route, and nothing would hold it on the ground. */
  private reattachNeighbours(leg: number, newFrom: number, newTo: number): boolean {
    const { mesh, edit } = this;
    edit.reattach(mesh.otherLeg(mesh.from[leg], leg), mesh.from[leg], newFrom);
    edit.reattach(mesh.otherLeg(mesh.to[leg], leg), mesh.to[leg], newTo);
    return edit.addedCount > 0;
  }

  /** Short shifts are more likely than long ones. */
  private drawShift(): void {
    const { random } = this;
    const size = this.stride * (0.2 + 0.8 * random.next());
    this.dx = (2 * random.next() - 1) * size;
    this.dy = (2 * random.next() - 1) * size;
  }
}
