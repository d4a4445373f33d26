import { InputError } from "../../model/inputError.js";
import { didYouMean, numberOf, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { rankOfColumn, roleNamed, statesClass } from "./classWords.js";
import { ROLES, wordsOf, type Entry, type Meaning } from "./shape.js";
import { widthsOf } from "./widths.js";

const CHOICES = [...ROLES, "ignore", "guess"] as const;
/** In the `roles` setting: every shape that has no role otherwise. */
const REST = "*";

interface Assignment {
  readonly column?: string;
  readonly value: string;
  readonly role: Meaning["role"];
}

/** What one value of one column says. Of a feature's claims, that of the lowest rank holds. */
interface Claim extends Meaning {
  readonly rank: number;
}

type Claims = ReadonlyMap<unknown, Claim>;

/** The one rule for what a shape is, whatever kind of file it comes from. Roles are guessed only if none is stated. */
export function meaningsOf(entries: readonly Entry[], reading: Reading): Meaning[] {
  const { name, use, settings, notes } = reading;
  const assignments = settings.roles.map(parseAssignment);
  const values = new Map<string, Set<unknown>>();
  for (const { attributes } of entries) {
    for (const key in attributes) values.set(key, (values.get(key) ?? new Set()).add(attributes[key]));
  }
  const columns = new Map([...values].map(([key, given]) => [key, claimsOf(key, [...given], assignments)]));
  const claims = entries.map((entry) => bestClaim(entry, columns, name));
  // A second file is there for one thing, which its flag names.
  const isClassed = claims.some((claim) => (use === "survey" ? claim : use === "outline" && claim?.role === "deck"));
  const given = use === "survey" ? assignments.find(({ value }) => value === REST)?.role : undefined;
  if (use === "survey" && assignments.length && !given && !isClassed) notes.push(`--roles names no class of ${name}.`);
  const roles = claims.map((claim) => claim?.role ?? given ?? (isClassed ? undefined : "guess"));
  const cracks = entries.filter((_, at) => roles[at] === "crack" || roles[at] === "guess");
  const widths = widthsOf(cracks, [...values.keys()], reading);
  return entries.map((entry, at) => ({ role: roles[at], className: claims[at]?.className, width: widths.get(entry) }));
}

function parseAssignment(text: string): Assignment {
  const [, column, value, word = ""] = /^(?:([^:]+):)?(.+)=([^=]+)$/.exec(text) ?? [];
  const role = CHOICES.find((choice) => choice === word.trim().toLowerCase());
  if (role) return { column: column && wordsOf(column), value: value.trim() === REST ? REST : valueOf(value), role };
  throw new InputError(
    `--roles has ${quoted(text)}, but each item must be VALUE=ROLE or COLUMN:VALUE=ROLE, with a role of ` +
      `${CHOICES.join(", ")}.${word && didYouMean(word, CHOICES)}`,
  );
}

const valueOf = (given: unknown): string =>
  typeof given === "object" || given === undefined ? "" : String(numberOf(given) ?? wordsOf(String(given)));

/** The user's word comes first, then a column that names roles, then one that has other classes. */
function claimsOf(key: string, given: readonly unknown[], assignments: readonly Assignment[]): Claims {
  const [name, values] = [wordsOf(key), given.map(valueOf)];
  // Whatever it is called, a column that says "crack" in so many words holds classes.
  const kind =
    rankOfColumn(name) === Infinity && values.some((value) => /^(crack|obstacle)s?$/.test(value)) ? "value" : name;
  const usualRank = rankOfColumn(kind);
  // A bare number could be in any column, so it is looked for only where classes are usual.
  const own = assignments.filter(({ column, value }) =>
    column ? column === name : values.includes(value) && (usualRank < Infinity || numberOf(value) === undefined),
  );
  const roles = values.map((value) => roleNamed(kind, value));
  // "Longitudinal" alone does not make its column outweigh one that says "crack".
  const isTelling =
    name === "role" || values.some((value, at) => roles[at] && ROLES.some((role) => value.includes(role)));
  const rank = (isTelling ? 100 : 200) + Math.min(usualRank, 99);
  const claims = new Map<unknown, Claim>();
  values.forEach((value, at) => {
    const assigned = own.find((assignment) => assignment.value === value)?.role;
    if (!value || !(own.length || roles[at] || statesClass(kind, value))) return;
    const className = `${key}:${given[at]}`.replace(/[\s,;]+/g, " ").slice(0, 200);
    claims.set(given[at], { role: assigned ?? roles[at], className, rank: assigned ? 0 : rank });
  });
  return claims;
}

function bestClaim(
  { label, attributes }: Entry,
  columns: ReadonlyMap<string, Claims>,
  name: string,
): Claim | undefined {
  const claims = Object.keys(attributes).flatMap((key) => columns.get(key)?.get(attributes[key]) ?? []);
  const best = claims.sort((a, b) => a.rank - b.rank).at(0);
  const word = best?.role ? undefined : /^role:(.*)/i.exec(best?.className ?? "")?.[1];
  if (word === undefined) return best;
  throw new InputError(
    `The role of ${label} in ${name} is ${quoted(word)}, but must be deck, obstacle or crack, or be given one by ` +
      `--roles.${didYouMean(word, ROLES)}`,
  );
}
