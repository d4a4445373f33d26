import { InputError } from "../../model/inputError.js";
import { counted, didYouMean, numberOf, quoted } from "../../model/inputValues.js";
import { checkCrackPoints } from "../limits.js";
import { cellCount, solidParts } from "../mask/mask.js";
import type { PlacedMask } from "../mask/maskLayer.js";
import { percentText, type Reading } from "../survey.js";
import { colourDistance, colourText, inferRule, namedRule, READINGS, type CrackRule } from "./crackRules.js";
import type { DecodedImage } from "./imageFile.js";
import { faintShades, maskOf, pixelCount, type Raster, type Shade } from "./raster.js";

/** Past this share of the deck, it is no longer plain which of two kinds of pixel is the crack. */
const MAX_INFERRED_SHARE = 0.15;
/** Opaque pixels are strokes, and no deck, when little of them holds a square this many pixels wide. */
const STROKE_PIXELS = 24;
/** The greys that map_saver writes for occupied, unknown and free. */
const [OCCUPIED, UNKNOWN, FREE] = [0, 205, 254];

/** Decides which of a picture's shades are crack, which sound deck and which off the deck, and notes the reading. */
export function findCracks(image: DecodedImage, reading: Reading): Omit<PlacedMask, "placement"> {
  const { raster } = image;
  const { name, settings, notes } = reading;
  const inferred = settings.cracksAre.toLowerCase() === "auto";
  const asked = inferred
    ? alphaReading(image, reading)
    : settings.cracksAre.toLowerCase().replace("colored", "coloured");
  const byAlpha = asked === "opaque" || asked === "transparent";
  if (image.hasNoData && !byAlpha && !settings.threshold) checkMarksHaveData(raster, name);
  const deck = byAlpha ? raster.shades : deckShades(raster, reading);
  const visible = { ...raster, shades: deck };
  const rule = asked === undefined ? inferRule(visible, reading) : askedRule(asked, visible, reading);
  const threshold = settings.threshold || 0.5;
  const cracks = deck.filter((shade) => rule.strength(shade) >= threshold);
  const count = pixelCount(cracks);
  checkShare(count / pixelCount(deck), inferred, rule, name);
  if (!count) checkNothingMissed(visible, rule, reading);
  checkCrackPoints(count, name);
  const graded = deck.some((shade) => rule.strength(shade) % 1 !== 0);
  const scale = graded ? `, at threshold ${threshold}${rule.scale ? ` of ${rule.scale}` : ""}` : "";
  notes.push(`Read as ${rule.text}${scale}: ${counted(count, "crack pixel")}.`);
  if (!count && image.hasNoData && deck.length < raster.shades.length) {
    notes.push("Marks that have the no-data value are off the deck. If they are cracks, declare another value.");
  }
  const faint = faintShades(deck, rule.strength, threshold);
  return { cracks: maskOf(raster, cracks), deck: maskOf(raster, deck), faint: maskOf(raster, faint), inferred };
}

const isOpaque = ({ alpha }: Shade): boolean => alpha >= 0.5;

/** Transparency either marks what is off the deck, or is all that draws the cracks. */
function alphaReading({ raster, hasNoData }: DecodedImage, { name, settings }: Reading): string | undefined {
  const { shades } = raster;
  if (shades.every(({ alpha }) => alpha === shades[0].alpha)) return undefined;
  if (areStrokes(raster, shades.filter(isOpaque))) {
    if (!hasNoData || settings.outline) return "opaque";
    throw new InputError(
      `In ${name} all but thin lines is no-data, so it shows no deck. Give the deck with --outline, or pass ` +
        "--cracks-are opaque if the whole picture is deck.",
    );
  }
  return !hasNoData && areCutOut(raster) ? "transparent" : undefined;
}

function areStrokes(raster: Raster, chosen: readonly Shade[]): boolean {
  const side = Math.min(STROKE_PIXELS, Math.ceil(Math.min(raster.width, raster.rows.length) / 4));
  if (!chosen.length || pixelCount(chosen) > pixelCount(raster.shades) / 2) return false;
  return cellCount(solidParts(maskOf(raster, chosen), side)) <= pixelCount(chosen) / 4;
}

/** Whether all that marks the picture is strokes of transparency. */
function areCutOut(raster: Raster): boolean {
  const { shades, white } = raster;
  const opaque = shades.filter(isOpaque);
  const labels = new Set(opaque.map(({ label }) => label).filter((label) => label !== undefined));
  const isBlank = labels.size <= 1 && opaque.every((shade) => colourDistance(shade, opaque[0]) <= white / 8);
  return (
    isBlank &&
    areStrokes(
      raster,
      shades.filter((shade) => !isOpaque(shade)),
    )
  );
}

function checkMarksHaveData(raster: Raster, name: string): void {
  if (!areCutOut(raster)) return;
  throw new InputError(
    `All marks of ${name} have the no-data value, which puts them off the deck. Pass --cracks-are transparent if ` +
      "they are the cracks, or --threshold 0.5 if it has none.",
  );
}

function deckShades({ shades, white }: Raster, { name, notes }: Reading): readonly Shade[] {
  const isSaved = white === 255 && shades.every(({ label = -1 }) => [OCCUPIED, UNKNOWN, FREE].includes(label));
  if (isSaved && [UNKNOWN, FREE].every((grey) => shades.some(({ label }) => label === grey))) {
    notes.push(`Grey ${UNKNOWN} is taken as off the deck, as in a ROS map. Give the map's YAML file to place it too.`);
    return shades.filter(({ label }) => label !== UNKNOWN);
  }
  const deck = shades.filter((shade) => isOpaque(shade) || shades.every(({ alpha }) => alpha === shade.alpha && alpha));
  if (deck.length) return deck;
  throw new InputError(`${name} is all transparent or no-data. If that means no cracks, pass --cracks-are opaque.`);
}

function askedRule(asked: string, raster: Raster, { name }: Reading): CrackRule {
  const label = numberOf(asked);
  const rule = namedRule(asked, raster);
  if (rule) return rule;
  if (label === undefined) {
    const hint = didYouMean(asked, READINGS);
    throw new InputError(
      `--cracks-are is ${quoted(asked)}, but must be auto, ${READINGS.join(", ")}, a label or #rrggbb.${hint}`,
    );
  }
  if (raster.shades.some((shade) => shade.label === undefined)) {
    const colours = raster.shades.slice(0, 5).map((shade) => colourText(shade, raster.white));
    throw new InputError(`${name} has colours, not labels. Name one with --cracks-are: ${colours.join(", ")}.`);
  }
  return { text: `cracks labelled ${label}`, strength: (shade) => Number(shade.label === label) };
}

function checkShare(share: number, inferred: boolean, { text }: CrackRule, name: string): void {
  if (share <= (inferred ? MAX_INFERRED_SHARE : 0.5)) return;
  const fix = inferred ? "If that is right, confirm it with --cracks-are" : "Check --cracks-are and --threshold";
  throw new InputError(
    `Read as ${text}, ${percentText(share)} of ${name} is crack, and otherwise ${percentText(1 - share)}. ` +
      `A mask that is mostly crack, or nearly so, is likely a photograph or a failed segmentation, or has a wide border. ${fix}.`,
  );
}

/** An empty result is believed when the picture is blank, or when the user chose the threshold. */
function checkNothingMissed({ shades, white }: Raster, rule: CrackRule, { name, settings }: Reading): void {
  const marks = shades.filter((shade) => rule.strength(shade) > 0).sort((a, b) => rule.strength(b) - rule.strength(a));
  if (settings.threshold || shades.length === 1 || !marks.length) return;
  const [{ label }, strongest] = [marks[0], Number(rule.strength(marks[0]).toPrecision(2))];
  const found = label === undefined ? `is ${strongest}` : `has the value ${label}, on a scale taken as 0 to ${white}`;
  const least = Number((0.9 * rule.strength(marks[marks.length - 1])).toPrecision(2));
  throw new InputError(
    `Read as ${rule.text}, no pixel of ${name} is half way to a full mark: the strongest ${found}. Pass a lower ` +
      `--threshold (${least} takes every mark, as for a map of widths), or --threshold 0.5 if it has no cracks.`,
  );
}
