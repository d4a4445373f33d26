import { wordsOf, type Role } from "./shape.js";

// All of these are matched against `wordsOf` a name or value.

/** Columns in which any value is a class, best first. DN, gridcode and value are what a polygonized mask has. */
const CLASS_COLUMNS = ["role", "type", "class", "kind", "category", "layer", "label", "dn", "gridcode", "value"];
const CLASS_COLUMN = new RegExp(
  `^(?:(?:feature|feat|object|obj|defect|damage|distress|crack|obstacle|raster|pixel) ?)?(${CLASS_COLUMNS.join("|")}|cat|val)` +
    "(?: ?(?:name|id|code)|ification)?$",
);
const DEFECT_COLUMN = /^(defect|damage|distress)( ?(name|code))?$/;
/** Columns in which a value is a class only if it names a role. */
const NAME_COLUMN = /^((feature|object) ?)?(name|title|description|descr?|code|tag|feature|object)$/;

/** What stands in a class column but is no class: a kind of geometry, CAD's default layer, or a measurement. */
const PLACEHOLDER = /^(type|kind):(multi ?)?(point|(poly)?line( ?string)?|polygon|feature)$|^layer:0$|:-?\d+\.\d+$/;
const IDENTIFIER = /^label:\p{L}{1,2} ?\d+$/u;

/** From here on a phrase says where or which: "joint near crack", "crack no 3". */
const ASIDE = / (near|at|on|in|by|of|along|across|from|to|beside|over|under) .*|( no)?( (\d+|\p{L}\d*))+$/u;
/** Work that is still to be done, and "non-wheel path" or "off-ramp", deny no crack. */
const QUALIFIER =
  /\b(not|non|un|never|to be|needs?|needing|requires?|for)( yet)? (sealed|filled|repair(ed)?)\b|\brepair (needed|required)\b|\b(non|off) (?!crack|deck|obst|defect|damage|distress)\w+/g;
/** "No" and its like deny what follows them, so not the crack in "crack with no sealant". */
const DENIAL =
  /^((?!crack).)*\b(no|non|not|without|off)\b|\b(no|free)$|(crack|deck|obstacle)s? free\b|\b(sealed|filled|repair(ed)?|survey|gauges?|monitors?|labels?|text)\b/;
const [YES, NO] = [
  /^(true|t|yes|y|x|wahr|ja|j|vrai|oui|s[ií]|1([.,]0+)?)$/,
  /^(false|f|no|n|falsch|nein|faux|non|0([.,]0+)?)$/,
];
/** What is neither to be sealed nor in a robot's way. */
const HARMLESS = /\b(shadows?|stains?|sealed|filled|repaired|background|text|false|no)\b/;
const CRACK_KIND =
  /^((longitudinal|transvers(e|al)|diagonal|alligator|hairline|fatigue|reflecti(ve|on)|shrinkage) ?)+( ?(n?wp|(wheel ?)?path))?$/;
const OBSTACLE_KIND = /\b(pier|column|pillar|post|bollard|barrier|parapet|wall)s?$/;
const DECK = /\bdecks?( (outline|boundary|edge|perimeter|extent|area|surface|slab|polygon))?$/;

/** What a value in lower case says, if it is yes or no. */
export const answerOf = (text: string): boolean | undefined =>
  YES.test(text) ? true : NO.test(text) ? false : undefined;

export const isUnsealable = (className: string): boolean =>
  /\b(joints?|markings?|paint(ed)?|stripes?)\b/.test(wordsOf(className.replace(/^[^:]*/, "")));

export const isHarmless = (className: string): boolean => HARMLESS.test(wordsOf(className.replace(/^[^:]*/, "")));

/** Lower is better. Infinity for a column that holds no class. */
export function rankOfColumn(column: string): number {
  const kind = CLASS_COLUMN.exec(column)?.[1];
  if (kind) return (CLASS_COLUMNS.indexOf(kind) + CLASS_COLUMNS.length) % CLASS_COLUMNS.length;
  return DEFECT_COLUMN.test(column) ? 1 : NAME_COLUMN.test(column) ? CLASS_COLUMNS.length : Infinity;
}

export const statesClass = (column: string, value: string): boolean =>
  rankOfColumn(column) < CLASS_COLUMNS.length &&
  ![PLACEHOLDER, IDENTIFIER].some((pattern) => pattern.test(`${column}:${value}`));

/** "Deck crack 3" is a crack and "bridge deck" a deck, but "deck joint" and "sealed crack" are neither. */
export function roleNamed(column: string, value: string): Role | undefined {
  const [phrase, rank] = [value.replace(QUALIFIER, "").replace(ASIDE, "").trim(), rankOfColumn(column)];
  if (rank < Infinity && /^no ?seal$/.test(value)) return "no_seal";
  if (rank === Infinity || DENIAL.test(phrase) || /^(none|n a|0|false|)$/.test(value)) return undefined;
  if (/\b(micro|macro)?crack(s|ing)?\b/.test(phrase)) return "crack";
  if (/\b(obstacle|obstruction)s?\b/.test(phrase)) return "obstacle";
  if (DECK.test(phrase)) return "deck";
  if (rank === CLASS_COLUMNS.length) return undefined;
  if (CRACK_KIND.test(phrase)) return "crack";
  if (OBSTACLE_KIND.test(phrase)) return "obstacle";
  // Any kind of crack is a crack.
  return /^(crack|obstacle)/.exec(column)?.[1] as Role | undefined;
}
