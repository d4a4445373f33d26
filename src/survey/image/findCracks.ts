import { InputError } from "../../model/inputError.js";
import { counted, didYouMean, numberOf, quoted } from "../../model/inputValues.js";
import { checkCrackPoints } from "../limits.js";
import { cellCount, solidParts } from "../mask/mask.js";
import { percentText, type Reading } from "../survey.js";
import { colourDistance, colourText, inferRule, namedRule, READINGS, type CrackRule } from "./crackRules.js";
import type { DecodedImage } from "./decodeImage.js";
import { maskOf, pixelCount, type Raster, type Shade } from "./raster.js";

/** Past this share of the deck, it is no longer plain which of two kinds of pixel is the crack. */
const MAX_INFERRED_SHARE = 0.15;
/** Opaque pixels are strokes, and no deck, when little of them holds a square this many pixels wide. */
const STROKE_PIXELS = 24;
/** The greys that map_saver writes for occupied, unknown and free. */
const [OCCUPIED, UNKNOWN, FREE] = [0, 205, 254];

export interface CrackShades {
  readonly cracks: readonly Shade[];
  /** The cracks among them. */
  readonly deck: readonly Shade[];
  readonly inferred: boolean;
}

/** Decides which of a picture's shades are crack, which sound deck and which off the deck, and notes the reading. */
export function findCracks(image: DecodedImage, reading: Reading): CrackShades {
  const { name, settings, notes } = reading;
  const inferred = settings.cracksAre.toLowerCase() === "auto";
  const asked = inferred
    ? alphaReading(image, reading)
    : settings.cracksAre.toLowerCase().replace("colored", "coloured");
  const byAlpha = asked === "opaque" || asked === "transparent";
  const deck = byAlpha ? image.raster.shades : deckShades(image.raster, reading);
  const visible = { ...image.raster, shades: deck };
  const rule = asked === undefined ? inferRule(visible, reading) : askedRule(asked, visible, reading);
  const threshold = settings.threshold || 0.5;
  const cracks = deck.filter((shade) => rule.strength(shade) >= threshold);
  const count = pixelCount(cracks);
  checkShare(count / pixelCount(deck), inferred, rule, name);
  if (!count) checkNothingMissed(deck, rule, reading);
  checkCrackPoints(count, name);
  const graded = deck.some((shade) => rule.strength(shade) % 1 !== 0);
  notes.push(`Read as ${rule.text}${graded ? `, at threshold ${threshold}` : ""}: ${counted(count, "crack pixel")}.`);
  return { cracks, deck, inferred };
}

const isOpaque = ({ alpha }: Shade): boolean => alpha >= 0.5;

/** Transparency either marks what is off the deck, or is all that draws the cracks. */
function alphaReading({ raster, hasNoData }: DecodedImage, { name, settings }: Reading): string | undefined {
  const { shades, white } = raster;
  if (shades.every(({ alpha }) => alpha === shades[0].alpha)) return undefined;
  const areStrokes = (chosen: readonly Shade[]): boolean => {
    const side = Math.min(STROKE_PIXELS, Math.ceil(Math.min(raster.width, raster.rows.length) / 4));
    if (pixelCount(chosen) > pixelCount(shades) / 2) return false;
    return cellCount(solidParts(maskOf(raster, chosen), side)) <= pixelCount(chosen) / 4;
  };
  const opaque = shades.filter(isOpaque);
  if (areStrokes(opaque)) {
    if (!hasNoData || settings.outline) return "opaque";
    throw new InputError(
      `In ${name} all but thin lines is no-data, so it shows no deck. Give the deck with --outline, or pass ` +
        "--cracks-are opaque if the whole picture is deck.",
    );
  }
  const labels = new Set(opaque.map(({ label }) => label).filter((label) => label !== undefined));
  const isBlank = labels.size <= 1 && opaque.every((shade) => colourDistance(shade, opaque[0]) <= white / 8);
  return isBlank && !hasNoData && areStrokes(shades.filter((shade) => !isOpaque(shade))) ? "transparent" : undefined;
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
      `A mask that is mostly crack, or nearly so, is likely a photograph or a failed segmentation. ${fix}.`,
  );
}

/** An empty result is believed when the picture is blank, or when the user chose the threshold. */
function checkNothingMissed(deck: readonly Shade[], rule: CrackRule, { name, settings }: Reading): void {
  const strongest = deck.reduce((most, shade) => Math.max(most, rule.strength(shade)), 0);
  if (settings.threshold || deck.length === 1 || strongest === 0) return;
  throw new InputError(
    `Read as ${rule.text}, no pixel of ${name} reaches the threshold of 0.5; the strongest is ` +
      `${Number(strongest.toPrecision(2))}. Pass a lower --threshold, or --threshold 0.5 if it has no cracks.`,
  );
}
