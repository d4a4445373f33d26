import { boundsOf, distance, type Point } from "../../geometry/point.js";
import { rectangle } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import { counted, isRecord, memberOf, numberOf, quoted } from "../../model/inputValues.js";
import { checkVertices } from "../limits.js";
import { byResolution, MAP_FRAME, type Reading } from "../survey.js";
import { Columns } from "./columns.js";
import { meaningsOf } from "./meanings.js";
import { circleOf } from "./polygons.js";
import type { Drawing, Entry, Shape } from "./shape.js";

const LINES = ["line", "linestrip", "point", "points"];

/** In LabelMe's terms, and in pixels from the top-left corner. */
interface Annotation extends Entry {
  readonly type: string;
  /** Each is x, y, x, y, … */
  readonly outlines: readonly unknown[];
}

interface AnnotatedImage {
  readonly size: readonly unknown[];
  readonly annotations: readonly Annotation[];
}

const listOf = (record: unknown, key: string): unknown[] => [memberOf(record, key) ?? []].flat();

/** A LabelMe or COCO file, placed as its image would be. Undefined for any other JSON. */
export function parseAnnotations(document: unknown, reading: Reading): Drawing | undefined {
  const { name, notes, use } = reading;
  const has = (key: string): boolean => Array.isArray(memberOf(document, key));
  const format = has("shapes") ? "LabelMe" : has("annotations") && has("images") ? "COCO" : undefined;
  if (!format) return undefined;
  const { size, annotations } = format === "COCO" ? cocoImage(document, name) : labelMeImage(document);
  const [width = 0, height = 0] = size.map(numberOf);
  if (!(width > 0 && height > 0)) throw new InputError(`${name} does not give its image's width and height. Add them.`);
  const toMetres = byResolution(reading);
  const meanings = meaningsOf(annotations, new Columns(annotations), reading);
  const shapes = annotations.flatMap((annotation, at) => shapesOf(annotation, meanings[at], name));
  const picture = rectangle({ minX: 0, minY: 0, maxX: width, maxY: height })[0].outer;
  if (use === "survey" && !shapes.some(({ role }) => role === "deck")) {
    shapes.push({ label: "the image", role: "deck", isPolygon: true, parts: [picture] });
    notes.push(`Read as ${format} annotations. The deck is their image, of ${width} × ${height} pixels.`);
  }
  checkVertices(shapes.flatMap(({ parts }) => parts[0]).length, name);
  const place = ({ x, y }: Point): Point => toMetres({ x, y: height - y });
  return { shapes: shapes.map((shape) => ({ ...shape, parts: [shape.parts[0].map(place)] })), crs: MAP_FRAME };
}

const labelMeImage = (document: unknown): AnnotatedImage => ({
  size: [memberOf(document, "imagewidth"), memberOf(document, "imageheight")],
  annotations: listOf(document, "shapes").map((shape, at) => ({
    label: `shape ${at + 1}`,
    attributes: { class: String(memberOf(shape, "label") ?? "").trim() || "unnamed" },
    type: String(memberOf(shape, "shape_type") ?? "polygon").toLowerCase(),
    outlines: [listOf(shape, "points").flat()],
  })),
});

function cocoImage(document: unknown, name: string): AnnotatedImage {
  const [images, annotations, categories] = ["images", "annotations", "categories"].map((key) => listOf(document, key));
  const withId = (list: unknown[], id: unknown): unknown =>
    list.find((item) => String(memberOf(item, "id")) === String(id));
  if (images.length !== 1) {
    throw new InputError(
      `${name} holds the COCO annotations of ${counted(images.length, "image")}, but a survey is of one deck. ` +
        "Export one image's annotations, or its mask.",
    );
  }
  const annotationOf = (item: unknown, at: number): Annotation => {
    const [category, segments] = [memberOf(item, "category_id"), listOf(item, "segmentation")];
    const [left, top, across, down] = listOf(item, "bbox").map(Number);
    const type = segments.some(isRecord) ? "mask" : segments.length ? "polygon" : "rectangle";
    const polygons = Array.isArray(segments[0]) ? segments : [segments];
    return {
      label: `annotation ${at + 1}`,
      attributes: { class: memberOf(withId(categories, category), "name") || (category ?? "unnamed") },
      type,
      outlines: type === "polygon" ? polygons : [[left, top, left + across, top + down]],
    };
  };
  return {
    size: ["width", "height"].map((key) => memberOf(images[0], key)),
    annotations: annotations.map(annotationOf),
  };
}

function shapesOf({ label, type, outlines }: Annotation, meaning: Pick<Shape, "role">, name: string): Shape[] {
  const refuse = (fault: string): never => {
    throw new InputError(
      `In ${name}, ${label} ${fault}. Draw it as a polygon or a line, or export the labels as a PNG mask.`,
    );
  };
  if (meaning.role === "ignore") return [];
  if (type === "mask") refuse("is a bitmap or a run-length (RLE) mask, which is not read");
  if (type === "rectangle" && meaning.role === "crack") refuse("is a box, which does not show where the crack runs");
  if (![...LINES, "polygon", "rectangle", "circle"].includes(type)) refuse(`has the shape type ${quoted(type)}`);
  return outlines.flatMap((outline) => {
    const numbers = [outline].flat().map((value) => numberOf(value) ?? refuse("has a coordinate that is no number"));
    if (!numbers.length || numbers.length % 2) refuse("has no whole pairs of coordinates");
    const points = numbers.flatMap((x, at) => (at % 2 ? [] : { x, y: numbers[at + 1] }));
    const lines = type.startsWith("point") ? points.map((point) => [point]) : [cornersOf(type, points)];
    return lines.map((line) => ({ ...meaning, label, isPolygon: !LINES.includes(type), parts: [line] }));
  });
}

/** A rectangle is given by two corners, and a circle by its centre and a point on it. */
function cornersOf(type: string, points: readonly Point[]): readonly Point[] {
  if (points.length !== 2) return points;
  if (type === "circle") return circleOf(points[0], distance(points[0], points[1]));
  return type === "rectangle" ? rectangle(boundsOf(points))[0].outer : points;
}
