import { boundsOf, type Point } from "../../geometry/point.js";
import { lengthOfAll } from "../../geometry/polyline.js";
import { regionArea } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { distanceToSegment } from "../../geometry/segment.js";
import { CRACK_SAMPLE_SPACING, type Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { Left } from "../status.js";
import type { SealingRecord } from "./sealingRecord.js";

/** In sensor radii. */
const CELL_SIZE = 0.25;
/** More rows of cells than any deck has. */
const ROWS = 2 ** 20;

/** The metres of crack that one of a site's points stands for. A mask has many points across a crack. */
export const metresPerPoint = ({ crackLines = [], crackPoints }: Site): number =>
  lengthOfAll(crackLines) / (crackPoints.length / 2) || CRACK_SAMPLE_SPACING;

/** Counts the work that is done: ground sensed, in coarse cells, and crack sealed. Each weighs as long as it takes. */
export class WorkDone {
  private readonly sensed = new Set<number>();
  private measures: { site: Site; ground: RegionIndex; groundM2: number; perPoint: number } | undefined;
  private readonly cell: number;

  constructor(
    private readonly sealing: SealingRecord,
    private readonly settings: Settings,
  ) {
    this.cell = CELL_SIZE * settings.sensorRadius;
  }

  sense(from: Point, to: Point): void {
    const [{ cell, sensed }, { sensorRadius }] = [this, this.settings];
    const { minX, minY, maxX, maxY } = boundsOf([from, to]);
    for (let column = Math.floor((minX - sensorRadius) / cell); column * cell <= maxX + sensorRadius; column++) {
      for (let row = Math.floor((minY - sensorRadius) / cell); row * cell <= maxY + sensorRadius; row++) {
        const [key, centre] = [column * ROWS + row, { x: (column + 0.5) * cell, y: (row + 0.5) * cell }];
        if (sensed.has(key) || distanceToSegment(centre, from, to) > sensorRadius) continue;
        if (this.measured.ground.contains(centre)) sensed.add(key);
      }
    }
  }

  /** From 0 to 1. What is `left` is no part of the work. */
  share(left: readonly Left[]): number {
    const leftOf = (key: "crackM" | "groundM2") => left.reduce((sum, each) => sum + each[key], 0);
    const { groundM2, perPoint } = this.measured;
    const { cracks, seen, sealedKnots } = this.sealing;
    const { job, sensorRadius, exploreSpeed, fillSpeed, sealSpeed } = this.settings;
    const perM2 = job === "fill" ? 0 : 1 / (2 * sensorRadius * exploreSpeed);
    const perM = job === "sense" ? 0 : 1 / Math.min(fillSpeed, sealSpeed || Infinity);
    const ground = Math.max(0, groundM2 - leftOf("groundM2"));
    const crack = Math.max(0, (cracks.size + seen.knots.length) * perPoint - leftOf("crackM"));
    const sensed = Math.min(ground, this.sensed.size * this.cell ** 2);
    const sealed = Math.min(crack, (cracks.filledCount + sealedKnots) * perPoint);
    return (perM2 * sensed + perM * sealed) / (perM2 * ground + perM * crack) || 0;
  }

  /** The metres of crack that are still to seal. A crack that is both surveyed and seen counts once. */
  openMetres(left: readonly Left[]): number {
    const { cracks, seen, sealedKnots } = this.sealing;
    const points = Math.max(cracks.size - cracks.filledCount, seen.knots.length - sealedKnots);
    const metres = left.reduce((rest, { crackM }) => rest - crackM, points * this.measured.perPoint);
    return this.settings.job === "sense" ? 0 : Math.max(0, metres);
  }

  private get measured() {
    const { site } = this.sealing.cracks;
    if (this.measures?.site !== site) {
      const { ground } = site;
      this.measures = {
        site,
        ground: new RegionIndex(ground),
        groundM2: regionArea(ground),
        perPoint: metresPerPoint(site),
      };
    }
    return this.measures;
  }
}
