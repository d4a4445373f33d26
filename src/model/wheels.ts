import { add, rotate, type Point } from "../geometry/point.js";
import { cloudPoints } from "../geometry/pointCloud.js";

/** Where the wheels touch the deck, in the robot's frame. A robot with none never turns. */
export const wheelsOf = ({ wheels }: { readonly wheels: readonly number[] }): Point[] => [
  ...cloudPoints(Float64Array.from(wheels)),
];

/** Where the wheels of a robot are, in the map frame. */
export const wheelPlaces = (wheels: readonly Point[], centre: Point, heading: number): Point[] =>
  wheels.map((wheel) => add(centre, rotate(wheel, heading)));

/** The turn from one heading to another, the short way round. */
export const turnBetween = (from: number, to: number): number =>
  to - from - 2 * Math.PI * Math.round((to - from) / (2 * Math.PI));

/** The heading at a share of the way along a leg. */
export const headingBetween = (from: number, to: number, share: number): number => from + turnBetween(from, to) * share;
