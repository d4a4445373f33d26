import { difference, intersection } from "../geometry/clipping.js";
import { boundsOf, distance } from "../geometry/point.js";
import { cloudPoints } from "../geometry/pointCloud.js";
import type { Polyline } from "../geometry/polyline.js";
import { polygonOf, rectangle, type Polygon, type Ring } from "../geometry/region.js";
import { InputError } from "../model/inputError.js";
import { WIDEST_CRACK, type Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import { assembleSite } from "./assembleSite.js";
import { checkVertices } from "./limits.js";
import { inMetres } from "./metres.js";
import type { Reading, Survey } from "./survey.js";
import { drawingLayer } from "./vector/drawingLayer.js";
import type { Role, Shape } from "./vector/shape.js";

const NAME = "the crack map";

/** A survey as shapes, in metres in the map frame. Rings may wind either way; a crack may be one point. */
export interface CrackMap {
  readonly decks: readonly Polyline[];
  readonly obstacles: readonly Polyline[];
  readonly cracks: readonly Polyline[];
  /** For each crack, where it is known. */
  readonly crackIds?: Site["crackIds"];
  readonly crackWidths?: Site["crackWidths"];
  /** Joints and markings. A closed line stands for its inside. */
  readonly noSeal?: readonly Polyline[];
}

export function siteFromCrackMap(map: CrackMap, settings: Settings): Survey {
  const { decks, obstacles, cracks, noSeal = [] } = map;
  const vertices = [decks, obstacles, cracks, noSeal]
    .flat()
    .reduce((count, line) => count + Math.max(1, line.length), 0);
  checkVertices(vertices, "The crack map");
  if (!decks.some((ring) => ring.length))
    throw new InputError("The crack map has no outline. Send the deck's corners.");
  const shapes = [
    ...shapesOf(decks, "deck"),
    ...shapesOf(obstacles, "obstacle"),
    ...shapesOf(cracks, "crack", map),
    ...shapesOf(noSeal, "no_seal"),
  ];
  const reading: Reading = { name: NAME, use: "survey", settings, notes: [] };
  return { site: assembleSite({ survey: inMetres(drawingLayer({ shapes }, reading)) }, reading), notes: reading.notes };
}

/** A site as shapes again. A mask's pixels become cracks of one point each. */
export function crackMapOf(site: Site): CrackMap {
  const { ground, crackLines, crackPoints, crackIds, crackWidths, noSeal, isTraced } = site;
  return {
    ...(!isTraced && crackIds && { crackIds }),
    ...(!isTraced && crackWidths && { crackWidths }),
    ...(noSeal && { noSeal: noSeal.flatMap(solidRings).map((ring) => [...ring, ring[0]]) }),
    decks: ground.map(({ outer }) => outer),
    obstacles: difference(
      ground.flatMap(({ holes }) => holes.map((hole) => polygonOf(hole))),
      ground,
    ).flatMap(solidRings),
    cracks: crackLines && !isTraced ? crackLines : Array.from(cloudPoints(crackPoints), (point) => [point]),
  };
}

/** An obstacle is one ring, so a gap with a deck inside it is cut in two through that deck. */
function solidRings(polygon: Polygon): Ring[] {
  if (!polygon.holes.length) return [polygon.outer];
  const island = boundsOf(polygon.holes[0]);
  const left = rectangle({ ...boundsOf(polygon.outer), maxX: (island.minX + island.maxX) / 2 });
  return [...intersection([polygon], left), ...difference([polygon], left)].flatMap(solidRings);
}

function shapesOf(lines: readonly Polyline[], role: Role, { crackIds, crackWidths }: Partial<CrackMap> = {}): Shape[] {
  return lines.flatMap((line, index) => {
    const label = `${role} ${index + 1}`;
    if (!line.every(({ x, y }) => Number.isFinite(x) && Number.isFinite(y))) {
      throw new InputError(`In ${NAME}, ${label} has a coordinate that is not a finite number.`);
    }
    const [id, width] = [crackIds?.[index] || undefined, crackWidths?.[index] || undefined];
    if (width && !(width > 0 && width < WIDEST_CRACK)) {
      throw new InputError(
        `In ${NAME}, ${label} is ${width} m wide. Give widths in metres, and 0 where one is not known.`,
      );
    }
    const isClosed = line.length > 3 && distance(line[0], line[line.length - 1]) === 0;
    const isPolygon = role === "no_seal" ? isClosed : role !== "crack";
    return line.length ? [{ label, role, id, width, isPolygon, parts: [line.map(({ x, y }) => ({ x, y }))] }] : [];
  });
}
