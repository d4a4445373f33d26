import { intersection } from "../../geometry/clipping.js";
import { regionArea, regionBounds, type Region } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import { checkCount } from "../limits.js";
import type { Reading } from "../survey.js";
import { askForRoles } from "./askForRoles.js";
import { indexOfBoxes } from "./polygons.js";
import { isPoint, isSliver, type Measured, type Role, type Shape } from "./shape.js";

/** Polygons that overlap by less than this share of the smaller merely meet, and by all but this, one is inside. */
export const SLIGHT = 0.02;
/** In metres. Few cracks are broader, even as a detector outlines them, and few obstacles are narrower. */
export const CRACK_BREADTH = 0.06;
const MAX_OVERLAP_TESTS = 20_000;

export interface Area extends Shape {
  readonly region: Region;
}

/** Where no polygon could be a deck, thin ones are cracks. A column of yes and no settles any sliver. */
export function withSliversSettled(shapes: readonly Measured[], { name, use, notes }: Reading): readonly Measured[] {
  if (use !== "survey") return shapes;
  const decks = shapes.filter(({ role, isPolygon }) => isPolygon && (role === "guess" || role === "deck"));
  const areCracks =
    decks.some(isSliver) &&
    decks.every((shape) => shape.role === "guess" && (isSliver(shape) || shape.breadth < CRACK_BREADTH));
  if (areCracks) notes.push(`The polygons of ${name} are too thin for a deck, and are taken as cracks.`);
  return shapes.flatMap((shape): Measured | [] => {
    const isSettled = shape.isPolygon && (areCracks || (isSliver(shape) && shape.isCrack !== undefined));
    if (shape.role !== "guess" || !isSettled) return shape;
    return shape.isCrack === false ? [] : { ...shape, role: "crack" };
  });
}

/** Refuses to go on where a deck or obstacle has no area, or where what has no role may be what the survey is about. */
export function checkRoles(shapes: readonly Measured[], reading: Reading): void {
  const isFlat = ({ role, isPolygon }: Shape): boolean => !isPolygon && (role === "deck" || role === "obstacle");
  const flat = shapes.filter(isFlat);
  if (flat.length) {
    const [first] = flat;
    const fault =
      `In ${reading.name}, ${first.label} is ${isPoint(first) ? "a point" : "an open line"}` +
      `${flat.length > 1 ? `, one of ${flat.length} points and lines` : ""}, but every ${first.role} needs an area. ` +
      `Draw it as a polygon${isPoint(first) && first.role === "obstacle" ? ", or give it a radius" : ""}.`;
    const asked = shapes.map((shape) => (isFlat(shape) ? { ...shape, role: undefined } : shape));
    const otherwise = first.className ? ` ${askForRoles(asked, "if they are not drawn again", reading).message}` : "";
    throw new InputError(fault + otherwise);
  }
  const lacks = (role: Role, test: (shape: Shape) => unknown): string | [] =>
    !shapes.some((shape) => shape.role === role) && shapes.some((shape) => !shape.role && test(shape)) ? role : [];
  const missing = [lacks("deck", ({ isPolygon }) => isPolygon), lacks("crack", ({ className }) => className)].flat();
  if (missing.length && reading.use === "survey") {
    throw askForRoles(shapes, `which names no ${missing.join(" and no ")}`, reading);
  }
}

/** Settles the polygons that have no role by where they lie. One that is still undefined is to be left out. */
export function rolesOfAreas(
  areas: readonly Area[],
  shapes: readonly Measured[],
  reading: Reading,
): (Role | undefined)[] {
  const { name } = reading;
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
    if (!role && className) throw askForRoles(shapes, "as some lie on its deck", reading);
    if (overlap > (1 - SLIGHT) * sizeOf(area)) return "obstacle";
    throw new InputError(
      `In ${name}, ${label} lies partly on the deck, so it could be more deck or an obstacle on the edge. ` +
        'Give it the property "role": "deck" or "obstacle".',
    );
  });
}
