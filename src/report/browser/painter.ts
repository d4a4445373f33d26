import { boundsOf, type Bounds, type Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import { ringsOf, type Region } from "../../geometry/region.js";
import { FONT_FAMILY } from "../svg/markup.js";
import { COLOURS } from "../svg/palette.js";

/** What part of the deck the map shows. */
export interface View {
  readonly centre: Point;
  readonly pixelsPerMetre: number;
}

/**
 * One canvas of the map. Playing only adds to it what happened since the last frame, which keeps a large site smooth.
 * For that its strokes are opaque, and the canvas as a whole is translucent.
 */
export interface Layer {
  readonly id: string;
  /** The name on its switch; a layer without one is always shown. */
  readonly label?: string;
  readonly opacity?: number;
  /** Draws what does not change with time, on a blank canvas. */
  readonly begin?: (painter: Painter) => void;
  /** Adds what happens after `from` and up to `to`; `from` is −Infinity at first. */
  readonly advance?: (painter: Painter, from: number, to: number) => void;
}

/** Draws on a canvas in metres with y up, and skips what lies out of sight. */
export class Painter {
  /** The size of a CSS pixel, in metres. */
  readonly pixel: number;
  private readonly context: CanvasRenderingContext2D;
  private readonly visible: Bounds;

  /** Sizing the canvas wipes it. */
  constructor(canvas: HTMLCanvasElement, width: number, height: number, { centre, pixelsPerMetre }: View) {
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas");
    const scale = pixelsPerMetre * devicePixelRatio;
    context.setTransform(
      scale,
      0,
      0,
      -scale,
      canvas.width / 2 - centre.x * scale,
      canvas.height / 2 + centre.y * scale,
    );
    context.lineCap = context.lineJoin = "round";
    this.context = context;
    this.pixel = 1 / pixelsPerMetre;
    const [across, up] = [(width / 2) * this.pixel, (height / 2) * this.pixel];
    this.visible = { minX: centre.x - across, minY: centre.y - up, maxX: centre.x + across, maxY: centre.y + up };
  }

  clear(): void {
    const { minX, minY, maxX, maxY } = this.visible;
    this.context.clearRect(
      minX - this.pixel,
      minY - this.pixel,
      maxX - minX + 2 * this.pixel,
      maxY - minY + 2 * this.pixel,
    );
  }

  /** Nothing more is drawn outside the region. */
  clip(region: Region): void {
    this.context.clip(regionPath(region));
  }

  region(region: Region, fill: string, stroke: string, strokePixels: number): void {
    this.shape(regionPath(region), fill, stroke, strokePixels);
  }

  disc({ x, y }: Point, radius: number, fill: string, stroke = "transparent", strokePixels = 1): void {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    this.shape(path, fill, stroke, strokePixels);
  }

  /** `width` is in metres. */
  line(line: Polyline, colour: string, width: number): void {
    if (!this.sees(boundsOf(line), width)) return;
    const { context } = this;
    context.beginPath();
    // A line of no length is not drawn, and a robot that stands still senses too.
    context.moveTo(line[0].x + this.pixel / 100, line[0].y);
    for (const { x, y } of line) context.lineTo(x, y);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
  }

  dots(points: readonly Point[], colour: string, size: number): void {
    const { context } = this;
    // Squares are several times quicker, and look the same while they are small.
    const round = size > 3 * this.pixel;
    context.fillStyle = colour;
    // Seen from afar, many dots fall on one spot, and one of them is enough.
    const { minX, minY, maxX, maxY } = this.visible;
    const spot = round ? size / 3 : size / 2;
    const columns = Math.ceil((maxX - minX) / spot);
    const drawn = new Set<number>();
    for (const { x, y } of points) {
      if (x < minX - size || x > maxX + size || y < minY - size || y > maxY + size) continue;
      const key = Math.floor((x - minX) / spot) + 2 * columns * Math.floor((y - minY) / spot);
      if (drawn.has(key)) continue;
      drawn.add(key);
      if (round) {
        context.beginPath();
        context.arc(x, y, size / 2, 0, 2 * Math.PI);
        context.fill();
      } else context.fillRect(x - size / 2, y - size / 2, size, size);
    }
  }

  label(content: string, at: Point, colour: string): void {
    const { context } = this;
    context.save();
    context.transform(this.pixel, 0, 0, -this.pixel, at.x, at.y);
    context.font = `700 11px ${FONT_FAMILY}`;
    context.textAlign = "center";
    context.fillStyle = colour;
    context.fillText(content, 0, 4);
    context.restore();
  }

  /** A letter in a ring, of one size at any zoom. */
  badge(content: string, at: Point, colour: string): void {
    this.disc(at, 9 * this.pixel, COLOURS.paper, colour, 2);
    this.label(content, at, colour);
  }

  private shape(path: Path2D, fill: string, stroke: string, strokePixels: number): void {
    const { context } = this;
    context.fillStyle = fill;
    context.fill(path);
    context.strokeStyle = stroke;
    context.lineWidth = strokePixels * this.pixel;
    context.stroke(path);
  }

  private sees({ minX, minY, maxX, maxY }: Bounds, margin: number): boolean {
    const { visible } = this;
    return (
      maxX + margin > visible.minX &&
      minX - margin < visible.maxX &&
      maxY + margin > visible.minY &&
      minY - margin < visible.maxY
    );
  }
}

function regionPath(region: Region): Path2D {
  const path = new Path2D();
  for (const ring of ringsOf(region)) {
    path.moveTo(ring[0].x, ring[0].y);
    for (const { x, y } of ring) path.lineTo(x, y);
    path.closePath();
  }
  return path;
}
