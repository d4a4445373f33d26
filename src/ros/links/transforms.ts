import { mathjs } from "../../geometry/mathjs.js";
import type { Quaternion, Transform, Vector3 } from "../client/messages.js";

/** A rigid motion as a homogeneous 4 × 4 matrix. */
export type Matrix = number[][];

export const dotOf = (a: Quaternion, b: Quaternion): number => a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;

/** Dividing by the squared length keeps a rounded quaternion from scaling map coordinates. All zeros is no rotation. */
export function matrixOf({ translation, rotation }: Transform): Matrix {
  const { x, y, z, w } = rotation;
  const twice = 2 / (dotOf(rotation, rotation) || 1);
  return [
    [1 - twice * (y * y + z * z), twice * (x * y - z * w), twice * (x * z + y * w), translation.x],
    [twice * (x * y + z * w), 1 - twice * (x * x + z * z), twice * (y * z - x * w), translation.y],
    [twice * (x * z - y * w), twice * (y * z + x * w), 1 - twice * (x * x + y * y), translation.z],
    [0, 0, 0, 1],
  ];
}

/** `inner` first, then `outer`. */
export const compose = (outer: Matrix, inner: Matrix): Matrix => mathjs().multiply(outer, inner);

export const invert = (matrix: Matrix): Matrix => mathjs().inv(matrix);

/** As seen from above. */
export const planarOf = ([first, second]: Matrix) => ({
  x: first[3],
  y: second[3],
  yaw: Math.atan2(second[0], first[0]),
});

/** Where a point is taken to, as seen from above. */
export const placed = ([first, second]: Matrix, { x, y, z }: Vector3) => ({
  x: first[0] * x + first[1] * y + first[2] * z + first[3],
  y: second[0] * x + second[1] * y + second[2] * z + second[3],
});

export const quaternionOf = (yaw: number): Quaternion => ({ x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) });

export const yawOf = (rotation: Quaternion): number =>
  planarOf(matrixOf({ translation: { x: 0, y: 0, z: 0 }, rotation })).yaw;

/** As tf2 does it: along a straight line, and turning evenly the shorter way round. */
export function interpolate(from: Transform, to: Transform, share: number): Transform {
  const [a, b] = [from.rotation, to.rotation];
  const angle = Math.acos(Math.min(1, Math.abs(dotOf(a, b)) / Math.sqrt(dotOf(a, a) * dotOf(b, b))));
  const weightOf = (part: number) => (angle > 1e-6 ? Math.sin(part * angle) / Math.sin(angle) : part);
  const [ofFirst, ofSecond] = [weightOf(1 - share), (dotOf(a, b) < 0 ? -1 : 1) * weightOf(share)];
  const turned = (axis: keyof Quaternion) => ofFirst * a[axis] + ofSecond * b[axis];
  const moved = (axis: "x" | "y" | "z") => from.translation[axis] * (1 - share) + to.translation[axis] * share;
  return {
    translation: { x: moved("x"), y: moved("y"), z: moved("z") },
    rotation: { x: turned("x"), y: turned("y"), z: turned("z"), w: turned("w") },
  };
}
