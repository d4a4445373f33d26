import type { Point } from "../geometry/point.js";
import { cloudPoints } from "../geometry/pointCloud.js";
import type { Settings } from "./schema.js";

export interface Robot {
  readonly name: string;
  readonly exploreSpeed: number;
  readonly fillSpeed: number;
}

/** The robots that the settings describe, in the fleet's order. */
export function fleetOf(settings: Settings): Robot[] {
  const names = settings.robotNames.length
    ? settings.robotNames
    : Array.from({ length: settings.robots }, (_, index) => `robot_${index + 1}`);
  return names.map((name, index) => ({
    name,
    exploreSpeed: settings.exploreSpeeds.at(index) ?? settings.exploreSpeed,
    fillSpeed: settings.fillSpeeds.at(index) ?? settings.fillSpeed,
  }));
}

/** Where the robots stand, in the fleet's order, if the settings say. */
export const startsOf = ({ startPoses }: Settings): Point[] | undefined =>
  startPoses.length ? [...cloudPoints(Float64Array.from(startPoses))] : undefined;

export const depotOf = ({ depot }: Settings): Point | undefined =>
  depot.length ? { x: depot[0], y: depot[1] } : undefined;
