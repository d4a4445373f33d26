import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { difference, offsetRegion, union } from "../../src/geometry/clipping.js";
import { add, ORIGIN, rotate, type Point } from "../../src/geometry/point.js";
import { cloudPoints, toCloud } from "../../src/geometry/pointCloud.js";
import { samplePolyline, type Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { mapRegion, polygonOf, type Region, type Ring } from "../../src/geometry/region.js";
import { CRACK_SAMPLE_SPACING, type Site } from "../../src/model/site.js";

const FIXTURE_FOLDER = fileURLToPath(new URL("../fixtures/sites/", import.meta.url));

export const FIXTURE_SITES = readdirSync(FIXTURE_FOLDER)
  .filter((file) => file.endsWith(".geojson"))
  .map((file) => file.replace(".geojson", ""));

export const fixtureSitePath = (name: string): string => `${FIXTURE_FOLDER}${name}.geojson`;

/** Points from x0, y0, x1, y1, … */
export const line = (...numbers: number[]): Point[] =>
  numbers.filter((_, index) => index % 2 === 0).map((x, index) => ({ x, y: numbers[2 * index + 1] }));

export const box = (minX: number, minY: number, maxX: number, maxY: number): Ring =>
  line(minX, minY, maxX, minY, maxX, maxY, minX, maxY);

export interface SiteParts {
  readonly decks: readonly Ring[];
  readonly obstacles?: readonly Ring[];
  readonly cracks?: readonly Polyline[];
}

const merged = (rings: readonly Ring[]): Region => union(rings.map((ring) => polygonOf(ring)));

export const siteOf = ({ decks, obstacles = [], cracks = [] }: SiteParts): Site => ({
  ground: difference(merged(decks), merged(obstacles)),
  obstacles: merged(obstacles),
  crackPoints: toCloud(cracks.flatMap((crack) => samplePolyline(crack, CRACK_SAMPLE_SPACING))),
  crackLines: cracks,
});

export const rectangularSite = (width: number, height: number, cracks: readonly Polyline[] = []): Site =>
  siteOf({ decks: [box(0, 0, width, height)], cracks });

/** The same site turned, mirrored or shifted. */
export const moveSite = (site: Site, move: (point: Point) => Point): Site => ({
  ground: mapRegion(site.ground, move),
  obstacles: mapRegion(site.obstacles, move),
  crackPoints: toCloud([...cloudPoints(site.crackPoints)].map(move)),
  crackLines: site.crackLines?.map((crack) => crack.map(move)),
});

export interface RandomSiteOptions {
  /** About how far across the deck is, in metres. Default 16. */
  readonly size?: number;
  /** Default: up to three. */
  readonly holes?: number;
  /** Default: up to six. */
  readonly cracks?: number;
}

/** A concave deck with obstacles and wandering cracks. A robot of the default size can reach all of it from anywhere. */
export const randomSite = (seed: number, options: RandomSiteOptions = {}): Site =>
  siteOf(randomSiteParts(seed, options));

export function randomSiteParts(seed: number, { size = 16, holes, cracks }: RandomSiteOptions = {}): SiteParts {
  const random = new Random(seed);
  const anywhere = (): Point => ({ x: size * random.between(0.1, 0.9), y: size * random.between(0.1, 0.9) });
  for (;;) {
    const parts = {
      decks: [blob(random, { x: size / 2, y: size / 2 }, size * 0.62, 5 + random.below(8))],
      obstacles: Array.from({ length: holes ?? random.below(4) }, () =>
        blob(random, anywhere(), random.between(0.2, size / 7), 3 + random.below(4)),
      ),
      cracks: Array.from({ length: cracks ?? random.below(7) }, () =>
        wander(random, anywhere(), random.between(0.1, size / 2)),
      ),
    };
    const { ground } = siteOf(parts);
    if ([0.5, 0.56].every((body) => offsetRegion(ground, -body).length === 1)) return parts;
  }
}

/** Star-shaped about its centre, so it never crosses itself. */
const blob = (random: Random, centre: Point, radius: number, corners: number): Ring =>
  Array.from({ length: corners }, (_, corner) => {
    const angle = ((corner + random.between(0, 0.45)) * 2 * Math.PI) / corners;
    return add(centre, rotate({ x: radius * random.between(0.5, 1), y: 0 }, angle));
  });

function wander(random: Random, start: Point, length: number): Polyline {
  const step = { x: 0.2, y: 0 };
  const points = [start];
  let heading = random.between(0, 2 * Math.PI);
  for (let drawn = 0; drawn < length; drawn += step.x) {
    heading += 0.3 * random.gaussian();
    points.push(add(points[points.length - 1], rotate(step, heading)));
  }
  return points;
}

/** What a drone delivers that misses none, every second or all of a site's cracks, and places the rest a little off. */
export function flownOver({ ground, obstacles, crackLines: lines = [] }: Site, missed: number, offset = ORIGIN): Site {
  const crackLines = lines
    .filter((_, at) => at % 2 >= 2 * missed)
    .map((crack) => crack.map((point) => add(point, offset)));
  const crackPoints = toCloud(crackLines.flatMap((crack) => samplePolyline(crack, CRACK_SAMPLE_SPACING)));
  return { ground, obstacles, crackLines, crackPoints };
}
