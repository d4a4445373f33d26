import { add, cross, distance, norm, scale, subtract, type Point } from "../geometry/point.js";
import { moved, movedBack, type RigidMotion } from "../geometry/rigidMotion.js";
import type { Georeference } from "../model/georeference.js";
import { InputError } from "../model/inputError.js";
import { placementOf, type ControlPoints } from "./controlPoints.js";
import {
  coordinateSystem,
  LONLAT,
  METRES,
  titleOf,
  transformBetween,
  type CoordinateSystem,
} from "./coordinateSystem.js";
import { LIMITS } from "./limits.js";
import { checkExtent, cornersOf, inMetres } from "./metres.js";
import { MAP_FRAME, placeText, type Features, type Layer, type Reading, type Transform } from "./survey.js";

/** No deck is this small in metres, and none is this large in degrees. */
const DEGREES_SPAN = 0.2;
/** A projection that stretches lengths by more than this is not used as the map frame. */
const MAX_SCALE_ERROR = 0.003;
/** In degrees. Further from its origin, a transverse Mercator is no longer in true metres. */
const FARTHEST_ORIGIN = 1;
/** The map frame's name where it is tied to nothing. */
const LOCAL = "local";

/** Brings a survey, and then its second files, into one frame in true metres. With `control`, that is the robots' own. */
export function placeLayers(
  layers: readonly Layer[],
  reading: Reading,
  control?: ControlPoints,
): { placed: Features[]; georeference?: Georeference } {
  const { settings, notes } = reading;
  const systems = systemsOf(layers, settings.crs);
  const [[own], [first]] = [systems, layers];
  layers.forEach((layer, index) => checkDegrees(layer, systems[index], reading));
  const frame = frameFor(own, centreOf(first), settings.surveyOrigin, control !== undefined);
  const toFrame = transformBetween(own, frame);
  const isInPixels =
    control?.isFromQgis && first.crs === MAP_FRAME && control.points.every(({ survey }) => survey.y <= 0);
  const pixel = isInPixels ? settings.resolution : 0;
  const points = control?.points.map(({ survey, ...point }) => ({
    ...point,
    survey: pixel ? { x: pixel * survey.x, y: first.bounds.maxY + pixel * survey.y } : toFrame(survey),
  }));
  const placement = control && points && placementOf(points, control.path, notes);
  const moves = systems
    .map((system) => transformBetween(system, frame))
    .map((move): Transform => (placement ? (point) => moved(move(point), placement) : move));
  if (layers.length > 1) checkTogether(layers, moves, reading.name);
  const placed = layers.map((layer, index) => inMetres(layer, moves[index]));
  const { crs } = first;
  if (settings.crs && crs && crs !== MAP_FRAME && crs !== own.name) {
    notes.push(`${first.name} names the system ${titleOf(crs)}; --crs is taken in its place.`);
  }
  if (own === METRES && !placement) return { placed };
  const geographic = own.definition !== undefined && own.isGeographic;
  if (frame === own && !placement) {
    notes.push(`Coordinates are ${titleOf(own.name)}, and are kept.`);
    return { placed, georeference: { crs: own.name, geographic } };
  }
  const how = frame === METRES ? "are scaled to metres" : `are projected to a local frame: ${frame.name}`;
  if (!placement)
    notes.push(`Coordinates are ${geographic ? "longitude and latitude" : `in ${titleOf(own.name)}`}, and ${how}.`);
  const georeference = { crs: frame === METRES ? LOCAL : frame.name, geographic, surveyCrs: own.name };
  return {
    placed,
    georeference: withTangent({ ...georeference, ...(placement && { placement }) }, moves[0](centreOf(first))),
  };
}

/** For a survey in metres that a turn and a shift put in the map frame. `centre` is a place on its deck there. */
export const placedBy = (placement: RigidMotion, centre: Point): Georeference =>
  withTangent({ crs: LOCAL, geographic: false, surveyCrs: METRES.name, placement }, centre);

/** From the map frame back to the coordinates that the survey came in. */
export function toSurveyCoordinates(georeference?: Georeference): Transform {
  if (!georeference?.surveyCrs) return (point) => point;
  const { crs, surveyCrs, placement } = georeference;
  const frame = crs === LOCAL ? METRES : coordinateSystem(crs, "the plan");
  const toOwn = transformBetween(frame, coordinateSystem(surveyCrs, "the plan"));
  return placement ? (point) => toOwn(movedBack(point, placement)) : toOwn;
}

function withTangent(georeference: Georeference, map: Point): Georeference {
  const toSurvey = toSurveyCoordinates(georeference);
  const stepBy = (step: Point) => scale(subtract(toSurvey(add(map, step)), toSurvey(subtract(map, step))), 1 / 2);
  const tangent = { map, survey: toSurvey(map), alongX: stepBy({ x: 1, y: 0 }), alongY: stepBy({ x: 0, y: 1 }) };
  return { ...georeference, tangent };
}

const centreOf = ({ bounds }: Layer): Point => ({
  x: (bounds.minX + bounds.maxX) / 2,
  y: (bounds.minY + bounds.maxY) / 2,
});

/** The `crs` setting overrules the survey's own word. A file that names no system shares that of the others. */
function systemsOf(layers: readonly Layer[], setting: string): CoordinateSystem[] {
  const named = layers.map((layer, index) => {
    if (layer.crs === MAP_FRAME) return METRES;
    const obeys = index === 0 || !(layer.crs || (layer.hasDeck && looksGeographic(layer)));
    if (setting && obeys) return coordinateSystem(setting, "--crs");
    return layer.crs ? coordinateSystem(layer.crs, layer.name) : undefined;
  });
  // A few small shapes alone could be in metres; beside something that is tied to the Earth, they are in degrees.
  const isTied = layers.some((layer, index) => named[index]?.definition ?? (layer.hasDeck && looksGeographic(layer)));
  const stated = layers.map(
    (layer, index) => named[index] ?? (isTied && looksGeographic(layer) ? coordinateSystem(LONLAT, "") : undefined),
  );
  const shared = stated.find((system) => system?.definition !== undefined && !system.isGeographic) ?? METRES;
  const systems = stated.map((system) => system ?? shared);
  const inDegrees = systems.findIndex((system) => system.definition !== undefined && system.isGeographic);
  const untied = systems.findIndex((system) => system.definition === undefined);
  if (inDegrees >= 0 && untied >= 0) {
    throw new InputError(
      `${layers[inDegrees].name} is in longitude and latitude, but ${layers[untied].name} does not say where on Earth ` +
        "it lies. Give both in the same coordinates, or name its projected system with --crs.",
    );
  }
  return systems;
}

function looksGeographic({ bounds }: Layer): boolean {
  const { minX, minY, maxX, maxY } = bounds;
  return Math.max(maxX - minX, maxY - minY) < DEGREES_SPAN && Math.max(-minX, maxX, -minY, maxY) <= 360;
}

function checkDegrees(layer: Layer, system: CoordinateSystem, { notes }: Reading): void {
  const { name, bounds } = layer;
  if (system.definition === undefined || !system.isGeographic) return;
  if (!looksGeographic(layer)) {
    throw new InputError(
      `${name} is said to be in longitude and latitude, but spans far more degrees than a deck can. ` +
        "If it is in metres, pass --crs m.",
    );
  }
  if (Math.max(-bounds.minY, bounds.maxY) > 90) {
    throw new InputError(
      `${name} lies at ${placeText(centreOf(layer))}, beyond the pole. Put longitude before latitude.`,
    );
  }
  if (!layer.isRounded?.()) return;
  notes.push(
    `The degrees in ${name} are rounded to five decimals or so, which is about a metre: beads may miss their cracks, ` +
      "and edges lie elsewhere. Export them with eight decimals.",
  );
}

/** The survey's own system where that is nearly in true metres and may be, and else a transverse Mercator about the site. */
function frameFor(
  own: CoordinateSystem,
  centre: Point,
  given: readonly number[],
  mustBeTrue: boolean,
): CoordinateSystem {
  if (own.definition === undefined) return METRES;
  const middle = transformBetween(own, coordinateSystem(LONLAT, "the survey"))(centre);
  if (!Number.isFinite(middle.x + middle.y)) {
    throw new InputError(
      `The survey lies outside the range of ${titleOf(own.name)}. Name the right system with --crs.`,
    );
  }
  // Rounded, so that a later survey of the same deck most likely gets the same frame.
  const [longitude = middle.x.toFixed(2), latitude = middle.y.toFixed(2)] = given;
  if (distance(middle, { x: Number(longitude), y: Number(latitude) }) > FARTHEST_ORIGIN) {
    throw new InputError(`survey_origin is far from the survey, at ${placeText(middle, 4)}. Give the longitude first.`);
  }
  const origin = `+lat_0=${latitude} +lon_0=${longitude}`;
  const local = coordinateSystem(`+proj=tmerc ${origin} +k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m`, "the survey");
  if (own.isGeographic || mustBeTrue) return local;
  const toLocal = transformBetween(own, local);
  const steps = [
    { x: 100, y: 0 },
    { x: 0, y: 100 },
  ];
  const [across, up] = steps.map((step) => scale(subtract(toLocal(add(centre, step)), toLocal(centre)), 1 / 100));
  // The last also tells a system that is skewed, or is the mirror image of the ground.
  const scales = [norm(across.x, across.y), norm(up.x, up.y), Math.sqrt(cross(across, up))];
  return scales.every((factor) => Math.abs(factor - 1) <= MAX_SCALE_ERROR) ? own : local;
}

/** Files far apart are in different coordinates; and the polygon library works only about one place. */
function checkTogether(layers: readonly Layer[], moves: readonly Transform[], name: string): void {
  const corners = layers.map(({ bounds }, index) => cornersOf(bounds).map(moves[index]));
  corners.forEach((points, index) => checkExtent(points, layers[index].name));
  const [first, ...others] = corners.map((points) => points[0]);
  const far = others.findIndex((point) => distance(first, point) > 2 * LIMITS.extentM);
  if (far < 0) return;
  throw new InputError(
    `${layers[far + 1].name} lies kilometres from ${name}. Give both in the same coordinates; an image is placed ` +
      "by a world file, and --crs names a system.",
  );
}
