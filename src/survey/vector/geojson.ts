import type { Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { reasonOf } from "../../model/inputFile.js";
import { counted, isRecord, memberOf, numberOf, quoted } from "../../model/inputValues.js";
import { checkVertices } from "../limits.js";
import type { Reading } from "../survey.js";
import { shapesOf } from "./attributes.js";
import type { Drawing, Entry, Geometry, Shape } from "./shape.js";

const MAX_NESTING = 8;

/** A FeatureCollection, a lone feature or geometry, or a list of those. */
export function parseGeoJson(document: unknown, reading: Reading): Drawing {
  const collector = new FeatureCollector(reading);
  collector.addFeature({ label: "the top level", attributes: {} }, document ?? {});
  return { shapes: collector.shapes(), crs: crsOf(memberOf(document, "crs"), reading.name) };
}

/** One document, or one a line. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const lines = text.replaceAll("\u001E", "").split("\n");
    try {
      return lines.filter((line) => line.trim()).map((line): unknown => JSON.parse(line));
    } catch {
      const position = Number(/position (\d+)/.exec(reasonOf(error))?.[1] ?? NaN);
      const line = Number.isNaN(position) ? "" : ` on line ${text.slice(0, position).split("\n").length}`;
      throw new InputError(`${name} is not valid JSON${line}: ${reasonOf(error)}.`);
    }
  }
}

/** The member that GeoJSON had until 2016, and that GIS programs still write for projected data. */
function crsOf(crs: unknown, name: string): string | undefined {
  if (crs === undefined || crs === null) return undefined;
  const properties = memberOf(crs, "properties");
  const given = isRecord(crs) ? (memberOf(properties, "name") ?? memberOf(properties, "code")) : crs;
  return typeof given === "string" || typeof given === "number" ? String(given) : `(unnamed in ${name})`;
}

export class FeatureCollector {
  private readonly geometries = new Map<Entry, Geometry[]>();
  private empty = 0;
  private features = 0;
  private vertices = 0;

  constructor(private readonly reading: Reading) {}

  addFeature(owner: Entry, geometry: unknown, depth = 0): void {
    if (geometry === undefined) this.refuse(owner, 'has no "geometry"');
    if (geometry === null) this.empty++;
    else this.add(geometry, owner, depth);
  }

  shapes(options?: { isTable: boolean }): readonly Shape[] {
    if (this.empty) this.reading.notes.push(`Left out ${counted(this.empty, "feature")} with no geometry.`);
    const features = [...this.geometries].map(([{ label, attributes }, geometries]) => ({
      label,
      attributes,
      geometries,
    }));
    return shapesOf(features, this.reading, options);
  }

  private add(item: unknown, owner: Entry, depth: number): void {
    if (depth > MAX_NESTING) this.refuse(owner, "is nested too deeply");
    const type = memberOf(item, "type");
    const kind = typeof type === "string" ? type.trim().toLowerCase() : "";
    const members = Array.isArray(item) ? item : (memberOf(item, "features") ?? memberOf(item, "geometries"));
    if (members !== undefined) for (const member of this.list(members, owner)) this.add(member, owner, depth + 1);
    else if (kind === "feature" || memberOf(item, "geometry") !== undefined) {
      const [properties, role, id] = ["properties", "role", "id"].map((name) => memberOf(item, name));
      const own = { ...(role !== undefined && { role }), ...(id !== undefined && { uid: id }) };
      const attributes = { ...own, ...(isRecord(properties) && properties) };
      this.addFeature({ label: `feature ${++this.features}`, attributes }, memberOf(item, "geometry"), depth + 1);
    } else if (/^(multi)?(point|linestring|polygon)$/.test(kind)) this.addGeometry(kind, item, owner);
    else if (/curve|circular|surface/.test(kind)) {
      this.refuse(owner, `is a ${String(type)}. Convert it with GDAL's ogr2ogr -f GeoJSON -nlt CONVERT_TO_LINEAR`);
    } else this.refuse(owner, `is not GeoJSON: its type is ${type === undefined ? "missing" : quoted(type)}`);
  }

  private addGeometry(kind: string, geometry: unknown, owner: Entry): void {
    const coordinates = this.list(memberOf(geometry, "coordinates"), owner);
    if (!coordinates.length) return void this.empty++;
    const line = (positions: unknown): Point[] => this.list(positions, owner).map((at) => this.point(at, owner));
    const own = this.geometries.get(owner) ?? [];
    this.geometries.set(owner, own);
    for (const member of kind.startsWith("multi") ? coordinates : [coordinates]) {
      const isPolygon = kind.endsWith("polygon");
      const parts = isPolygon ? this.list(member, owner).map(line) : [line(kind.endsWith("point") ? [member] : member)];
      if (parts.some((part) => part.length)) own.push({ isPolygon, parts });
    }
  }

  /** A height, and whatever follows it, is left out. */
  private point(position: unknown, owner: Entry): Point {
    checkVertices(++this.vertices, this.reading.name);
    const [x, y] = this.list(position, owner).slice(0, 2).map(numberOf);
    if (x !== undefined && y !== undefined) return { x, y };
    return this.refuse(owner, "has a position that is not a pair of numbers. Does its type fit its brackets?");
  }

  private list(value: unknown, owner: Entry): unknown[] {
    if (Array.isArray(value)) return value;
    return this.refuse(
      owner,
      `has ${value === undefined ? "nothing" : quoted(value)} where a list in brackets must be`,
    );
  }

  private refuse({ label }: Entry, fault: string): never {
    throw new InputError(`In ${this.reading.name}, ${label} ${fault}${fault.endsWith("?") ? "" : "."}`);
  }
}
