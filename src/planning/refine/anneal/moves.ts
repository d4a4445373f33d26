import type { FilledCracks } from "./filledCracks.js";
import { LocalMoves } from "./localMoves.js";
import { NONE } from "./mesh.js";
import { Reconnections, type MoveParts } from "./reconnections.js";

/** Ends are few on routes longer than this, and get no more than their share of the moves. */
const LEGS_PER_ROUTE = 100;

/** Draws the next move. The shares of each kind were tuned on the paper's maps. */
export class Moves {
  private readonly local: LocalMoves;
  private readonly reconnections: Reconnections;

  constructor(
    private readonly parts: MoveParts,
    private readonly cracks: FilledCracks,
    private readonly sensorRadius: number,
  ) {
    this.local = new LocalMoves(parts.mesh, parts.edit, parts.random);
    this.reconnections = new Reconnections(parts, sensorRadius);
  }

  setStride(metres: number): void {
    this.local.stride = metres;
  }

  /** Writes a move into the edit, or returns false when the one drawn does not apply. */
  propose(reconnectShare: number): boolean {
    const { mesh, random } = this.parts;
    const leg = mesh.legs.at(random.below(mesh.legs.used));
    const percentile = random.below(100);
    return random.next() < reconnectShare ? this.reconnect(leg, percentile) : this.bend(leg, percentile);
  }

  private bend(leg: number, percentile: number): boolean {
    const { local } = this;
    if (percentile < 35) return local.shiftVertex(leg);
    if (percentile < 50) return local.slideVertex(leg);
    if (percentile < 65) return local.shiftLeg(leg);
    if (percentile < 76) return local.splitLeg(leg);
    if (percentile < 88) return local.dropVertex(leg);
    if (percentile < 94) return local.collapseLeg(leg);
    if (percentile < 96) return local.flipMode(leg);
    return this.detourToGap();
  }

  private reconnect(leg: number, percentile: number): boolean {
    const { reconnections } = this;
    const { mesh, times, random } = this.parts;
    if (percentile < 55) return reconnections.exchange(leg);
    if (percentile < 62) return reconnections.relocate(leg);
    if (random.below(mesh.legs.used) > LEGS_PER_ROUTE * times.routeCount) return false;
    return percentile < 90 ? reconnections.moveEnd() : reconnections.moveBreak();
  }

  private detourToGap(): boolean {
    const { index, random } = this.parts;
    const { x, y } = this.cracks;
    const witness = this.cracks.pickGap(random);
    if (witness === NONE) return false;
    const leg = index.pickNear(x[witness], y[witness], this.sensorRadius, random);
    return leg !== NONE && this.local.detourToFill(leg, x[witness], y[witness]);
  }
}
