import { add, rotate, type Point } from "../../src/geometry/point.js";
import { Random } from "../../src/geometry/random.js";
import type { Ring } from "../../src/geometry/region.js";
import { box, line, type SiteParts } from "./sites.js";

const [WIDTH, HEIGHT] = [16, 12];

type Clutter = (random: Random) => Ring[];

const anywhere = (random: Random): Point => ({ x: random.between(1, WIDTH - 1), y: random.between(1, HEIGHT - 1) });

/** Obstacles that leave gaps about as wide as a robot, and pockets behind them. */
export const CLUTTER = {
  posts: (random) =>
    Array.from({ length: 20 }, () => {
      const { x, y } = anywhere(random);
      return box(x, y, x + random.between(0.1, 0.5), y + random.between(0.1, 0.9));
    }),
  racks(random) {
    const racks: Ring[] = [];
    for (let x = random.between(1.2, 2.5); x < WIDTH - 2.5; x += 0.8 + random.between(0.9, 2)) {
      racks.push(box(x, random.between(0, 2), x + 0.8, 5), box(x, random.between(6.3, 7.5), x + 0.8, HEIGHT - 1.4));
    }
    return racks;
  },
  wedges: (random) =>
    [2, 9].map((x) => {
      const [corner, angle] = [{ x, y: random.between(0.3, 0.9) }, random.between(0.04, 0.25)];
      return box(0, 0, random.between(3, 5), random.between(1, 7)).map((point) => add(corner, rotate(point, angle)));
    }),
  closets: (random) =>
    [1.5, 6, 10.5].flatMap((x) => {
      const [right, top, door] = [x + random.between(1.5, 2.8), random.between(1.5, 2.8), random.between(0.6, 1.3)];
      return [box(x - 0.1, 0, x, top), box(right, 0, right + 0.1, top), box(x + door, top, right + 0.1, top + 0.1)];
    }),
} satisfies Record<string, Clutter>;

/** A hall with clutter of one kind, and cracks that take no heed of it. */
export function clutteredSiteParts(kind: keyof typeof CLUTTER, seed: number): SiteParts {
  const random = new Random(seed, 2);
  const obstacles = CLUTTER[kind](random);
  const cracks = Array.from({ length: 4 }, () => {
    const start = anywhere(random);
    return line(start.x, start.y, start.x + random.between(-3, 3), start.y + random.between(-3, 3));
  });
  return { decks: [box(0, 0, WIDTH, HEIGHT)], obstacles, cracks };
}
