import type { Point } from "../../geometry/point.js";
import { BeadDots, type BeadDot } from "../../model/beadDots.js";
import type { Plan } from "../../model/plan.js";
import type { Stroke } from "../../model/route.js";
import type { Settings } from "../../settings/schema.js";

/** In metres: between two dots, and how far from its plan a bead may be laid. */
const [DOT_SPACING, NEAR] = [0.05, 0.1];

/** The beads as a plan has them. Its wheels run over some while they are wet, and it counts on the others being dry. */
export class ExpectedBeads {
  private readonly dots: BeadDots;
  private readonly names: readonly string[];

  constructor(
    { robots }: Plan,
    wet: readonly Stroke[],
    private readonly settings: Settings,
  ) {
    this.dots = new BeadDots(robots, wet, DOT_SPACING);
    this.names = robots.map(({ name }) => name);
  }

  /** Whether the plan has the bead at a place cured by its time `t`, or still to be laid by another robot. */
  isDry(place: Point, t: number, robot: string): boolean {
    const dots = this.dots.near(place, place, NEAR);
    const isDry = (dot: BeadDot) => (dot.t > t ? this.names[dot.robot] !== robot : t - dot.t >= this.settings.cureTime);
    return dots.length > 0 && dots.every(isDry);
  }
}
