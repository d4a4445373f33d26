import type { Bounds, Point } from "../../geometry/point.js";
import { cloudPoint, cloudSize, type PointCloud } from "../../geometry/pointCloud.js";
import type { Polyline } from "../../geometry/polyline.js";
import { ringsOf, type Region } from "../../geometry/region.js";
import { rounded } from "./markup.js";

/** A rectangle of the page, in pixels, with y down. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The largest of 1, 2, 5, 10, 20, … (or 0.1, 0.2, …) that is no more than `value`. */
export function niceStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((step) => step * power <= value) ?? 1);
}

/** Fits map bounds into the middle of a box, north up. Page coordinates stay small, however large the map's are. */
export class Viewport {
  private readonly pixelsPerMetre: number;

  constructor(
    readonly bounds: Bounds,
    readonly box: Box,
  ) {
    const fit = Math.min(box.width / (bounds.maxX - bounds.minX), box.height / (bounds.maxY - bounds.minY));
    this.pixelsPerMetre = Number.isFinite(fit) ? fit : 1;
  }

  pixels(metres: number): number {
    return metres * this.pixelsPerMetre;
  }

  toPage({ x, y }: Point): Point {
    const { bounds, box } = this;
    return {
      x: box.left + box.width / 2 + this.pixels(x - (bounds.minX + bounds.maxX) / 2),
      y: box.top + box.height / 2 - this.pixels(y - (bounds.minY + bounds.maxY) / 2),
    };
  }

  /** Path data. A line of one point draws as a dot under round line ends. */
  linePath(line: Polyline): string {
    if (line.length === 0) return "";
    return `M${line.map((point) => this.pair(point)).join(" ")}${line.length === 1 ? "h0" : ""}`;
  }

  regionPath(region: Region): string {
    return ringsOf(region)
      .map((ring) => `${this.linePath(ring)}Z`)
      .join("");
  }

  /** Path data to stroke with round line ends. */
  dotsPath(cloud: PointCloud): string {
    let path = "";
    for (let index = 0; index < cloudSize(cloud); index++) path += `M${this.pair(cloudPoint(cloud, index))}h0`;
    return path;
  }

  private pair(point: Point): string {
    const { x, y } = this.toPage(point);
    return `${rounded(x, 1)} ${rounded(y, 1)}`;
  }
}
