import { wordsOf } from "./shape.js";

/** Names of coordinate columns, best first. What follows a name may be its unit. */
const AXES = [
  { x: "x", y: "y" },
  { x: "easting|east|e", y: "northing|north|n" },
  { x: "longitude|long|lon|lng", y: "latitude|lat", crs: "lonlat" },
];
const FILLER = /\b(point|pos|position|coord|coordinate|crack|map|utm|gps|wgs ?84)\b/g;
const NUMBER = "(f?id|oid|no|nr|num|number|name|index)";
/** Names of columns whose value a line's rows share, best first. */
const GROUPS = [
  `(crack|line|polyline|shape|polygon|obstacle|segment) ?${NUMBER}?`,
  "(orig|original|parent|feature|feat|path|track|trace|contour|group) ?(f?id|oid|no|nr)|track|contour|\\w+ fid|fid .+",
  "id",
  "[fog]id|object ?id|uid|uuid|global ?id",
];
const PART = `(vertex )?part ?(id|no|nr|num|number)?|part index`;
const RING = `(vertex )?(part )?ring ?${NUMBER}?`;
const ORDER = `(vertex|vtx) ?(part )?(${NUMBER}|ind|idx|order)?|(point )?(order|seq|sequence)`;

export interface Axes {
  readonly x: number;
  readonly y: number;
  readonly crs?: string;
}

/** The columns that make lines and rings of points. */
export interface Joining {
  readonly group?: number;
  /** Of a feature of several parts, and of a polygon with holes. */
  readonly part?: number;
  readonly ring?: number;
  /** A vertex's place in its line. */
  readonly order?: number;
}

/** Metres are left unsaid, so that a projected system named elsewhere can apply. */
export const systemOfUnit = (unit = ""): string | undefined =>
  /^(m|met(er|re)s?|)$/.test(unit) ? undefined : unit.replace(" ", "-");

export function axesOf(header: readonly string[]): Axes | undefined {
  const names = header.map((cell) => wordsOf(cell).replace(FILLER, "").trim());
  for (const axes of AXES) {
    const [x, y] = [axes.x, axes.y].map((words) => {
      const pattern = new RegExp(`^(?:${words})(?: +(?:in +(?=\\w))?([a-z]+(?: ft)?))?$`);
      const column = names.findIndex((name) => pattern.test(name));
      return { column, unit: pattern.exec(names[column] ?? "")?.[1] };
    });
    if (x.column >= 0 && y.column >= 0 && x.unit === y.unit) {
      return { x: x.column, y: y.column, crs: axes.crs ?? systemOfUnit(x.unit) };
    }
  }
  return undefined;
}

/** A column that numbers the rows themselves joins nothing, so `repeats` must hold for the group's. */
export function joiningOf(header: readonly string[], repeats: (column: number) => boolean): Joining {
  const named = (pattern: string): number[] =>
    [...header.keys()].filter((column) => new RegExp(`^(${pattern})$`).test(wordsOf(header[column])));
  const [[part], [ring], [order]] = [PART, RING, ORDER].map(named);
  return { group: GROUPS.flatMap(named).find(repeats), part, ring, order };
}
