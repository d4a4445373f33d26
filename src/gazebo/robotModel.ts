import type { Point } from "../geometry/point.js";
import { COLOURS } from "../report/svg/palette.js";
import type { Settings } from "../settings/schema.js";
import type { Release } from "./releases.js";
import { block, geometry, material, system, value } from "./sdf.js";

const MASS_KG = 60;
const WHEELS = 4;

export interface SpawnedRobot {
  readonly name: string;
  readonly colour: string;
  /** In Gazebo's world. */
  readonly at: Point;
}

/**
 * An omni-wheel robot, driven as one body: it takes any twist on its cmd_vel, and collides as a cylinder of the body
 * radius. Its wheels are for show. Odometry is the true pose, given in `worldFrame`.
 */
export function robotModel(
  { name, colour, at }: SpawnedRobot,
  worldFrame: string,
  release: Release,
  settings: Settings,
): string {
  const radius = settings.bodyRadius;
  const height = 0.7 * radius;
  const wheelRadius = 0.22 * radius;
  const upright = (z: number): string => value("pose", 0, 0, z, 0, 0, 0);
  const wheels = Array.from({ length: WHEELS }, (_, wheel) => {
    const bearing = (2 * Math.PI * (wheel + 0.5)) / WHEELS;
    const pose = value(
      "pose",
      0.88 * radius * Math.cos(bearing),
      0.88 * radius * Math.sin(bearing),
      wheelRadius,
      0,
      Math.PI / 2,
      bearing,
    );
    return visual(`wheel_${wheel + 1}`, pose, cylinder(wheelRadius, 0.16 * radius), COLOURS.ink);
  });
  const frictionless = block("surface", {}, block("friction", {}, block("ode", {}, value("mu", 0), value("mu2", 0))));
  return block(
    "model",
    { name },
    value("pose", at.x, at.y, 0, 0, 0, 0),
    block(
      "link",
      { name: "base_link" },
      block("inertial", {}, upright(height / 2), value("mass", MASS_KG), cylinderInertia(radius, height)),
      block("collision", { name: "body" }, upright(height / 2), cylinder(radius, height), frictionless),
      visual("chassis", upright(0.35 * radius), cylinder(0.78 * radius, 0.4 * radius), COLOURS.edge),
      visual("cover", upright(0.6 * radius), cylinder(radius, 0.2 * radius), colour),
      visual("tank", upright(0.9 * radius), cylinder(0.4 * radius, 0.4 * radius), COLOURS.paper),
      ...wheels,
    ),
    system(release, "VelocityControl"),
    system(
      release,
      "OdometryPublisher",
      value("odom_frame", worldFrame),
      value("robot_base_frame", `${name}/base_link`),
      value("odom_publish_frequency", settings.controlRate),
    ),
  );
}

const cylinder = (radius: number, length: number): string =>
  geometry("cylinder", value("radius", radius), value("length", length));

const visual = (name: string, pose: string, shape: string, colour: string): string =>
  block("visual", { name }, pose, shape, material(colour));

function cylinderInertia(radius: number, height: number): string {
  const across = (MASS_KG * (3 * radius ** 2 + height ** 2)) / 12;
  return block("inertia", {}, value("ixx", across), value("iyy", across), value("izz", (MASS_KG * radius ** 2) / 2));
}
