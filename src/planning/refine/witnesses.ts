import { difference, intersection, offsetRegion } from "../../geometry/clipping.js";
import { least } from "../../geometry/least.js";
import { boundsOf, distance, type Point } from "../../geometry/point.js";
import { cloudPoint, groupByCell, toCloud } from "../../geometry/pointCloud.js";
import { samplePolyline } from "../../geometry/polyline.js";
import { ringsOf } from "../../geometry/region.js";
import type { Problem } from "../problem/problem.js";
import type { CrackCells } from "./crackCells.js";

/** A place that stands for the work around it, and that some leg must pass within `reach` of. */
export interface Witness extends Point {
  readonly reach: number;
}

/** Samples miss the tips of gaps, and closing those costs length. A sensor a little smaller charges for that. */
export const SAMPLED_REACH = 0.975;

/** In nozzle radii. A witness stands for the points around it, so a leg must come a little nearer to it. */
const CRACK = { spacing: 0.5, reach: 0.96 };
/** In sensor radii: ground that is thinner, or farther from the free space, is a recess. */
const RECESS = { spacing: 0.4, width: 0.3, depth: 0.8, tolerance: 0.01 };
/** Extra reach, in radii, for a witness that is barely in reach: its true window is too narrow to hit by chance. */
const ALLOWANCE = { crack: 0.15, recess: 0.05 };

export const crackWitnesses = ({ points, reach }: CrackCells, nozzleRadius: number): Witness[] =>
  groupByCell(points, CRACK.spacing * nozzleRadius).map((members) => {
    const { minX, minY, maxX, maxY } = boundsOf(members.map((index) => cloudPoint(points, index)));
    const most = members.reduce((most, index) => Math.max(most, reach[index]), 0);
    return {
      x: (minX + maxX) / 2,
      y: (minY + maxY) / 2,
      reach: most > nozzleRadius ? most + ALLOWANCE.crack * nozzleRadius : most * CRACK.reach,
    };
  });

/**
 * For ground that rows of samples would miss: the slivers that a replan is left with, and the depths of gaps, which can
 * be sensed from one spot only.
 */
export function recessWitnesses({ groundToSense, space, sensorRadius }: Problem): Witness[] {
  const tolerance = RECESS.tolerance * sensorRadius;
  const halfWidth = (RECESS.width * sensorRadius) / 2;
  const broad = offsetRegion(offsetRegion(groundToSense, -halfWidth, tolerance), 2 * halfWidth, tolerance);
  const plain = intersection(broad, offsetRegion(space.region, RECESS.depth * sensorRadius, tolerance));
  const places = ringsOf(difference(groundToSense, plain)).flatMap((ring) =>
    samplePolyline([...ring, ring[0]], RECESS.spacing * sensorRadius),
  );
  const gaps = places.map((place) => distance(place, space.nearest(place)));
  return groupByCell(toCloud(places), RECESS.spacing * sensorRadius).map((members) => {
    const deepest = least(members, (index) => -gaps[index]);
    const reach = Math.max(SAMPLED_REACH * sensorRadius, gaps[deepest] + ALLOWANCE.recess * sensorRadius);
    return { ...places[deepest], reach };
  });
}
