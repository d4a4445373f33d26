import { bufferPolylines, intersection, offsetRegion, union } from "../../geometry/clipping.js";
import { boundsOf, distance, type Bounds, type Point } from "../../geometry/point.js";
import type { PointCloud } from "../../geometry/pointCloud.js";
import { polylineLength, samplePolyline, withoutRepeats, type Polyline } from "../../geometry/polyline.js";
import { regionArea, regionBounds, ringsOf, type Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import { CRACK_SAMPLE_SPACING, crackKeys, type Crack } from "../../model/site.js";
import { checkCount, checkCrackPoints, checkVertices, LIMITS } from "../limits.js";
import type { Features, Layer, Reading, Transform } from "../survey.js";
import { leftOutNote } from "./askForRoles.js";
import { indexOfBoxes, measured, regionOfShape, SAME_PLACE, tangledCrack } from "./polygons.js";
import { checkRoles, CRACK_BREADTH, rolesOfAreas, SLIGHT, withSliversSettled, type Area } from "./roles.js";
import { isPoint, needsArea, type Drawing, type Measured, type Role, type Shape } from "./shape.js";

const MAX_PATCH_M2 = 1000;
/** In metres: the width of a joint or a marking that is drawn as a line. */
const LINE_WIDTH = 0.01;

export function drawingLayer({ shapes: given, crs }: Drawing, reading: Reading): Layer {
  const { name, use } = reading;
  // OpenStreetMap numbers the level of a bridge's outline, which makes no class of it.
  const isDeck =
    given.length === 1 && given[0].isPolygon && !given[0].role && /^layer:\d$/i.test(given[0].className ?? "");
  const shapes = given.flatMap((shape) => usedShape(isDeck ? { ...shape, role: "guess" } : shape, reading) ?? []);
  if (!shapes.length) throw new InputError(`${name} has no ${use === "survey" ? "shapes" : `polygons for --${use}`}.`);
  const pointsOf = (test: (shape: Shape) => unknown) => shapes.filter(test).flatMap(({ parts }) => parts.flat());
  checkVertices(pointsOf(({ isPolygon }) => isPolygon).length, `The outline in ${name}`, LIMITS.outlineVertices);
  const placed = pointsOf(({ role, isPolygon }) => role || isPolygon);
  const isNamed = shapes.some(({ role }) => role === "deck");
  return {
    name,
    crs,
    bounds: boundsOf(placed.length ? placed : pointsOf(() => true)),
    hasDeck: shapes.some(
      ({ isPolygon, role }) => isPolygon && (role === "deck" || role === "guess" || !(role ?? isNamed)),
    ),
    isRounded: () =>
      [true, false].some((kind) => areRounded(pointsOf(({ role, isPolygon }) => role && isPolygon === kind))),
    place: (toMap) => featuresOf(shapes, toMap, reading),
  };
}

/** To five decimals, or to the seven digits of single precision. */
const areRounded = (points: readonly Point[]): boolean =>
  points.length > 0 &&
  [(value: number) => Number(value.toFixed(5)), Math.fround].some((round) =>
    points.every(({ x, y }) => Math.abs(round(x) - x) + Math.abs(round(y) - y) < 1e-11),
  );

/** CAD programs draw an area as a closed line. A second file gives no cracks, and an obstacle file no deck. */
function usedShape(shape: Shape, { use }: Reading): Shape | undefined {
  const role = use === "obstacles" && shape.role === "guess" ? "obstacle" : shape.role;
  if (
    role === "ignore" ||
    (use !== "survey" && (role === "crack" || role === "no_seal")) ||
    (use === "obstacles" && role === "deck")
  )
    return undefined;
  if (shape.isPolygon || !needsArea(role, use)) return { ...shape, role };
  const [line] = shape.parts;
  const isPolygon = isPoint(shape)
    ? Boolean(shape.radius)
    : line.length > 3 && distance(line[0], line[line.length - 1]) === 0;
  return role === "guess" && !isPolygon ? undefined : { ...shape, role, isPolygon };
}

function featuresOf(given: readonly Shape[], toMap: Transform, reading: Reading): Features {
  const { name, notes, settings } = reading;
  const sized = given.map((shape) => measured(shape, toMap));
  const shapes = withSliversSettled(sized, reading);
  checkRoles(shapes, reading);
  const areas = shapes
    .filter(({ isPolygon, role }) => isPolygon && role !== "crack" && role !== "no_seal")
    .map((shape) => ({ ...shape, region: regionOfShape(shape, toMap, reading) }));
  const roles = rolesOfAreas(areas, shapes, reading);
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
  const thin = areas.filter(
    (area, at) => roles[at] === "obstacle" && area.role !== "obstacle" && area.breadth < CRACK_BREADTH,
  );
  if (thin.length)
    notes.push(
      `${counted(thin.length, "obstacle")} of ${name} could be cracks, being so thin. If so, give them a class.`,
    );
  noteBroadCracks(crackShapes, reading);
  const { cracks, patches } = cracksOf(crackShapes, toMap, reading);
  const lines = cracks.map(({ line }) => line);
  const noSeal = shapes.filter(({ role }) => role === "no_seal").flatMap((shape) => noSealOf(shape, toMap, reading));
  const isCloud = lines.length > 0 && lines.every((line) => line.length === 1);
  return {
    decks: withCutOut(decks, patches),
    obstacles,
    isGuessed: !settings.roles.length && withRole("deck").every(({ role }) => role === "guess"),
    crackPoints: samplesOf(lines, name),
    ...(!isCloud && crackKeys(cracks)),
    ...(noSeal.length > 0 && { noSeal: union(noSeal) }),
  };
}

function noSealOf(shape: Shape, toMap: Transform, reading: Reading): Region {
  if (shape.isPolygon) return regionOfShape(shape, toMap, reading);
  return bufferPolylines([shape.parts[0].map(toMap)], LINE_WIDTH / 2, LINE_WIDTH / 10);
}

function noteBroadCracks(cracks: readonly Measured[], { name, notes }: Reading): void {
  const broad = cracks.filter(({ breadth }) => breadth > CRACK_BREADTH);
  if (!broad.length) return;
  const area = Number(broad.reduce((sum, { area }) => sum + area, 0).toPrecision(3));
  notes.push(
    `Of the cracks of ${name}, ${counted(broad.length, "polygon")} of ${area} m² in all will be filled solid, being wider ` +
      `than a crack; the first is ${broad[0].label}. If they are a detector's boxes, export lines or a mask instead.`,
  );
}

function cracksOf(shapes: readonly Shape[], toMap: Transform, reading: Reading) {
  const { beadWidth } = reading.settings;
  const cracks: Crack[] = [];
  const patchesByWidth = new Map<number | undefined, Region[]>();
  const areas: Region[] = [];
  const named: { id: string; index: RegionIndex; bounds: Bounds }[] = [];
  for (const shape of shapes) {
    const { width, id } = shape;
    const tangled = shape.isPolygon ? tangledCrack(shape, toMap, reading.name) : undefined;
    const lines = shape.isPolygon ? (tangled?.lines ?? []) : [withoutRepeats(shape.parts[0].map(toMap), SAME_PLACE)];
    for (const line of lines) cracks.push({ line, width, id });
    if (!shape.isPolygon) continue;
    const area = tangled?.region ?? regionOfShape(shape, toMap, reading);
    areas.push(area);
    if (id) named.push({ id, index: new RegionIndex(area), bounds: regionBounds(area) });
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
  const near = indexOfBoxes(named.map(({ bounds }) => bounds));
  const idOf = (line: Polyline) =>
    near(boundsOf(line))
      .map((at) => named[at])
      .find(({ index }) => index.distanceTo(line[0]) < beadWidth / 10)?.id;
  for (const [width, own] of patchesByWidth)
    for (const line of patchLines(union(own.flat()), beadWidth)) cracks.push({ line, width, id: idOf(line) });
  return { cracks, patches };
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
