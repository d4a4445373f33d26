import { add, magnitude, rotate, type Point } from "../geometry/point.js";
import { cloudPoints } from "../geometry/pointCloud.js";
import type { Segment } from "../geometry/polyline.js";
import type { Waypoint } from "./route.js";

/** The settings that a robot's mark on the deck follows from. */
interface Wheeled {
  readonly wheels: readonly number[];
  readonly wheelWidth: number;
  readonly beadWidth: number;
}

/** How a robot's wheels meet beads. All in metres. */
export interface Footprint {
  /** Where they touch the deck, in the robot's frame. */
  readonly wheels: readonly Point[];
  /** A wheel runs over a bead whose middle is this near. */
  readonly touch: number;
  /** At any heading, no wheel touches a bead that is nearer to the centre than `inner`, or further than `outer`. */
  readonly inner: number;
  readonly outer: number;
  /** At the best heading, the wheels pass a bead that lies up to this far to either side of the centre's way. */
  readonly straddle: number;
}

const HEADINGS_TRIED = 180;

/** A robot with none never turns. */
export const hasWheels = ({ wheels }: Pick<Wheeled, "wheels">): boolean => wheels.length > 0;

export const wheelsOf = ({ wheels }: Pick<Wheeled, "wheels">): Point[] => [...cloudPoints(Float64Array.from(wheels))];

const footprints = new WeakMap<Wheeled, Footprint>();

/** Without wheels, `inner` and `straddle` are infinite. */
export function footprintOf(settings: Wheeled): Footprint {
  const known = footprints.get(settings);
  if (known) return known;
  const [wheels, touch] = [wheelsOf(settings), (settings.wheelWidth + settings.beadWidth) / 2];
  const radii = wheels.map(magnitude);
  const gaps = Array.from({ length: HEADINGS_TRIED }, (_, at) =>
    Math.min(...wheels.map((wheel) => Math.abs(rotate(wheel, (Math.PI * at) / HEADINGS_TRIED).y))),
  );
  const [inner, outer] = [Math.min(...radii) - touch, Math.max(0, ...radii) + touch];
  const footprint = { wheels, touch, inner, outer, straddle: Math.max(...gaps) - touch };
  footprints.set(settings, footprint);
  return footprint;
}

/** Where the wheels of a robot are, in the map frame. */
export const wheelPlaces = (wheels: readonly Point[], centre: Point, heading: number): Point[] =>
  wheels.map((wheel) => add(centre, rotate(wheel, heading)));

/** For drawing: a line along each wheel, and one at the body's front. None without wheels. */
export function wheelLines(wheels: readonly Point[], centre: Point, heading: number, bodyRadius: number): Segment[] {
  const along = (place: Point, from: number, to: number): Segment => [
    add(place, rotate({ x: from * bodyRadius, y: 0 }, heading)),
    add(place, rotate({ x: to * bodyRadius, y: 0 }, heading)),
  ];
  const lines = wheelPlaces(wheels, centre, heading).map((place) => along(place, -0.13, 0.13));
  return wheels.length > 0 ? [...lines, along(centre, 0.75, 0.95)] : [];
}

/** The turn from one heading to another, the short way round. */
export const turnBetween = (from: number, to: number): number =>
  to - from - 2 * Math.PI * Math.round((to - from) / (2 * Math.PI));

export type Headed = Pick<Waypoint, "heading">;

/** The heading at a share of the way along a leg, as a key to spread. There is none if the leg has none. */
export const headingBetween = ({ heading: from }: Headed, { heading: to = from }: Headed, share: number): Headed =>
  from === undefined || to === undefined ? {} : { heading: from + turnBetween(from, to) * share };
