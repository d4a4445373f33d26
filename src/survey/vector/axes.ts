import { wordsOf } from "./shape.js";

/** Names of coordinate columns, best first. */
const AXES = [
  { x: "x", y: "y" },
  { x: "easting|east|e", y: "northing|north|n" },
  { x: "longitude|long|lon|lng", y: "latitude|lat", crs: "lonlat" },
];
const FILLER = /\b(point|pt|pos|position|coord|coordinate|crack|map|utm|gps|wgs ?84)\b ?/g;
/** Names of the points that one row may give, in their order along its line. */
const VERTICES = [
  "start|begin|beg|from|first|anfang|von|debut|p?0",
  ...[..."123456789"].map((digit) => `p?${digit}`),
  "ende?|to|stop|last|finish|bis|fin",
];
const VERTEX = VERTICES.join("|");
const PATTERNS = AXES.map(({ x, y }) =>
  [x, y].map(
    (words) => new RegExp(`^(?:(${VERTEX}) ?)??(?:${words})(?: ?(${VERTEX}))?(?: (?:in (?=\\w))?([a-z]+(?: ft)?))?$`),
  ),
);

export interface Axes {
  readonly x: number;
  readonly y: number;
  /** Such as "end" or "2". Empty where the name is bare. */
  readonly vertex: string;
  readonly crs?: string;
}

/** Metres are left unsaid, so that a projected system named elsewhere can apply. */
export const systemOfUnit = (unit = ""): string | undefined =>
  /^(m|met(er|re)s?|)$/.test(unit) ? undefined : unit.replace(" ", "-");

/** The ways in which a header could place a row, best first. Each is one point, or the points of a line in order. */
export function axesOf(header: readonly string[]): Axes[][] {
  const names = header.map((cell) => wordsOf(cell).replace(FILLER, "").trim());
  const ways = AXES.flatMap((axes, at) => {
    const [xs, ys] = PATTERNS[at].map((pattern) =>
      names.flatMap((name, column) => {
        const found = pattern.exec(name);
        return found ? { column, vertex: found[1] ?? found[2] ?? "", unit: found[3] } : [];
      }),
    );
    const pairs = xs.flatMap(({ column, vertex, unit }) => {
      const y = ys.find((other) => other.vertex === vertex && other.unit === unit);
      return y ? { x: column, y: y.column, vertex, crs: axes.crs ?? systemOfUnit(unit) } : [];
    });
    return waysOf(pairs.filter(({ crs }) => crs === pairs[0].crs));
  });
  return ways.filter(({ length }) => length);
}

/** Beside two ends, a bare x and y are the middle; beside an end alone, they are the start. */
function waysOf(pairs: readonly Axes[]): Axes[][] {
  const placeOf = ({ vertex }: Axes): number => VERTICES.findIndex((words) => new RegExp(`^(${words})$`).test(vertex));
  const named = pairs.filter(({ vertex }) => vertex).sort((a, b) => placeOf(a) - placeOf(b));
  const bare = pairs.filter(({ vertex }) => !vertex).slice(0, 1);
  if (named.length > 1) return [named, bare];
  return bare.length ? [[...bare, ...named.filter(placeOf)]] : [];
}
