import { COLOURS } from "../report/svg/palette.js";
import type { Settings } from "../settings/schema.js";
import type { Release } from "./releases.js";
import { block, cylinder, friction, inertial, poseAt, system, value, visual } from "./sdf.js";

const MASS_KG = 60;

/** The parts of a robot that is driven as one body: a cylinder of the body radius, which takes any twist at once. */
export function idealRobot(colour: string, release: Release, { bodyRadius: radius }: Settings): string[] {
  const height = 0.7 * radius;
  const upright = (z: number): string => poseAt(0, 0, z);
  const frictionless = friction(value("mu", 0), value("mu2", 0));
  return [
    block(
      "link",
      { name: "base_link" },
      inertial(upright(height / 2), MASS_KG, radius, height),
      block("collision", { name: "body" }, upright(height / 2), cylinder(radius, height), frictionless),
      visual("chassis", upright(0.25 * radius), cylinder(0.78 * radius, 0.5 * radius), COLOURS.edge),
      visual("cover", upright(0.6 * radius), cylinder(radius, 0.2 * radius), colour),
      visual("tank", upright(0.9 * radius), cylinder(0.4 * radius, 0.4 * radius), COLOURS.paper),
    ),
    system(release, "VelocityControl"),
  ];
}
