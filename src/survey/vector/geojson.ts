import type { Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import { reasonOf } from "../../model/inputFile.js";
import { counted, isRecord, memberOf, numberOf, quoted } from "../../model/inputValues.js";
import { checkVertices } from "../limits.js";
import type { Reading } from "../survey.js";
import { roleNamed, statedRole, type Drawing, type Role, type Shape } from "./shape.js";

/** Where GIS exports keep a feature's class, when it has no `role`. */
const CLASS_PROPERTIES = ["type", "class", "kind", "layer", "label", "category", "name"];
const MAX_NESTING = 8;

/** A FeatureCollection, a lone feature or geometry, or a list of those, also one a line. */
export function parseGeoJson(text: string, reading: Reading): Drawing {
  const document = parseJson(text, reading.name);
  const collector = new ShapeCollector(reading.name);
  collector.add(document, { label: "the top level" }, 0);
  if (collector.empty) reading.notes.push(`Left out ${counted(collector.empty, "feature")} with no geometry.`);
  return { shapes: collector.shapes, crs: crsOf(memberOf(document, "crs"), reading.name) };
}

function parseJson(text: string, name: string): unknown {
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

interface Owner {
  readonly label: string;
  readonly role?: Role;
}

class ShapeCollector {
  readonly shapes: Shape[] = [];
  empty = 0;
  private features = 0;
  private vertices = 0;

  constructor(private readonly name: string) {}

  add(item: unknown, owner: Owner, depth: number): void {
    if (depth > MAX_NESTING) this.refuse(owner, "is nested too deeply");
    const type = memberOf(item, "type");
    const kind = typeof type === "string" ? type.trim().toLowerCase() : "";
    const members = Array.isArray(item) ? item : (memberOf(item, "features") ?? memberOf(item, "geometries"));
    if (members !== undefined) for (const member of this.list(members, owner)) this.add(member, owner, depth + 1);
    else if (kind === "feature" || memberOf(item, "geometry") !== undefined) this.addFeature(item, depth);
    else if (/^(multi)?(point|linestring|polygon)$/.test(kind)) this.addGeometry(kind, item, owner);
    else this.refuse(owner, `is not GeoJSON: its type is ${type === undefined ? "missing" : quoted(type)}`);
  }

  private addFeature(feature: unknown, depth: number): void {
    const label = `feature ${++this.features}`;
    const [geometry, properties] = [memberOf(feature, "geometry"), memberOf(feature, "properties")];
    const role =
      statedRole(memberOf(properties, "role") ?? memberOf(feature, "role"), `${label} in ${this.name}`) ??
      CLASS_PROPERTIES.map((key) => roleNamed(memberOf(properties, key))).find(Boolean);
    if (geometry === undefined) this.refuse({ label }, 'has no "geometry"');
    if (geometry === null) this.empty++;
    else this.add(geometry, { label, role }, depth + 1);
  }

  private addGeometry(kind: string, geometry: unknown, owner: Owner): void {
    const coordinates = this.list(memberOf(geometry, "coordinates"), owner);
    if (!coordinates.length) return void this.empty++;
    const line = (positions: unknown): Point[] => this.list(positions, owner).map((at) => this.point(at, owner));
    for (const member of kind.startsWith("multi") ? coordinates : [coordinates]) {
      const isPolygon = kind.endsWith("polygon");
      const parts = isPolygon ? this.list(member, owner).map(line) : [line(kind.endsWith("point") ? [member] : member)];
      if (parts.some((part) => part.length)) this.shapes.push({ ...owner, isPolygon, parts });
    }
  }

  /** A height, and whatever follows it, is left out. */
  private point(position: unknown, owner: Owner): Point {
    checkVertices(++this.vertices, this.name);
    const [x, y] = this.list(position, owner).slice(0, 2).map(numberOf);
    if (x !== undefined && y !== undefined) return { x, y };
    return this.refuse(owner, "has a position that is not a pair of numbers. Does its type fit its brackets?");
  }

  private list(value: unknown, owner: Owner): unknown[] {
    if (Array.isArray(value)) return value;
    return this.refuse(
      owner,
      `has ${value === undefined ? "nothing" : quoted(value)} where a list in brackets must be`,
    );
  }

  private refuse({ label }: Owner, fault: string): never {
    throw new InputError(`In ${this.name}, ${label} ${fault}${fault.endsWith("?") ? "" : "."}`);
  }
}
