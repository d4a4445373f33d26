import { add, scale, subtract, type Point } from "../geometry/point.js";
import type { RigidMotion } from "../geometry/rigidMotion.js";

/** How the map frame is tied to the coordinates that a survey came in. */
export interface Georeference {
  /** A system in true metres: an EPSG code such as "EPSG:32618", a PROJ string, or "local". */
  readonly crs: string;
  /** Whether the survey gave longitude and latitude, which were projected into `crs`. */
  readonly geographic: boolean;
  /** The survey's own system, or unit of length, where that is not `crs`. */
  readonly surveyCrs?: string;
  /** From `crs` to the map frame, where control points or tf place the survey. */
  readonly placement?: RigidMotion;
  /** For naming places without a projection: a place on the deck in both, and what a metre along each map axis adds. */
  readonly tangent?: Readonly<Record<"map" | "survey" | "alongX" | "alongY", Point>>;
}

/** A place as people look it up: in the survey's own coordinates, to the centimetre. */
export function placeName(place: Point, georeference?: Georeference): string {
  const [{ x, y }, decimals] = [
    nearSurvey(place, georeference),
    georeference?.geographic && georeference.tangent ? 7 : 2,
  ];
  return `(${x.toFixed(decimals)}, ${y.toFixed(decimals)})`;
}

function nearSurvey(place: Point, georeference?: Georeference): Point {
  if (!georeference?.tangent) return place;
  const { map, survey, alongX, alongY } = georeference.tangent;
  const { x, y } = subtract(place, map);
  return add(survey, add(scale(alongX, x), scale(alongY, y)));
}
