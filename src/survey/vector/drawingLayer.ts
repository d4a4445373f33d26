import { intersection, offsetRegion, union } from "../../geometry/clipping.js";
import { boundsOf, distance } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import { polylineLength, samplePolyline, withoutRepeats, type Polyline } from "../../geometry/polyline.js";
import { regionArea, regionBounds, ringsOf, type Region } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import { CRACK_SAMPLE_SPACING } from "../../model/site.js";
import { checkCount, checkCrackPoints, checkVertices, LIMITS } from "../limits.js";
import type { Features, Layer, Reading, Transform } from "../survey.js";
import { indexOfBoxes, regionOfShape, SAME_PLACE } from "./polygons.js";
import type { Drawing, Role, Shape } from "./shape.js";

/** A crack drawn as an area is filled along rings this far apart, in metres. */
const PATCH_SPACING = 0.1;
const MAX_PATCH_M2 = 1000;
/** Polygons that overlap by less than this share of the smaller merely meet, and by all but this, one is inside. */
const SLIGHT = 0.02;
const MAX_OVERLAP_TESTS = 20_000;

interface Area {
  readonly label: string;
  readonly role?: Role;
  readonly region: Region;
  readonly size: number;
}

export function drawingLayer({ shapes: given, crs }: Drawing, reading: Reading): Layer {
  const { name, use } = reading;
  const shapes = given.flatMap((shape) => usedShape(shape, reading) ?? []);
  if (!shapes.length) throw new InputError(`${name} has no ${use === "survey" ? "shapes" : `polygons for --${use}`}.`);
  const corners = shapes.flatMap(({ isPolygon, parts }) => (isPolygon ? parts : [])).flat().length;
  checkVertices(corners, `The outline in ${name}`, LIMITS.outlineVertices);
  return {
    name,
    crs,
    bounds: boundsOf(shapes.flatMap(({ parts }) => parts.flat())),
    hasDeck: use !== "obstacles" && shapes.some(({ isPolygon, role = "deck" }) => isPolygon && role === "deck"),
    place: (toMap) => featuresOf(shapes, toMap, reading),
  };
}

/** CAD programs draw an area as a closed line. A second file gives no cracks, and an obstacle file no deck. */
function usedShape(shape: Shape, { name, use }: Reading): Shape | undefined {
  const role = shape.role ?? (use === "obstacles" ? "obstacle" : undefined);
  if ((use !== "survey" && role === "crack") || (use === "obstacles" && role === "deck")) return undefined;
  if (shape.isPolygon || role === "crack" || (!role && use === "survey")) return { ...shape, role };
  const [line] = shape.parts;
  if (line.length > 3 && distance(line[0], line[line.length - 1]) === 0) return { ...shape, role, isPolygon: true };
  if (!role) return undefined;
  const kind = line.length > 1 ? "an open line" : "a point";
  throw new InputError(`In ${name}, ${shape.label} is ${kind}, but every ${role} needs an area. Draw it as a polygon.`);
}

function featuresOf(shapes: readonly Shape[], toMap: Transform, reading: Reading): Features {
  const polygons = shapes.filter(({ isPolygon }) => isPolygon);
  const areas = polygons.map((shape): Area => {
    const region = regionOfShape(shape, toMap, reading.name);
    return { label: shape.label, role: shape.role, region, size: regionArea(region) };
  });
  const roles = rolesOf(areas, reading.name);
  const regionOf = (role: Role): Region => union(areas.flatMap(({ region }, at) => (roles[at] === role ? region : [])));
  const lines = shapes
    .filter(({ isPolygon }) => !isPolygon)
    .map(({ parts }) => withoutRepeats(parts[0].map(toMap), SAME_PLACE));
  if (shapes.some(({ role }) => !role)) {
    const found = (["deck", "obstacle"] as const).map((role) => counted(roles.filter((r) => r === role).length, role));
    reading.notes.push(
      `Where ${reading.name} names no role, lines and points are cracks, the outermost polygons deck and those ` +
        `inside them obstacles: ${found.join(", ")} and ${counted(lines.length, "crack")} in all.`,
    );
  }
  const cracks = [...lines, ...patchLines(regionOf("crack"), reading.name)];
  const crackPoints = samplesOf(cracks, reading.name);
  const isCloud = cracks.length > 0 && cracks.every((line) => line.length === 1);
  return {
    decks: regionOf("deck"),
    obstacles: regionOf("obstacle"),
    crackPoints,
    crackLines: isCloud ? undefined : cracks,
  };
}

/** A polygon without a role is an obstacle if it lies in a larger one, and else a deck. */
function rolesOf(areas: readonly Area[], name: string): Role[] {
  const hosts = areas.filter(({ role = "deck" }) => role === "deck");
  const near = indexOfBoxes(hosts.map(({ region }) => regionBounds(region)));
  let tests = 0;
  return areas.map(({ role, region, size, label }) => {
    if (role) return role;
    const larger = near(regionBounds(region))
      .map((index) => hosts[index])
      .filter((host) => host.size > size * (1 + 1e-6));
    checkCount((tests += larger.length), MAX_OVERLAP_TESTS, {
      of: name,
      noun: "overlap",
      fix: "Give the polygons roles.",
    });
    const overlap =
      regionArea(
        intersection(
          region,
          larger.flatMap((host) => host.region),
        ),
      ) / size;
    if (overlap < SLIGHT) return "deck";
    if (overlap > 1 - SLIGHT) return "obstacle";
    throw new InputError(
      `In ${name}, ${label} lies partly in a larger polygon, so it could be more deck or an obstacle on the edge. ` +
        'Give it the property "role": "deck" or "obstacle".',
    );
  });
}

function patchLines(patches: Region, name: string): Polyline[] {
  const fix = "Draw cracks as lines, or check the roles.";
  checkCount(regionArea(patches), MAX_PATCH_M2, { of: `The cracked area of ${name}`, noun: "square metre", fix });
  const lines: Polyline[] = [];
  for (let depth = 1, rest = patches; rest.length; rest = offsetRegion(patches, -PATCH_SPACING * depth++, 0.01)) {
    for (const ring of ringsOf(rest)) lines.push([...ring, ring[0]]);
  }
  return lines;
}

function samplesOf(lines: readonly Polyline[], name: string): PointCloud {
  const most = lines.reduce(
    (sum, line) => sum + line.length + Math.ceil(polylineLength(line) / CRACK_SAMPLE_SPACING),
    0,
  );
  checkCrackPoints(most, name);
  const cloud = new Float64Array(2 * most);
  let end = 0;
  for (const line of lines) {
    line.forEach((to, index) => {
      // A segment at a time, so that no long line is ever held as objects.
      for (const { x, y } of index ? samplePolyline([line[index - 1], to], CRACK_SAMPLE_SPACING).slice(1) : [to]) {
        cloud[end++] = x;
        cloud[end++] = y;
      }
    });
  }
  return cloud.slice(0, end);
}
