import type { Point } from "../geometry/point.js";

/** A camera's calibration, as sensor_msgs/CameraInfo has it. */
export interface Calibration {
  readonly width: number;
  readonly height: number;
  readonly distortion_model: string;
  readonly d: ArrayLike<number>;
  readonly k: ArrayLike<number>;
  readonly roi: {
    readonly x_offset: number;
    readonly y_offset: number;
    readonly width: number;
    readonly height: number;
  };
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

type Distortion = (ray: Point, d: readonly number[]) => Point;

const radialAndTangential: Distortion = (
  { x, y },
  [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0],
) => {
  const r2 = x * x + y * y;
  const radial = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
  return {
    x: x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
    y: y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y,
  };
};

const fisheye: Distortion = ({ x, y }, [k1 = 0, k2 = 0, k3 = 0, k4 = 0]) => {
  const radius = Math.sqrt(x * x + y * y);
  const angle = Math.atan(radius);
  const a2 = angle * angle;
  const stretch = radius > 0 ? (angle * (1 + a2 * (k1 + a2 * (k2 + a2 * (k3 + a2 * k4))))) / radius : 1;
  return { x: x * stretch, y: y * stretch };
};

const MODELS = new Map([
  ["plumb_bob", radialAndTangential],
  ["rational_polynomial", radialAndTangential],
  ["equidistant", fisheye],
]);

/** Newton's method: its most steps, the step of its differences, and the error that it may leave, in focal lengths. */
const [MOST_STEPS, DELTA, TOLERANCE] = [20, 1e-6, 1e-6];

/** Tells where each pixel of a mask looks. */
export class Lens {
  /** The x and y of each corner's ray; Infinity until it is first asked for. */
  private readonly rays: Float32Array;
  private readonly d: readonly number[];

  /** Returns the reason, if the calibration cannot be used. */
  static of(calibration: Calibration, mask: Size): Lens | string {
    const { k, d, width, height, distortion_model: model } = calibration;
    if (!(k[0] > 0 && k[4] > 0 && width > 0 && height > 0)) return "camera_info says that the camera is not calibrated";
    const isUndistorted = Array.from(d).every((coefficient) => coefficient === 0);
    const distort = MODELS.get(model) ?? (isUndistorted ? radialAndTangential : undefined);
    if (distort) return new Lens(calibration, mask, distort);
    return `camera_info has the distortion model "${model}", but must have one of ${[...MODELS.keys()].join(", ")}`;
  }

  private constructor(
    private readonly calibration: Calibration,
    private readonly mask: Size,
    private readonly distort: Distortion,
  ) {
    this.rays = new Float32Array(2 * (mask.width + 1) * (mask.height + 1)).fill(Infinity);
    this.d = Array.from(calibration.d);
  }

  /** The ray through a pixel's top left corner, where it has a z of 1 in the optical frame. NaN beyond the lens's model. */
  rayAt(column: number, row: number): Point {
    const at = 2 * (row * (this.mask.width + 1) + column);
    if (this.rays[at] === Infinity) {
      const { x, y } = this.undistorted(this.onSensor(column, row));
      this.rays.set([x, y], at);
    }
    return { x: this.rays[at], y: this.rays[at + 1] };
  }

  /** A mask shows the whole region of interest, however it was binned or resized. Pixels' centres have whole numbers. */
  private onSensor(column: number, row: number): Point {
    const { k, roi, width, height } = this.calibration;
    const u = roi.x_offset + (column * (roi.width || width)) / this.mask.width - 0.5;
    const v = roi.y_offset + (row * (roi.height || height)) / this.mask.height - 0.5;
    const y = (v - k[5]) / k[4];
    return { x: (u - k[2] - k[1] * y) / k[0], y };
  }

  private undistorted(seen: Point): Point {
    let { x, y } = seen;
    for (let step = 0; step < MOST_STEPS; step++) {
      const here = this.distort({ x, y }, this.d);
      const [right, down] = [this.distort({ x: x + DELTA, y }, this.d), this.distort({ x, y: y + DELTA }, this.d)];
      const [a, b, c, d] = [right.x - here.x, down.x - here.x, right.y - here.y, down.y - here.y];
      const determinant = (a * d - b * c) / DELTA;
      // Past where the model folds back on itself, a ray would be false.
      if (!(determinant > 0 && a + d > 0)) break;
      const [errorX, errorY] = [seen.x - here.x, seen.y - here.y];
      if (Math.abs(errorX) + Math.abs(errorY) < TOLERANCE) return { x, y };
      x += (d * errorX - b * errorY) / determinant;
      y += (a * errorY - c * errorX) / determinant;
    }
    return { x: NaN, y: NaN };
  }
}
