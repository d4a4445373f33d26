import { add, cross, distance, dot, ORIGIN, scale, subtract, type Point } from "../../geometry/point.js";
import { InputError } from "../../model/inputError.js";
import type { Reading } from "../survey.js";
import { cellCount, combineMasks, firstOnly, surroundings } from "../mask/mask.js";
import { greyOf, maskOf, pixelCount, type Raster, type Shade } from "./raster.js";

/** One way to read a picture. */
export interface CrackRule {
  /** Completes "Read as …". */
  readonly text: string;
  /** From 0 for sound deck to 1 for certain crack. */
  readonly strength: (shade: Shade) => number;
  /** What a strength of 1 is, where that is not plain. */
  readonly scale?: string;
}

export const READINGS = ["dark", "light", "coloured", "opaque", "transparent"];

/** A picture with no more shades than this may hold class labels. */
const MAX_LABELS = 16;
/** As shares of white: how near to black or white a background counts as such, and what is a tint, not noise. */
const [NEAR_EXTREME, TINT] = [0.25, 0.25];
/** As a share of white: greys nearer than this are one. */
const SAME_GREY = 0.015;
/** Marks in this many hues are a colour scale, and no drawing. */
const SCALE_HUES = 6;
/** JPEG leaves a thin line as little as this share of its colour, and turns its hue by up to this many radians. */
const [PALEST, HUE_SHIFT] = [0.36, 0.3];

type Colour = Pick<Shade, "red" | "green" | "blue">;

export const colourDistance = (a: Colour, b: Colour): number =>
  Math.max(Math.abs(a.red - b.red), Math.abs(a.green - b.green), Math.abs(a.blue - b.blue));

export const colourText = ({ red, green, blue }: Colour, white: number): string =>
  `#${Buffer.from([red, green, blue].map((value) => Math.round((255 * value) / white))).toString("hex")}`;

const chromaOf = ({ red, green, blue }: Colour): number => Math.max(red, green, blue) - Math.min(red, green, blue);

/** A colour less its brightness, as a place on the colour wheel. */
const tintOf = ({ red, green, blue }: Colour): Point => ({ x: red - (green + blue) / 2, y: 0.866 * (green - blue) });

/** The rule that the user names, other than by a label. */
export function namedRule(asked: string, raster: Raster): CrackRule | undefined {
  const { shades, white } = raster;
  // Two labels are black and white, however near their values.
  const greys = shades.length === 2 ? shades.map(greyOf).sort((a, b) => a - b) : [0, white];
  const lightness = (shade: Shade): number => (greyOf(shade) - greys[0]) / (greys[1] - greys[0] || 1);
  if (asked === "dark") return { text: "dark cracks on a light deck", strength: (shade) => 1 - lightness(shade) };
  if (asked === "light") return { text: "light cracks on a dark deck", strength: lightness };
  if (asked === "coloured") return { text: "coloured cracks", strength: (shade) => chromaOf(shade) / white };
  const faintest = shades.reduce((least, { alpha }) => Math.min(least, alpha), 1);
  const boldest = shades.reduce((most, { alpha }) => Math.max(most, alpha), 0);
  const isTwoLevel = faintest < boldest && shades.every(({ alpha }) => alpha === faintest || alpha === boldest);
  const opacity = ({ alpha }: Shade): number => (isTwoLevel ? Number(alpha === boldest) : alpha);
  if (asked === "opaque") return { text: "opaque cracks on a transparent deck", strength: opacity };
  if (asked === "transparent") return { text: "transparent cracks", strength: (shade) => 1 - opacity(shade) };
  if (!/^#[0-9a-f]{6}$/.test(asked)) return undefined;
  const [red, green, blue] = [...Buffer.from(asked.slice(1), "hex")].map((value) => (value * white) / 255);
  return { text: `cracks coloured ${asked}`, strength: likenessTo({ red, green, blue }, raster) };
}

/** Where a colour was kept exactly, only what is near it counts. Where it was smeared, all of its hue does. */
function likenessTo(colour: Colour, { shades, white }: Raster): CrackRule["strength"] {
  const nearness = (shade: Shade): number => Math.max(0, 1 - colourDistance(shade, colour) / white / TINT);
  const near = shades.filter((shade) => nearness(shade) > 0);
  const isExact = near.some(({ count }) => count > MAX_LABELS && count > pixelCount(near) / 2);
  const total = shades.reduce((sum, shade) => add(sum, scale(tintOf(shade), shade.count)), ORIGIN);
  const background = scale(total, 1 / pixelCount(shades));
  const wanted = subtract(tintOf(colour), background);
  if (isExact || shades.length <= MAX_LABELS || distance(wanted, ORIGIN) < TINT * white) return nearness;
  return (shade) => {
    const tint = subtract(tintOf(shade), background);
    const isOfHue = Math.abs(Math.atan2(cross(wanted, tint), dot(wanted, tint))) <= HUE_SHIFT;
    return isOfHue ? Math.min(1, dot(wanted, tint) / dot(wanted, wanted) / (2 * PALEST)) : 0;
  };
}

/** Takes the commonest kind of pixel for sound deck, and what stands out from it for crack. */
export function inferRule(raster: Raster, { name, settings }: Reading): CrackRule {
  const { shades, white } = raster;
  if (shades.some(({ red }) => red < 0)) {
    throw new InputError(`${name} has negative values. Save probabilities from 0 to 1, and declare any no-data value.`);
  }
  const background = medianShade(shades);
  if (shades.every((shade) => colourDistance(shade, background) === 0)) return blankRule(raster, name);
  if (shades.length === 2 && !settings.threshold) return twoShadeRule(raster, background);
  if (areLowLabels(raster, background) || (!settings.threshold && areGreyLabels(raster, background))) {
    const found = shades.map(({ label, red }) => label ?? red).sort((a, b) => a - b);
    const otherwise = areLowLabels(raster, background) ? "" : " If they are probabilities, pass --threshold.";
    throw new InputError(
      `${name} has the labels ${found.join(", ")}. Name the cracks' label, as in --cracks-are ${found[1]}.${otherwise}`,
    );
  }
  if (!isPlain(raster, background)) {
    throw new InputError(
      `${name} looks like a photograph, not a mask: it has no plain background. Run it through a crack detector ` +
        "first, or force a reading with --cracks-are dark, light or coloured and --threshold.",
    );
  }
  const marks = shades.filter((shade) => colourDistance(shade, background) > TINT * white);
  const tinted = marks.filter((shade) => Math.abs(chromaOf(shade) - chromaOf(background)) > TINT * white);
  const isColoured = chromaOf(background) > TINT * white || pixelCount(tinted) > pixelCount(marks) / 20;
  if (!isColoured) return greyRule(raster, background);
  // JPEG smears a drawing into many hues too, but then into more colours than a scale has.
  const mayBeScale = shades.length > MAX_LABELS && (shades.length <= 256 || chromaOf(background) > white / 10);
  if (mayBeScale && !settings.threshold && hueCount(marks, background) >= SCALE_HUES) {
    throw new InputError(
      `${name} looks like a colour scale, and its colours are no probabilities. Save the values as greys, name one ` +
        "colour with --cracks-are, or pass --threshold 0.5 to take all that stands out from the background.",
    );
  }
  return colourRule(raster, background);
}

function medianShade(shades: readonly Shade[]): Shade {
  let left = pixelCount(shades) / 2;
  return shades.toSorted((a, b) => greyOf(a) - greyOf(b)).find(({ count }) => (left -= count) < 0) ?? shades[0];
}

function blankRule({ shades, white }: Raster, name: string): CrackRule {
  if (shades.length === 1 && greyOf(shades[0]) >= white / 2) return { text: "a blank deck", strength: () => 0 };
  throw new InputError(
    shades.length === 1
      ? `${name} is dark all over: all crack, or an empty mask of light cracks. For that, pass --cracks-are light.`
      : `${name} has several labels of one colour. Name the cracks' label with --cracks-are.`,
  );
}

function twoShadeRule({ shades, white }: Raster, background: Shade): CrackRule {
  const crack = shades[0] === background ? shades[1] : shades[0];
  const strength = (shade: Shade): number => Number(shade === crack);
  if (chromaOf(crack) > 0 || chromaOf(background) > 0) {
    return { text: `cracks coloured ${colourText(crack, white)} on ${colourText(background, white)}`, strength };
  }
  if (colourDistance(crack, background) < TINT * white) {
    return { text: `cracks labelled ${crack.red} on a deck labelled ${background.red}`, strength };
  }
  return { text: crack.red < background.red ? "dark cracks on a light deck" : "light cracks on a dark deck", strength };
}

function areLowLabels({ shades, white }: Raster, background: Shade): boolean {
  const isLabel = (shade: Shade): boolean => chromaOf(shade) === 0 && shade.red <= MAX_LABELS && shade.red % 1 === 0;
  if (white < 100 || shades.length < 3 || shades.length > MAX_LABELS || !isLabel(background)) return false;
  return shades.filter(isLabel).length >= shades.length - 1;
}

/** A few distinct greys, unless the weaker ones are only the soft edges of the boldest. */
function areGreyLabels(raster: Raster, background: Shade): boolean {
  const { shades, white } = raster;
  if (shades.length > MAX_LABELS || shades.some((shade) => chromaOf(shade) > 0 || shade.red % 1 !== 0)) return false;
  const greys = shades.map(({ red }) => red).sort((a, b) => a - b);
  if (greys.filter((grey, at) => at === 0 || grey - greys[at - 1] > SAME_GREY * white).length < 3) return false;
  const boldness = (shade: Shade): number => colourDistance(shade, background);
  const ranked = shades.toSorted((a, b) => boldness(a) - boldness(b));
  return ranked.slice(1, -1).some((shade, at) => {
    const own = maskOf(raster, [shade]);
    const strays = (others: readonly Shade[]): number =>
      cellCount(combineMasks(own, surroundings(maskOf(raster, others), 1), firstOnly));
    return Math.max(strays(ranked.slice(0, at + 1)), strays(ranked.slice(at + 2))) > shade.count / 4;
  });
}

/** A mask's background is flat, or is noise that reaches black or white, or is the low floor of a probability map. */
function isPlain({ shades, white }: Raster, background: Shade): boolean {
  const shareOf = (test: (shade: Shade) => boolean): number => pixelCount(shades.filter(test)) / pixelCount(shades);
  if (shareOf((shade) => colourDistance(shade, background) <= 0.008 * white) >= 0.7) return true;
  const extreme = greyOf(background) < white / 2 ? 0 : white;
  const within = (share: number) => (shade: Shade) => Math.abs(greyOf(shade) - extreme) <= share * white;
  if (!within(NEAR_EXTREME)(background) || shareOf(within(0.4)) < 0.8) return false;
  const isGrey = shades.every((shade) => chromaOf(shade) === 0);
  return (
    shareOf(within(0.05)) >= 0.05 ||
    (extreme === 0 && isGrey && shareOf(within(0.3)) >= 0.9 && !shades.every(within(0.6)))
  );
}

/** The directions in which marks commonly differ from the background. A soft edge keeps that of its stroke. */
function hueCount(marks: readonly Shade[], background: Shade): number {
  const counts = new Map<string, number>();
  for (const shade of marks) {
    const steps = (["red", "green", "blue"] as const).map((channel) => shade[channel] - background[channel]);
    const hue = steps.map((step) => Math.round((3 * step) / colourDistance(shade, background))).join();
    counts.set(hue, (counts.get(hue) ?? 0) + shade.count);
  }
  const common = pixelCount(marks) / 50;
  return [...counts.values()].filter((count) => count > common).length;
}

function colourRule({ shades, white }: Raster, background: Shade): CrackRule {
  // No colour is asked to stand out by more than this, so that a pale one counts beside a bold one.
  const boldest = shades.reduce((most, shade) => Math.max(most, colourDistance(shade, background)), 0);
  const contrast = shades.length <= MAX_LABELS ? Math.min(boldest, 2 * TINT * white) : boldest;
  const others = shades.filter((shade) => shade !== background);
  const colours = shades.length <= MAX_LABELS ? others.map((shade) => colourText(shade, white)).join(", ") : "";
  return {
    text: `cracks in any colour on ${colourText(background, white)}${colours && ` (${colours}; --cracks-are picks one)`}`,
    strength: (shade) => Math.min(1, colourDistance(shade, background) / contrast),
    scale: "the boldest contrast, which is no probability",
  };
}

function greyRule({ shades, white }: Raster, background: Shade): CrackRule {
  const level = greyOf(background) / white;
  const pull = shades.reduce((sum, shade) => sum + shade.count * (greyOf(shade) / white - level) ** 3, 0);
  const isExtreme = Math.min(level, 1 - level) <= NEAR_EXTREME;
  const isLight = isExtreme ? level < 0.5 : pull > 0;
  // On black or white the scale is absolute, as a probability's is. On grey it runs from the background outward.
  const [from, to] = [isExtreme ? Number(!isLight) : level, Number(isLight)];
  return {
    text: isLight ? "light cracks on a dark deck" : "dark cracks on a light deck",
    strength: (shade) => Math.max(0, (greyOf(shade) / white - from) / (to - from)),
    scale: white === 1 || white === 255 ? undefined : `a scale taken as 0 to ${white}`,
  };
}
