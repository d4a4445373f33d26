import { boundsOf, type Point } from "../geometry/point.js";
import { mapRegion } from "../geometry/region.js";
import { moved, type RigidMotion } from "../geometry/rigidMotion.js";
import { InputError } from "../model/inputError.js";
import type { Site } from "../model/site.js";
import { placedBy } from "./mapFrame.js";
import { readSurveyFile } from "./readFile.js";
import { NO_FEATURES, type Features, type Layer, type Reading, type Transform } from "./survey.js";
import { regionOfShape } from "./vector/polygons.js";
import type { Shape } from "./vector/shape.js";

/** What the settings and their files add to a survey. */
export type Contract = Pick<Site, "georeference" | "zones" | "done">;

/** The files of `zones` and `done`, still in their own coordinates. A night that sealed nothing gives none. */
export async function readContractLayers(reading: Reading): Promise<Layer[]> {
  const { zones, done } = reading.settings;
  const layers = [
    zones ? await layerOf(zones, "zones", reading, zonesOf) : undefined,
    ...(await Promise.all(done.map((path) => layerOf(path, "done", reading, beadsOf)))),
  ];
  return layers.filter((layer) => layer !== undefined);
}

/** What those layers add to a site, once they are placed. */
export function contractOf(placed: readonly Features[]): Pick<Site, "zones" | "done"> {
  const [zones, done] = [placed.flatMap(({ zones = [] }) => zones), placed.flatMap(({ done = [] }) => done)];
  return { ...(zones.length > 0 && { zones }), ...(done.length > 0 && { done }) };
}

/** For a survey that came as a message. If tf placed it, zones and earlier beads that nothing else places are in its frame. */
export function withContract(site: Site, contract: Contract, placement?: RigidMotion): Site {
  if (!placement || contract.georeference?.surveyCrs) return { ...site, ...contract };
  const move = (point: Point) => moved(point, placement);
  const zones = contract.zones?.map(({ name, region }) => ({ name, region: mapRegion(region, move) }));
  const done = contract.done?.map((line) => line.map(move));
  return { ...site, zones, done, georeference: placedBy(placement, site.ground[0].outer[0]) };
}

type Placer = (shapes: readonly Shape[], toMap: Transform, reading: Reading) => Partial<Features>;

async function layerOf(name: string, flag: string, { settings }: Reading, place: Placer): Promise<Layer | undefined> {
  // Every shape counts whatever its class, so nothing that would be noted of classes applies.
  const reading: Reading = { name, use: "outline", settings: { ...settings, roles: ["zone=guess"] }, notes: [] };
  const content = await readSurveyFile(reading).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.message.replace("--outline", `--${flag}`)) : error;
  });
  if (!("shapes" in content)) throw new InputError(`${name} is a map, but --${flag} takes shapes. Give GeoJSON.`);
  const { shapes, crs } = content;
  if (shapes.length === 0) return undefined;
  const bounds = boundsOf(shapes.flatMap(({ parts }) => parts.flat()));
  return {
    name,
    crs,
    bounds,
    hasDeck: false,
    place: (toMap) => ({ ...NO_FEATURES, ...place(shapes, toMap, reading) }),
  };
}

const zonesOf: Placer = (shapes, toMap, reading) => ({
  zones: shapes.map((shape) => {
    const name = shape.name ?? shape.id;
    if (shape.isPolygon && name) return { name, region: regionOfShape(shape, toMap, reading) };
    throw new InputError(
      `In ${reading.name}, ${shape.label} is no zone. Draw each as a polygon, with the property "name".`,
    );
  }),
});

const beadsOf: Placer = (shapes, toMap, { name }) => ({
  done: shapes.map(({ isPolygon, parts, label }) => {
    if (!isPolygon) return parts[0].map(toMap);
    throw new InputError(`In ${name}, ${label} is a polygon, and no bead. Give --done a night's as-built.geojson.`);
  }),
});
