import { distance } from "../../geometry/point.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { InputError } from "../../model/inputError.js";
import type { Site } from "../../model/site.js";
import { fleetOf, startsOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";

const ROUNDING = 0.001;

/** Refuses start poses at which a robot would already break a promise. */
export function checkStartPoses(site: Site, settings: Settings): void {
  const starts = startsOf(settings);
  if (!starts) return;
  const fleet = fleetOf(settings);
  const ground = new RegionIndex(site.ground);
  const { bodyRadius } = settings;
  starts.forEach((start, index) => {
    const robot = `start_poses (--start) puts ${fleet[index].name} at (${start.x}, ${start.y})`;
    if (!ground.contains(start)) {
      throw new InputError(
        `${robot}, which is off the deck or in an obstacle. Give its place in metres, in the map frame.`,
      );
    }
    if (distance(start, ground.nearestBoundaryPoint(start)) < bodyRadius - ROUNDING) {
      throw new InputError(
        `${robot}, where its body is over an edge. Stand it at least ${bodyRadius} m from edges and obstacles.`,
      );
    }
    const other = starts.slice(0, index).findIndex((place) => distance(place, start) < 2 * bodyRadius - ROUNDING);
    if (other >= 0) {
      throw new InputError(
        `${robot}, where it touches ${fleet[other].name}. Stand them at least ${2 * bodyRadius} m apart.`,
      );
    }
  });
}
