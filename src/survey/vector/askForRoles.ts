import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import { LEAST_DECK_M2, type Reading } from "../survey.js";
import { isHarmless, isUnsealable } from "./classWords.js";
import { groupBy, isSliver, type Measured, type Shape } from "./shape.js";

const MAX_CLASSES_SHOWN = 30;

/** One refusal for all the classes that have no role, with a setting that would settle them. */
export function askForRoles(shapes: readonly Measured[], why: string, reading: Reading): InputError {
  const { name, use, settings, idleRules } = reading;
  const has = (...roles: unknown[]): boolean => shapes.some(({ role }) => roles.includes(role));
  const unknown = shapes.filter(({ role }) => !role);
  const largestOf = (some: readonly Measured[]) =>
    some.reduce<Measured | undefined>((best, shape) => (shape.area > (best?.area ?? 0) ? shape : best), undefined);
  const named = largestOf(shapes.filter(({ role }) => role === "deck"));
  const least = settings.outline ? LEAST_DECK_M2 : 0;
  const deck = named ?? largestOf(unknown.filter((shape) => !isSliver(shape) && shape.area > least));
  const likelyRole = (own: readonly Measured[]): string => {
    const [{ className }, largest] = [own[0], largestOf(own)];
    if (largest && largest === deck) return className && own.every(({ isPolygon }) => isPolygon) ? "deck" : "guess";
    if (isUnsealable(className ?? "")) return use === "survey" ? "no_seal" : "ignore";
    if (isHarmless(className ?? "") || (largest && deck && largest.area >= deck.area)) return "ignore";
    if (use === "survey" && !has("crack") && own.every((shape) => !shape.isPolygon || isSliver(shape))) return "crack";
    return own.every(({ isPolygon }) => isPolygon) ? "obstacle" : className || named ? "ignore" : "guess";
  };
  const rules = classesOf(unknown).map((own) => `${own[0].className ?? "*"}=${likelyRole(own)}`);
  const kept = settings.roles.filter((rule) => !idleRules?.has(rule));
  return new InputError(
    `Roles are needed for the shapes of ${name}, ${why}: ${classesText(unknown)}. Give each class one of deck, ` +
      `obstacle, crack, no_seal and ignore, as in --roles "${[...rules.slice(0, MAX_CLASSES_SHOWN), ...kept].join()}".` +
      (deck || settings.outline ? "" : " Give the deck too, with --outline."),
  );
}

export const leftOutNote = (shapes: readonly Shape[], name: string): string =>
  `Left out what has no known role in ${name}: ${classesText(shapes)}. ` +
  `--roles gives a class a role, as in --roles "${shapes[0].className ?? "*"}=${exampleRole(shapes[0])}".`;

const exampleRole = ({ className = "", isPolygon }: Shape): string =>
  isUnsealable(className) ? "no_seal" : isPolygon ? "deck" : "crack";

const classesOf = <Item extends Shape>(shapes: readonly Item[]): Item[][] =>
  groupBy(shapes, ({ className }) => className);

function classesText(shapes: readonly Shape[]): string {
  const texts = classesOf(shapes).map((own) => `${counted(own.length, "shape")} of ${own[0].className ?? "no class"}`);
  const more = texts.splice(MAX_CLASSES_SHOWN).length;
  return `${texts.join(", ")}${more ? ` and ${more} more classes` : ""}`;
}
