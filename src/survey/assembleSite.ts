import { difference, intersection, union } from "../geometry/clipping.js";
import { cloudPoints, cloudSize } from "../geometry/pointCloud.js";
import { regionArea, regionBounds, ringsOf, type Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { simplifyInward } from "../geometry/simplifyInward.js";
import { traceLines } from "../geometry/traceLines.js";
import { InputError } from "../model/inputError.js";
import { counted } from "../model/inputValues.js";
import type { Site } from "../model/site.js";
import { checkCount, LIMITS } from "./limits.js";
import { cornerCount, LEAST_DECK_M2, percentText, placeText, type Features, type Reading } from "./survey.js";

/** An outline this many times the size of its picture is likely in pixels. */
const MAX_OUTLINE_RATIO = 10;
const LARGE_DECK_M2 = 50_000;
const MANY_CORNERS = 1000;
/** In metres. */
const THINNING = 0.001;
const CHECK_MAP = "Check negate and free_thresh in the map's YAML file.";

export interface Parts {
  readonly survey: Features;
  readonly outline?: Features;
  readonly obstacles?: Features;
}

/** Puts a survey and its second files together, and refuses what cannot be one site. */
export function assembleSite(parts: Parts, { name, notes, settings }: Reading): Site {
  const { crackPoints, crackLines, crackWidths, crackIds, noSeal } = parts.survey;
  const decks = deckOf(parts, name);
  const blocked = parts.obstacles ? intersection(offDeckOf(parts.obstacles), decks) : [];
  const drawn = [parts.survey, parts.outline, parts.obstacles].flatMap((features) => features?.obstacles ?? []);
  if (parts.obstacles?.obstacles.length && !intersection(parts.obstacles.obstacles, decks).length) {
    throw new InputError(`No obstacle of --obstacles lies on the deck of ${name}. Are both in the same coordinates?`);
  }
  const obstacles = drawn.length || blocked.length ? union(drawn, blocked) : [];
  const ground = obstacles.length ? difference(decks, obstacles) : decks;
  if (!ground.length) {
    const fix = parts.obstacles?.picture
      ? `No cell of --obstacles is free there. ${CHECK_MAP}`
      : "Check the shapes' roles.";
    throw new InputError(`Obstacles cover the whole deck of ${name}. ${fix}`);
  }
  const fix = "Check --resolution and --crs, or split the survey.";
  checkCount(regionArea(ground), LIMITS.areaM2, { of: `The deck of ${name}`, noun: "square metre", fix });
  if (!parts.survey.picture && regionArea(ground) > LARGE_DECK_M2) {
    notes.push(
      `The deck is very large: it lies ${spanText(decks)} m. If its coordinates are pixels, give their size, as in --crs "1 cm".`,
    );
  }
  checkCracksMeetDeck(parts.survey, decks, name);
  return {
    ground: thinned(ground, notes),
    obstacles,
    crackPoints,
    ...(crackLines ? { crackLines } : { crackLines: traceLines(crackPoints, settings.beadWidth), isTraced: true }),
    ...(crackWidths && { crackWidths }),
    ...(crackIds && { crackIds }),
    ...(noSeal && { noSeal }),
  };
}

/** CAD and GIS programs write a vertex every few millimetres along a curve, and planning pays for each. */
function thinned(ground: Region, notes: string[]): Region {
  const before = cornerCount(ground);
  const simpler = before > MANY_CORNERS ? simplifyInward(ringsOf(ground), THINNING) : ground;
  if (cornerCount(simpler) > 0.8 * before) return ground;
  notes.push(
    `The outline's ${counted(before, "corner")} are thinned to ${cornerCount(simpler)}, by about 1 mm inward.`,
  );
  return simpler;
}

/** What a mask shows to be no deck. */
export const offDeckOf = ({ picture, decks }: Features): Region => (picture ? difference(picture, decks) : []);

function deckOf({ survey, outline }: Parts, name: string): Region {
  if (!outline) {
    if (survey.decks.length) return survey.decks;
    throw new InputError(`No deck was found in ${name}. Add a polygon round the deck, or give one with --outline.`);
  }
  if (!outline.decks.length) {
    const lack = outline.picture ? `free cells, or too few to make a deck. ${CHECK_MAP}` : "polygon for the deck.";
    throw new InputError(`The file given as --outline has no ${lack}`);
  }
  const own = survey.picture ?? survey.decks;
  if (!own.length) return outline.decks;
  const shared = intersection(outline.decks, own);
  if (!shared.length || (survey.picture && regionArea(outline.decks) > MAX_OUTLINE_RATIO * regionArea(own))) {
    throw new InputError(
      `The outline lies ${spanText(outline.decks)}, but ${name} lies ${spanText(own)}. ` +
        "Give both in the same coordinates, and check --resolution and --crs.",
    );
  }
  const share = regionArea(shared) / regionArea(outline.decks);
  const isSmall = share < 0.5 && own.every((polygon) => regionArea([polygon]) < LEAST_DECK_M2);
  if (survey.isGuessed && isSmall && !cloudSize(survey.crackPoints)) {
    throw new InputError(
      `${name} names no roles, and its polygons cover only ${percentText(share)} ` +
        'of the outline. Say what they are with --roles "*=crack", "*=obstacle" or "*=deck".',
    );
  }
  const decks = survey.picture ? difference(outline.decks, offDeckOf(survey)) : shared;
  if (!decks.length) throw new InputError(`All that lies within the outline is off the deck of ${name}.`);
  return decks;
}

function checkCracksMeetDeck({ crackPoints, picture }: Features, decks: Region, name: string): void {
  if (picture || !cloudSize(crackPoints)) return;
  const index = new RegionIndex(decks);
  for (const point of cloudPoints(crackPoints)) if (index.contains(point)) return;
  throw new InputError(
    `No crack of ${name} lies on the deck: the first is at ${placeText({ x: crackPoints[0], y: crackPoints[1] })}, and ` +
      `the deck lies ${spanText(decks)}. Are x and y swapped, or in other units? --crs names the units.`,
  );
}

function spanText(region: Region): string {
  const { minX, minY, maxX, maxY } = regionBounds(region);
  return `from ${placeText({ x: minX, y: minY }, 1)} to ${placeText({ x: maxX, y: maxY }, 1)}`;
}
