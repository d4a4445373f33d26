import type { Polyline } from "../../geometry/polyline.js";

export const ROLES = ["deck", "obstacle", "crack"] as const;

export type Role = (typeof ROLES)[number];

/** What a feature's attributes say of it. */
export interface Meaning {
  /** A guess is made from its geometry. With none, other features state their classes and this one's is not known. */
  readonly role?: Role | "ignore" | "guess";
  /** Its class as the `roles` setting would name it, such as "type:joint". */
  readonly className?: string;
  /** In metres. */
  readonly width?: number;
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
}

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
