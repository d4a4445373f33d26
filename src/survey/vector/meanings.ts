import { InputError } from "../../model/inputError.js";
import { didYouMean, numberOf, quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { rankOfColumn, roleNamed, statesClass } from "./classWords.js";
import type { Columns } from "./columns.js";
import { ROLES, wordsOf, type Entry, type Meaning } from "./shape.js";

const CHOICES = [...ROLES, "ignore", "guess"] as const;
/** In the `roles` setting: every shape that has no role otherwise. */
const REST = "*";

interface Assignment {
  readonly text: string;
  readonly column?: string;
  readonly value: string;
  readonly role: Meaning["role"];
}

/** What one value of one column says. Of a feature's claims, that of the lowest rank holds. */
interface Claim extends Meaning {
  readonly rank: number;
  readonly key: string;
}

type Claims = ReadonlyMap<unknown, Claim>;

/** The one rule for what a shape is, whatever kind of file it comes from. Roles are guessed only if none is stated. */
export function meaningsOf(entries: readonly Entry[], columns: Columns, reading: Reading): Meaning[] {
  const { name, use, settings, idleRules } = reading;
  const assignments = settings.roles.map(parseAssignment);
  const all = columns.keys.map((key) => {
    const given = new Set(entries.map(({ attributes }) => attributes[key]));
    return [key, claimsOf(key, [...given], assignments, idleRules)] as const;
  });
  const claiming = all.filter(([, { size }]) => size);
  const claims = entries.map(({ attributes }) =>
    claiming
      .flatMap(([key, own]) => own.get(attributes[key]) ?? [])
      .sort((a, b) => a.rank - b.rank)
      .at(0),
  );
  for (const claim of claims) columns.use(claim?.key);
  checkRoleColumn(claims, entries, name);
  // A second file is there for one thing, which its flag names.
  const isClassed = claims.some((claim) =>
    use === "survey" ? claim && claim.role !== "ignore" : use === "outline" && claim?.role === "deck",
  );
  const rest = use === "survey" ? assignments.find(({ value }) => value === REST) : undefined;
  if (rest && claims.some((claim) => !claim?.role)) idleRules?.delete(rest.text);
  const otherwise = rest?.role ?? (isClassed ? undefined : "guess");
  return claims.map((claim) => ({ role: claim?.role ?? otherwise, className: claim?.className }));
}

function parseAssignment(text: string): Assignment {
  const [, column, value, word = ""] = /^(?:([^:]+):)?(.+)=([^=]+)$/.exec(text) ?? [];
  const role = CHOICES.find((choice) => choice === word.trim().toLowerCase().replace(/[ -]/, "_"));
  if (role)
    return { text, column: column && wordsOf(column), value: value.trim() === REST ? REST : valueOf(value), role };
  throw new InputError(
    `--roles has ${quoted(text)}, but each item must be VALUE=ROLE or COLUMN:VALUE=ROLE, with a role of ` +
      `${CHOICES.join(", ")}.${word && didYouMean(word, CHOICES)}`,
  );
}

const valueOf = (given: unknown): string =>
  typeof given === "object" || given === undefined ? "" : String(numberOf(given) ?? wordsOf(String(given)));

/** The user's word comes first, then a column that names roles, then one that has other classes. */
function claimsOf(
  key: string,
  given: readonly unknown[],
  assignments: readonly Assignment[],
  idleRules?: Set<string>,
): Claims {
  const [name, values] = [wordsOf(key), given.map(valueOf)];
  // Whatever it is called, a column that says "crack" in so many words holds classes.
  const kind =
    rankOfColumn(name) === Infinity && values.some((value) => /^(crack|obstacle)s?$/.test(value)) ? "value" : name;
  const usualRank = rankOfColumn(kind);
  // A bare number could be in any column, so it is looked for only where classes are usual.
  const own = assignments.filter(
    ({ column, value }) =>
      values.includes(value) && (column ? column === name : usualRank < Infinity || numberOf(value) === undefined),
  );
  for (const { text } of own) idleRules?.delete(text);
  // To leave some shapes out by a column, such as their ids, does not make its other values classes.
  const isMapped = own.some(({ role }) => role !== "ignore");
  const roles = values.map((value) => roleNamed(kind, value));
  // "Longitudinal" alone does not make its column outweigh one that says "crack".
  const isTelling =
    name === "role" || values.some((value, at) => roles[at] && ROLES.some((role) => value.includes(role)));
  const rank = (isTelling ? 100 : 200) + Math.min(usualRank, 99);
  const claims = new Map<unknown, Claim>();
  values.forEach((value, at) => {
    const assigned = own.find((assignment) => assignment.value === value)?.role;
    if (!value || !(assigned || isMapped || roles[at] || statesClass(kind, value))) return;
    const className = `${key.replaceAll(":", " ")}:${given[at]}`.replace(/[\s,;"$`\\!]+/g, " ").slice(0, 200);
    claims.set(given[at], { role: assigned ?? roles[at], className, key, rank: assigned ? 0 : rank });
  });
  return claims;
}

/** A column named role holds nothing else, so another word there is a slip. */
function checkRoleColumn(claims: readonly (Claim | undefined)[], entries: readonly Entry[], name: string): void {
  const wordIn = (claim?: Claim) => (claim?.role ? undefined : /^role:(.*)/i.exec(claim?.className ?? "")?.[1]);
  const [word, ...others] = new Set(claims.flatMap((claim) => wordIn(claim) ?? []));
  if (word === undefined) return;
  throw new InputError(
    `The role of ${entries[claims.findIndex(wordIn)].label} in ${name} is ${quoted(word)}, but must be deck, obstacle, ` +
      `crack or no_seal, or be given one by --roles.${didYouMean(word, ROLES)}` +
      (others.length ? ` The same holds for ${others.slice(0, 30).map(quoted).join(", ")}.` : ""),
  );
}
