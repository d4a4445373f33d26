import { distance, lerp, magnitude, rotate, subtract, type Point } from "../../geometry/point.js";
import { wetSeconds, type BeadDots } from "../../model/beadDots.js";
import type { TimedPoint } from "../../model/route.js";
import { footprintOf, type Footprint } from "../../model/wheels.js";
import type { Settings } from "../../settings/schema.js";

/** Headings are chosen among this many: a power of two, so that they wrap cheaply. */
export const HEADINGS = 128;
export const HEADING_STEP = (2 * Math.PI) / HEADINGS;

/** A wheel that passes a bead by less than this many metres may touch it as driven, and is charged up to this share. */
const [NEAR_MISS, NEAR_MISS_SHARE] = [0.04, 0.4];
/** In cure times. A bead that is this old is dry, even if the times shift a little. */
const SURELY_CURED = 1.1;
/** In metres: of a robot's way between two looks, and between two distances in the table of contacts. */
const [STRIDE, RING] = [0.08, 0.005];

/** For a whole number of steps. */
export const wrapped = (heading: number): number => heading & (HEADINGS - 1);

/** Prices each heading by the wet bead that it puts under the wheels. */
export class WheelCosts {
  private readonly footprint: Footprint;
  /** For each wheel: its bearing in steps, and by a bead's distance from the centre, the contact at each step aside. */
  private readonly wheels: { readonly bearing: number; readonly contacts: readonly Float64Array[] }[];
  /** For each wheel, by the heading against the way: its share of its track, which wheels in line have in common. */
  private readonly shares: readonly Float64Array[];

  constructor(
    private readonly dots: BeadDots,
    private readonly settings: Settings,
  ) {
    const { wheels, touch, outer } = (this.footprint = footprintOf(settings));
    const contactAt = (gap: number) => (gap <= touch ? 1 : NEAR_MISS_SHARE * (1 - (gap - touch) / NEAR_MISS));
    this.wheels = wheels.map((wheel) => ({
      bearing: Math.atan2(wheel.y, wheel.x) / HEADING_STEP,
      contacts: Array.from({ length: Math.round((outer + NEAR_MISS) / RING) + 1 }, (_, ring) =>
        Float64Array.from({ length: HEADINGS / 2 }, (_, aside) =>
          contactAt(distance({ x: magnitude(wheel), y: 0 }, rotate({ x: ring * RING, y: 0 }, aside * HEADING_STEP))),
        ).filter((contact) => contact > 0),
      ),
    }));
    const overlap = (a: Point, b: Point, heading: number) =>
      Math.max(0, 1 - Math.abs(rotate(subtract(a, b), heading * HEADING_STEP).y) / (2 * touch));
    this.shares = wheels.map((wheel) =>
      Float64Array.from({ length: HEADINGS }, (_, at) => 1 / wheels.reduce((sum, b) => sum + overlap(wheel, b, at), 0)),
    );
  }

  /** Adds about the metres of bead that are run over between two places, at each heading. */
  add(costs: Float64Array, from: TimedPoint, to: TimedPoint): void {
    const { touch, inner, outer } = this.footprint;
    const [length, wetFor] = [distance(from, to), SURELY_CURED * wetSeconds(this.settings)];
    const strides = Math.ceil(length / STRIDE);
    const way = Math.round(Math.atan2(to.y - from.y, to.x - from.x) / HEADING_STEP);
    for (let stride = 0.5; stride < strides; stride++) {
      const [centre, t] = [lerp(from, to, stride / strides), from.t + ((to.t - from.t) * stride) / strides];
      for (const dot of this.dots.near(centre, centre, outer + NEAR_MISS)) {
        const radius = distance(dot, centre);
        if (dot.t > t || dot.t < t - wetFor || radius < inner - NEAR_MISS) continue;
        // A wheel that rolls right over a dot touches it for twice `touch` of its way.
        const weight = (dot.metres * length) / strides / (2 * touch);
        const bearing = Math.atan2(dot.y - centre.y, dot.x - centre.x) / HEADING_STEP;
        for (let wheel = 0; wheel < this.wheels.length; wheel++) {
          const contacts = this.wheels[wheel].contacts[Math.round(radius / RING)];
          const over = Math.round(bearing - this.wheels[wheel].bearing);
          const shares = this.shares[wheel];
          for (let aside = 1 - contacts.length; aside < contacts.length; aside++) {
            costs[wrapped(over + aside)] += weight * shares[wrapped(over + aside - way)] * contacts[Math.abs(aside)];
          }
        }
      }
    }
  }
}
