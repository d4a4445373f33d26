import type { Polyline } from "../../geometry/polyline.js";
import type { Use } from "../survey.js";

export const ROLES = ["deck", "obstacle", "crack", "no_seal"] as const;

export type Role = (typeof ROLES)[number];

/** What a feature's attributes say of it. */
export interface Meaning {
  /** A guess is made from its geometry. With none, other features state their classes and this one's is not known. */
  readonly role?: Role | "ignore" | "guess";
  /** Its class as the `roles` setting would name it, such as "type:joint". */
  readonly className?: string;
  /** In metres. */
  readonly width?: number;
  /** In metres, of an obstacle that is given by its centre. */
  readonly radius?: number;
  /** What a column of yes and no says. */
  readonly isCrack?: boolean;
}

/** A point, line or polygon as a file gives it: unchecked, and in the file's coordinates. */
export interface Geometry {
  readonly isPolygon: boolean;
  /** A polygon's outer ring and then its holes; or else one line, which may be of one point. */
  readonly parts: readonly Polyline[];
}

export interface Shape extends Geometry, Meaning {
  /** For messages, such as "feature 3". */
  readonly label: string;
  /** What the file itself calls it, by an id and by a name. */
  readonly id?: string;
  readonly name?: string;
}

/** A shape with its size on the deck. Both are 0 for a line or point. */
export interface Measured extends Shape {
  readonly area: number;
  /** Twice the area over the length of the edge: the width of a long strip, and half that of a square. */
  readonly breadth: number;
}

/** In metres. No deck is narrower. */
const SLIVER_BREADTH = 0.25;

/** A second file gives no cracks, so all that is guessed there is an area. */
export const needsArea = (role: Meaning["role"], use: Use): boolean =>
  role === "deck" || role === "obstacle" || (role === "guess" && use !== "survey");

export const isPoint = ({ isPolygon, parts }: Geometry): boolean => !isPolygon && parts[0].length === 1;

export const isSliver = ({ area, breadth }: Measured): boolean =>
  area > 0 && breadth < SLIVER_BREADTH && area >= 6 * breadth ** 2;

export interface Drawing {
  readonly shapes: readonly Shape[];
  readonly crs?: string;
}

/** A feature or a row. */
export interface Entry {
  readonly label: string;
  readonly attributes: Readonly<Record<string, unknown>>;
}

/** A name or value in lower case, with one blank between its words however they were parted. */
export const wordsOf = (text: string): string =>
  text
    .slice(0, 100)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L}{3})(?=\d)/gu, " ")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();

/** In the order of each group's first item. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item, at: number) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  items.forEach((item, at) => {
    const key = keyOf(item, at);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  });
  return [...groups.values()];
}
