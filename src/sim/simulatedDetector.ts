import { beadLines } from "../geometry/beadLines.js";
import { CloudGrid } from "../geometry/cloudGrid.js";
import { add, rotate, scale, type Point } from "../geometry/point.js";
import { cloudPoint, toCloud } from "../geometry/pointCloud.js";
import { samplePolyline, type Polyline } from "../geometry/polyline.js";
import type { Random } from "../geometry/random.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";

const LOOKS_A_SECOND = 10;
/** In sensor radii: the shortest and the longest crack that is not there. */
const FALSE_LENGTHS = [0.05, 0.4] as const;
/** In metres. */
const FALSE_SPACING = 0.03;

/** The real cracks of a deck, as a camera would trace them. */
export class Truth {
  private readonly grid: CloudGrid;
  private readonly lineOf: readonly number[];

  constructor(
    { crackPoints, crackLines }: Site,
    private readonly settings: Settings,
  ) {
    const lines = beadLines(crackPoints, settings.beadWidth, { lines: crackLines });
    this.grid = new CloudGrid(toCloud(lines.flat()));
    this.lineOf = lines.flatMap((line, at) => line.map(() => at));
  }

  /** Cut off at the edge of the view. */
  inViewFrom(place: Point): Polyline[] {
    const found: number[] = [];
    this.grid.someNear(place, place, this.settings.sensorRadius, (index) => found.push(index) < 0);
    const lines: Point[][] = [];
    found.sort((a, b) => a - b);
    found.forEach((index, at) => {
      if (found[at - 1] !== index - 1 || this.lineOf[index - 1] !== this.lineOf[index]) lines.push([]);
      lines[lines.length - 1].push(cloudPoint(this.grid.cloud, index));
    });
    return lines;
  }
}

/** One robot's crack detector, with the noise, misses and false sightings of the settings. */
export class SimulatedDetector {
  private looks = -1;

  constructor(
    private readonly truth: Truth,
    private readonly settings: Settings,
    private readonly random: Random,
  ) {}

  /** The cracks about the robot's true place, if a look is due by `stamp`. */
  look(place: Point, stamp: number): Polyline[] | undefined {
    const { random, settings } = this;
    const due = Math.floor(stamp * LOOKS_A_SECOND + 1e-6);
    if (due === this.looks) return undefined;
    this.looks = due;
    const lines = this.truth.inViewFrom(place).filter(() => random.next() >= settings.missedShare);
    if (random.next() < settings.falseShare) lines.push(this.falseCrack(place));
    const noise = () => scale({ x: random.gaussian(), y: random.gaussian() }, settings.detectionNoise);
    return lines.map((line) => line.map((point) => add(point, noise())));
  }

  private falseCrack(place: Point): Polyline {
    const { random, settings } = this;
    const anyWay = (radii: number) =>
      rotate({ x: radii * settings.sensorRadius, y: 0 }, random.between(0, 2 * Math.PI));
    const start = add(place, anyWay((1 - FALSE_LENGTHS[1]) * Math.sqrt(random.next())));
    return samplePolyline([start, add(start, anyWay(random.between(...FALSE_LENGTHS)))], FALSE_SPACING);
  }
}
