import type { Bounds, Point } from "../../geometry/point.js";
import type { RegionIndex } from "../../geometry/regionIndex.js";
import { COLOURS } from "../../report/svg/palette.js";
import type { Marker, MarkerMaker } from "./marker.js";

/** Of a character of RViz's font, as a share of its height. */
const CHARACTER_WIDTH = 0.47;
/** In metres: above the robots. */
const TEXT_Z = 0.4;

export interface Caption {
  readonly ns: string;
  readonly id?: number;
  readonly lines: readonly string[];
  /** Of one line, in metres. */
  readonly height: number;
  readonly isAlarm: boolean;
}

/** Places the texts of one picture. RViz gives text no backing, so each needs a free place and a colour to suit it. */
export class Lettering {
  private readonly taken: Bounds[] = [];

  constructor(
    private readonly maker: MarkerMaker,
    private readonly ground: RegionIndex,
  ) {}

  keepClear(at: Point, radius: number): void {
    this.taken.push(boxRound(at, { x: radius, y: radius }));
  }

  /** `placesFor` takes half the text's size, and gives places for its middle, the best first. */
  write({ ns, id, lines, height, isAlarm }: Caption, placesFor: (half: Point) => Point[]): Marker {
    const longest = Math.max(...lines.map(({ length }) => length));
    const half = { x: (CHARACTER_WIDTH * height * longest) / 2, y: (height * lines.length) / 2 };
    const places = placesFor(half);
    const free = places.filter((place) => !this.taken.some((other) => overlap(other, boxRound(place, half))));
    const at = free.find((place) => this.hasOneBackdrop(boxRound(place, half))) ?? free.at(0) ?? places[0];
    this.taken.push(boxRound(at, half));
    const [plain, alarm] = this.ground.contains(at) ? [COLOURS.ink, COLOURS.fault] : [COLOURS.paper, COLOURS.hold];
    return this.maker.label({ ns, id, colour: isAlarm ? alarm : plain, z: TEXT_Z }, at, lines.join("\n"), height);
  }

  /** Whether the box lies wholly on the pale ground, or wholly off it, as far as nine of its points tell. */
  private hasOneBackdrop({ minX, minY, maxX, maxY }: Bounds): boolean {
    const across = (low: number, high: number) => [low, (low + high) / 2, high];
    const backdrops = across(minX, maxX).flatMap((x) => across(minY, maxY).map((y) => this.ground.contains({ x, y })));
    return new Set(backdrops).size === 1;
  }
}

const boxRound = ({ x, y }: Point, half: Point): Bounds => ({
  minX: x - half.x,
  minY: y - half.y,
  maxX: x + half.x,
  maxY: y + half.y,
});

const overlap = (a: Bounds, b: Bounds): boolean =>
  a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY;
