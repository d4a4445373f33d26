import type { Point } from "../geometry/point.js";
import type { Settings } from "../settings/schema.js";
import { gantryModel } from "./gantryModel.js";
import { idealRobot } from "./idealRobot.js";
import { mecanumBase } from "./mecanumBase.js";
import type { Release } from "./releases.js";
import { block, poseAt, system, value } from "./sdf.js";

export interface SpawnedRobot {
  readonly name: string;
  readonly colour: string;
  /** In Gazebo's world. */
  readonly at: Point;
}

/** Fortress has no mecanum drive, so its robots are ideal. */
export const isWheeled = (release: Release, { gazeboRobot }: Settings): boolean =>
  gazeboRobot !== "ideal" && release !== "fortress";

/** Odometry is the true pose, given in `worldFrame`. */
export function robotModel(
  { name, colour, at }: SpawnedRobot,
  worldFrame: string,
  release: Release,
  settings: Settings,
): string {
  const parts = isWheeled(release, settings)
    ? [...mecanumBase(name, colour, release, settings), ...gantryModel(name, release, settings)]
    : idealRobot(colour, release, settings);
  const odometry = system(
    release,
    "OdometryPublisher",
    value("odom_frame", worldFrame),
    value("robot_base_frame", `${name}/base_link`),
    value("odom_publish_frequency", settings.controlRate),
  );
  return block("model", { name }, poseAt(at.x, at.y, 0), ...parts, odometry);
}
