import { greatestShare } from "../../geometry/bisect.js";
import { intersection } from "../../geometry/clipping.js";
import { rotate } from "../../geometry/point.js";
import { filterCloud } from "../../geometry/pointCloud.js";
import { mapRegion, rectangle, regionArea, type Region } from "../../geometry/region.js";
import { boundsAlong, deckSweepAngle } from "../graph/districts.js";
import type { Problem } from "../problem/problem.js";

/** Splits the deck across its longer side into a strip of equal area for each robot, as a problem of its own. */
export function stripsOf(problem: Problem): Problem[] {
  const { space, groundToSense, crackPoints, crackReach, sensorRadius, clearance } = problem;
  const angle = deckSweepAngle(problem) + Math.PI / 2;
  const deck = groundToSense.length > 0 ? groundToSense : space.region;
  const { minX, maxX, minY, maxY } = boundsAlong(
    deck.flatMap(({ outer }) => outer),
    angle,
  );
  const within = (region: Region, from: number, to: number): Region => {
    const box = { minX: Math.max(from, minX - 1), maxX: Math.min(to, maxX + 1), minY: minY - 1, maxY: maxY + 1 };
    return intersection(
      region,
      mapRegion(rectangle(box), (point) => rotate(point, angle)),
    );
  };

  // A strip narrower than a robot would put two of them in contact from the start.
  const robots = problem.robots.slice(
    0,
    Math.max(1, Math.floor((maxX - minX) / Math.max(2 * clearance, sensorRadius))),
  );
  const borders = robots.slice(1).map((_, border) => {
    const area = (regionArea(deck) * (border + 1)) / robots.length;
    const isShort = (share: number) => regionArea(within(deck, -Infinity, minX + share * (maxX - minX))) <= area;
    return minX + greatestShare(isShort, 12) * (maxX - minX);
  });
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return robots.map((robot, strip) => {
    const [from, to] = [borders[strip - 1] ?? -Infinity, borders[strip] ?? Infinity];
    const holds = (point: number): boolean => {
      const along = crackPoints[2 * point] * cos + crackPoints[2 * point + 1] * sin;
      return along >= from && along < to;
    };
    return {
      ...problem,
      robots: [robot],
      groundToSense: within(groundToSense, from, to),
      crackPoints: filterCloud(crackPoints, (_x, _y, point) => holds(point)),
      crackReach: crackReach.filter((_, point) => holds(point)),
    };
  });
}
