import { add, rotate, type Point } from "../../src/geometry/point.js";
import { polylineLength, type Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import type { Site } from "../../src/model/site.js";
import { rectangularSite } from "../support/sites.js";
import type { NamedMap } from "./benchmark.js";

export const DISTRIBUTIONS = ["uniform", "gaussian"] as const;
export const DENSITIES = [35, 45, 50, 65, 80, 90, 95, 100];

export interface MapRecipe {
  readonly distribution: (typeof DISTRIBUTIONS)[number];
  /** The paper's category, from 35 to 100. */
  readonly density: number;
  readonly seed: number;
  /** The area as a multiple of the paper's deck. Default 1. */
  readonly scale?: number;
}

/** The paper's deck, in metres. */
const [WIDTH, HEIGHT] = [30.5, 29];
const STEP = 0.15;

/** Wandering, sometimes forked cracks on the paper's deck: 20 m of them at density 35, and 100 m at density 100. */
export function generateMap({ distribution, density, seed, scale = 1 }: MapRecipe): Site {
  const random = new Random(seed, density, DISTRIBUTIONS.indexOf(distribution));
  const [width, height] = [WIDTH * Math.sqrt(scale), HEIGHT * Math.sqrt(scale)];
  const isOnDeck = ({ x, y }: Point): boolean => x > 0 && x < width && y > 0 && y < height;
  const share = (): number => (distribution === "uniform" ? random.next() : 0.5 + 0.17 * random.gaussian());

  const cracks: Polyline[] = [];
  let left = scale * (20 + (80 * (density - 35)) / 65);
  const grow = (start: Point, length: number): Polyline => {
    const crack = [start];
    let course = random.between(0, 2 * Math.PI);
    for (let drawn = 0; drawn < Math.min(length, left); drawn += STEP) {
      course += 0.07 * random.gaussian();
      const next = add(crack[crack.length - 1], rotate({ x: STEP, y: 0 }, course + 0.35 * random.gaussian()));
      if (!isOnDeck(next)) break;
      crack.push(next);
    }
    if (crack.length > 1) cracks.push(crack);
    left -= polylineLength(crack);
    return crack;
  };
  while (left > 1) {
    const start = { x: width * share(), y: height * share() };
    if (!isOnDeck(start)) continue;
    const trunk = grow(start, random.between(4, 14));
    if (random.next() < 0.4 && left > 1) grow(trunk[random.below(trunk.length)], random.between(2, 5));
  }
  return rectangularSite(width, height, cracks);
}

/** `count` maps for each distribution and density, named as "U65-1". */
export const generatedMaps = (count: number): NamedMap[] =>
  DISTRIBUTIONS.flatMap((distribution) =>
    DENSITIES.flatMap((density) =>
      Array.from({ length: count }, (_, index) => ({
        name: `${distribution[0].toUpperCase()}${density}-${index + 1}`,
        site: generateMap({ distribution, density, seed: index + 1 }),
      })),
    ),
  );

/** The maps of the paper's table where the folder has them; otherwise its first few. */
export function headlineMaps(maps: readonly NamedMap[], categories = ["U65", "U100", "G65", "G100"]): NamedMap[] {
  const found = categories.flatMap((category) => maps.find(({ name }) => name.split("-")[0] === category) ?? []);
  return found.length > 0 ? found : maps.slice(0, categories.length);
}
