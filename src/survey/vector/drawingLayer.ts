import { intersection, offsetRegion, union } from "../../geometry/clipping.js";
import { boundsOf, distance } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import { polylineLength, samplePolyline, withoutRepeats, type Polyline } from "../../geometry/polyline.js";
import { regionArea, ringsOf, type Region } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import { CRACK_SAMPLE_SPACING } from "../../model/site.js";
import { checkCount, checkCrackPoints, checkVertices, LIMITS } from "../limits.js";
import type { Features, Layer, Reading, Transform } from "../survey.js";
import { regionOfShape, SAME_PLACE, tangledCrack } from "./polygons.js";
import { checkUnknownShapes, leftOutNote, rolesOfAreas, SLIGHT, type Area } from "./roles.js";
import type { Drawing, Role, Shape } from "./shape.js";

const MAX_PATCH_M2 = 1000;

export function drawingLayer({ shapes: given, crs }: Drawing, reading: Reading): Layer {
  const { name, use } = reading;
  const shapes = given.flatMap((shape) => usedShape(shape, reading) ?? []);
  checkUnknownShapes(shapes, reading);
  const known = shapes.filter(({ role }) => role);
  if (!known.length) throw new InputError(`${name} has no ${use === "survey" ? "shapes" : `polygons for --${use}`}.`);
  const corners = shapes.flatMap(({ isPolygon, parts }) => (isPolygon ? parts : [])).flat().length;
  checkVertices(corners, `The outline in ${name}`, LIMITS.outlineVertices);
  return {
    name,
    crs,
    bounds: boundsOf(shapes.flatMap(({ role, isPolygon, parts }) => (role || isPolygon ? parts.flat() : []))),
    hasDeck: shapes.some(({ isPolygon, role }) => isPolygon && (role === "deck" || role === "guess")),
    place: (toMap) => featuresOf(shapes, toMap, reading),
  };
}

/** CAD programs draw an area as a closed line. A second file gives no cracks, and an obstacle file no deck. */
function usedShape(shape: Shape, { name, use }: Reading): Shape | undefined {
  const role = use === "obstacles" && shape.role === "guess" ? "obstacle" : shape.role;
  if (role === "ignore" || (use !== "survey" && role === "crack") || (use === "obstacles" && role === "deck"))
    return undefined;
  if (shape.isPolygon || !role || role === "crack" || (role === "guess" && use === "survey")) return { ...shape, role };
  const [line] = shape.parts;
  if (line.length > 3 && distance(line[0], line[line.length - 1]) === 0) return { ...shape, role, isPolygon: true };
  if (role === "guess") return undefined;
  const kind = line.length > 1 ? "an open line" : "a point";
  const otherwise = shape.className ? `, or pass --roles "${shape.className}=ignore"` : "";
  throw new InputError(
    `In ${name}, ${shape.label} is ${kind}, but every ${role} needs an area. Draw it as a polygon${otherwise}.`,
  );
}

function featuresOf(shapes: readonly Shape[], toMap: Transform, reading: Reading): Features {
  const { name, notes } = reading;
  const areas = shapes
    .filter(({ isPolygon, role }) => isPolygon && role !== "crack")
    .map((shape) => ({ ...shape, region: regionOfShape(shape, toMap, reading) }));
  const roles = rolesOfAreas(areas, name);
  const withRole = (role?: Role): Area[] => areas.filter((_, at) => roles[at] === role);
  const [decks, obstacles] = (["deck", "obstacle"] as const).map((role) =>
    union(withRole(role).flatMap(({ region }) => region)),
  );
  const crackShapes = shapes.filter(({ isPolygon, role }) => role === "crack" || (role === "guess" && !isPolygon));
  const leftOut = [...shapes.filter(({ isPolygon, role }) => !role && !isPolygon), ...withRole(undefined)];
  if (leftOut.length) notes.push(leftOutNote(leftOut, name));
  if (areas.some(({ role }) => role === "guess")) {
    const found = (["deck", "obstacle"] as const).map((role) => counted(withRole(role).length, role));
    notes.push(
      `Where ${name} names no role, lines and points are cracks, the outermost polygons deck and those ` +
        `inside them obstacles: ${found.join(", ")} and ${counted(crackShapes.length, "crack")} in all.`,
    );
  }
  const unclassed = withRole("obstacle").filter(({ role }) => !role).length;
  if (unclassed)
    notes.push(`${counted(unclassed, "polygon")} with no class on the deck of ${name}: taken as obstacles.`);
  if (!crackShapes.length && reading.use === "survey")
    notes.push(`No cracks were found in ${name}, so none will be filled.`);
  const { lines, widths, patches } = cracksOf(crackShapes, toMap, reading);
  const isCloud = lines.length > 0 && lines.every((line) => line.length === 1);
  return {
    decks: withCutOut(decks, patches),
    obstacles,
    crackPoints: samplesOf(lines, name),
    ...(!isCloud && { crackLines: lines, ...(widths.some(Boolean) && { crackWidths: widths }) }),
  };
}

function cracksOf(shapes: readonly Shape[], toMap: Transform, reading: Reading) {
  const { beadWidth } = reading.settings;
  const cracks: { line: Polyline; width?: number }[] = [];
  const patchesByWidth = new Map<number | undefined, Region[]>();
  const areas: Region[] = [];
  for (const shape of shapes) {
    const { width } = shape;
    const tangled = shape.isPolygon ? tangledCrack(shape, toMap, reading.name) : undefined;
    const lines = shape.isPolygon ? (tangled?.lines ?? []) : [withoutRepeats(shape.parts[0].map(toMap), SAME_PLACE)];
    for (const line of lines) cracks.push({ line, width });
    if (!shape.isPolygon) continue;
    const area = tangled?.region ?? regionOfShape(shape, toMap, reading);
    areas.push(area);
    const patch = tangled ? offsetRegion(area, -beadWidth, 0.01) : area;
    if (!patchesByWidth.get(width)?.push(patch)) patchesByWidth.set(width, [patch]);
  }
  const patches = union(areas.flat());
  const fix = "Draw cracks as lines, or check the roles.";
  checkCount(regionArea(patches), MAX_PATCH_M2, {
    of: `The cracked area of ${reading.name}`,
    noun: "square metre",
    fix,
  });
  for (const [width, own] of patchesByWidth)
    for (const line of patchLines(union(own.flat()), beadWidth)) cracks.push({ line, width });
  return { lines: cracks.map(({ line }) => line), widths: cracks.map(({ width }) => width), patches };
}

/** A polygonized mask tiles the ground: its cracks are cut out of the deck, and are deck all the same. */
function withCutOut(decks: Region, patches: Region): Region {
  if (!patches.length || regionArea(intersection(patches, decks)) > SLIGHT * regionArea(patches)) return decks;
  return union(decks, patches).filter((polygon) => intersection([polygon], decks).length);
}

/** A crack drawn as an area is sealed along rings that lie a bead apart. */
function patchLines(patches: Region, beadWidth: number): Polyline[] {
  const lines: Polyline[] = [];
  for (let depth = 1, rest = patches; rest.length; rest = offsetRegion(patches, -beadWidth * depth++, 0.01)) {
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
