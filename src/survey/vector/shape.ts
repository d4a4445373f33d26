import type { Polyline } from "../../geometry/polyline.js";
import { InputError } from "../../model/inputError.js";
import { didYouMean, quoted } from "../../model/inputValues.js";

const ROLES = ["deck", "obstacle", "crack"] as const;

export type Role = (typeof ROLES)[number];

/** A point, line or polygon as a file gives it: unchecked, and in the file's coordinates. */
export interface Shape {
  /** For messages, such as "feature 3". */
  readonly label: string;
  readonly role?: Role;
  readonly isPolygon: boolean;
  /** A polygon's outer ring and then its holes; or else one line, which may be of one point. */
  readonly parts: readonly Polyline[];
}

export interface Drawing {
  readonly shapes: readonly Shape[];
  readonly crs?: string;
}

/** The role that a word names, in any letter case or number. */
export const roleNamed = (word: unknown): Role | undefined =>
  typeof word === "string" ? ROLES.find((role) => [role, `${role}s`].includes(word.trim().toLowerCase())) : undefined;

/** A stated role. Blank is none; a word that is no role is refused. */
export function statedRole(word: unknown, place: string): Role | undefined {
  if (word === undefined || word === null || (typeof word === "string" && !word.trim())) return undefined;
  const role = roleNamed(word);
  if (role) return role;
  const hint = typeof word === "string" ? didYouMean(word, ROLES) : "";
  throw new InputError(`The role of ${place} is ${quoted(word)}, but must be deck, obstacle or crack.${hint}`);
}
