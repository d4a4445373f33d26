import { add, cross, dot, magnitude, ORIGIN, rotate, scale, subtract, type Point } from "./point.js";
import type { PointCloud } from "./pointCloud.js";

/** A turn about the origin, and then a shift. */
export interface RigidMotion extends Point {
  readonly yaw: number;
}

export const STILL: RigidMotion = { x: 0, y: 0, yaw: 0 };

export const moved = (point: Point, motion: RigidMotion): Point => add(rotate(point, motion.yaw), motion);

export const movedBack = (point: Point, motion: RigidMotion): Point => rotate(subtract(point, motion), -motion.yaw);

export const centroidOf = (points: readonly Point[]): Point => scale(points.reduce(add, ORIGIN), 1 / points.length);

/** The motion that takes each point nearest to its partner, by least squares; and the scale that would fit best too. */
export function fitMotion(from: readonly Point[], to: readonly Point[]): RigidMotion & { readonly scale: number } {
  const [fromCentre, toCentre] = [centroidOf(from), centroidOf(to)];
  let [along, across, spread] = [0, 0, 0];
  from.forEach((point, at) => {
    const [a, b] = [subtract(point, fromCentre), subtract(to[at], toCentre)];
    [along, across, spread] = [along + dot(a, b), across + cross(a, b), spread + dot(a, a)];
  });
  const yaw = Math.atan2(across, along);
  return { ...subtract(toCentre, rotate(fromCentre, yaw)), yaw, scale: magnitude({ x: along, y: across }) / spread };
}

export function movedCloud(cloud: PointCloud, { x, y, yaw }: RigidMotion): PointCloud {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return cloud.map((own, at) => (at % 2 ? y + sin * cloud[at - 1] + cos * own : x + cos * own - sin * cloud[at + 1]));
}
