import { add, cross, distance, norm, scale, subtract, type Point } from "../geometry/point.js";
import { InputError } from "../model/inputError.js";
import type { Georeference } from "../model/site.js";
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
/** The map frame's name where it is tied to nothing. */
const LOCAL = "local";

export interface SurveyFrame extends Georeference {
  /** The survey's own system, or unit of length, where that is not the map frame's. */
  readonly surveyCrs?: string;
}

/** Brings a survey, and then its second files, into one frame in true metres. */
export function placeLayers(
  layers: readonly Layer[],
  reading: Reading,
): { placed: Features[]; georeference?: SurveyFrame } {
  const systems = systemsOf(layers, reading.settings.crs);
  const [own] = systems;
  layers.forEach((layer, index) => checkDegrees(layer, systems[index], reading));
  const frame = frameFor(own, centreOf(layers[0]));
  const moves = systems.map((system) => transformBetween(system, frame));
  if (layers.length > 1) checkTogether(layers, moves, reading.name);
  const placed = layers.map((layer, index) => inMetres(layer, moves[index]));
  const { crs } = layers[0];
  if (reading.settings.crs && crs && crs !== MAP_FRAME && crs !== own.name) {
    reading.notes.push(`${layers[0].name} names the system ${titleOf(crs)}; --crs is taken in its place.`);
  }
  if (own === METRES) return { placed };
  const geographic = own.definition !== undefined && own.isGeographic;
  if (frame === own) {
    reading.notes.push(`Coordinates are ${titleOf(own.name)}, and are kept.`);
    return { placed, georeference: { crs: own.name, geographic } };
  }
  const how = frame === METRES ? "are scaled to metres" : `are projected to a local frame: ${frame.name}`;
  reading.notes.push(
    `Coordinates are ${geographic ? "longitude and latitude" : `in ${titleOf(own.name)}`}, and ${how}.`,
  );
  return { placed, georeference: { crs: frame === METRES ? LOCAL : frame.name, geographic, surveyCrs: own.name } };
}

/** From the map frame back to the coordinates that the survey came in. */
export function toSurveyCoordinates(georeference?: SurveyFrame): Transform {
  if (!georeference?.surveyCrs) return (point) => point;
  const frame = georeference.crs === LOCAL ? METRES : coordinateSystem(georeference.crs, "the plan");
  return transformBetween(frame, coordinateSystem(georeference.surveyCrs, "the plan"));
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

/** The survey's own system where that is in true metres, and else a transverse Mercator about the site. */
function frameFor(own: CoordinateSystem, centre: Point): CoordinateSystem {
  if (own.definition === undefined) return METRES;
  const middle = transformBetween(own, coordinateSystem(LONLAT, "the survey"))(centre);
  if (!Number.isFinite(middle.x + middle.y)) {
    throw new InputError(
      `The survey lies outside the range of ${titleOf(own.name)}. Name the right system with --crs.`,
    );
  }
  // Rounded, so that a later survey of the same deck most likely gets the same frame.
  const origin = `+lat_0=${middle.y.toFixed(2)} +lon_0=${middle.x.toFixed(2)}`;
  const local = coordinateSystem(`+proj=tmerc ${origin} +k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m`, "the survey");
  if (own.isGeographic) return local;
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
