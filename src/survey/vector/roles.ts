import { intersection } from "../../geometry/clipping.js";
import { regionArea, regionBounds, type Region } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import { counted } from "../../model/inputValues.js";
import { checkCount } from "../limits.js";
import type { Reading } from "../survey.js";
import { indexOfBoxes } from "./polygons.js";
import type { Role, Shape } from "./shape.js";

/** Polygons that overlap by less than this share of the smaller merely meet, and by all but this, one is inside. */
export const SLIGHT = 0.02;
const MAX_OVERLAP_TESTS = 20_000;
const MAX_CLASSES_SHOWN = 8;

export interface Area extends Shape {
  readonly region: Region;
}

/** Settles the polygons that have no role by where they lie. One that is still undefined is to be left out. */
export function rolesOfAreas(areas: readonly Area[], name: string): (Role | undefined)[] {
  const hosts = areas.filter(({ role }) => role === "deck" || role === "guess");
  const sizes = new Map(areas.map((area) => [area, regionArea(area.region)]));
  const sizeOf = (area: Area): number => sizes.get(area) ?? 0;
  const near = indexOfBoxes(hosts.map(({ region }) => regionBounds(region)));
  let tests = 0;
  return areas.map((area) => {
    const { role, region, label, className } = area;
    if (role && role !== "guess") return role === "ignore" ? undefined : role;
    const met = near(regionBounds(region)).map((index) => hosts[index]);
    const under = role ? met.filter((host) => sizeOf(host) > sizeOf(area) * (1 + 1e-6)) : met;
    checkCount((tests += under.length), MAX_OVERLAP_TESTS, {
      of: name,
      noun: "overlap",
      fix: "Give the polygons roles.",
    });
    const overlap = regionArea(
      intersection(
        region,
        under.flatMap((host) => host.region),
      ),
    );
    if (overlap < SLIGHT * sizeOf(area) && role) return "deck";
    // Beside the deck or round it, as a flight area is, a polygon is in no robot's way.
    const isRound = overlap > (1 - SLIGHT) * under.reduce((most, host) => Math.max(most, sizeOf(host)), 0);
    if (!role && (overlap < SLIGHT * sizeOf(area) || isRound)) return undefined;
    if (!role && className) throw askForRoles([area], `a polygon on the deck of ${name}`, "obstacle");
    if (overlap > (1 - SLIGHT) * sizeOf(area)) return "obstacle";
    throw new InputError(
      `In ${name}, ${label} lies partly on the deck, so it could be more deck or an obstacle on the edge. ` +
        'Give it the property "role": "deck" or "obstacle".',
    );
  });
}

/** Refuses to go on where the shapes with no role may be what the survey is about. */
export function checkUnknownShapes(shapes: readonly Shape[], { name, use, settings }: Reading): void {
  const has = (role: Role): boolean => shapes.some((shape) => shape.role === role);
  const unknown = shapes.filter(({ role }) => !role);
  const [polygons, classed] = [
    unknown.filter(({ isPolygon }) => isPolygon),
    unknown.filter(({ className }) => className),
  ];
  if (use !== "survey") return;
  if (!has("crack") && classed.length)
    throw askForRoles(classed, `the shapes of ${name}, which names no crack`, "crack");
  if (has("deck") || !polygons.length) return;
  throw askForRoles(polygons, `the polygons of ${name}, which names no deck`, settings.outline ? "obstacle" : "deck");
}

function askForRoles(shapes: readonly Shape[], whose: string, likely: Role): InputError {
  const { className } = shapes[0];
  return new InputError(
    `Roles are needed for ${whose}: ${classesText(shapes)}. Give each class one of deck, obstacle, crack and ignore, ` +
      `as in --roles "${className ?? "*"}=${className ? likely : "guess"}".`,
  );
}

export const leftOutNote = (shapes: readonly Shape[], name: string): string =>
  `Left out what has no known role in ${name}: ${classesText(shapes)}. ` +
  `--roles gives a class a role, as in --roles "${shapes[0].className ?? "*"}=${shapes[0].isPolygon ? "deck" : "crack"}".`;

function classesText(shapes: readonly Shape[]): string {
  const counts = new Map<string, number>();
  for (const { className = "no class" } of shapes) counts.set(className, (counts.get(className) ?? 0) + 1);
  const shown = [...counts].slice(0, MAX_CLASSES_SHOWN).map(([name, count]) => `${counted(count, "shape")} of ${name}`);
  return `${shown.join(", ")}${counts.size > shown.length ? " and more" : ""}`;
}
