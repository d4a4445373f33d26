import { COLOURS } from "../report/svg/palette.js";
import type { Settings } from "../settings/schema.js";
import { FRAME_HEIGHT, joining } from "./mecanumBase.js";
import type { Release } from "./releases.js";
import { block, box, cylinder, inertial, poseAt, system, value, visual } from "./sdf.js";

/** The joints, each carried by the one before it. The valve is a joint too, so that Gazebo itself tells its state. */
export const GANTRY_JOINTS = ["gantry_x", "gantry_y", "valve"] as const;
export type GantryJoint = (typeof GANTRY_JOINTS)[number];
/** In metres: how far the nozzle drops when the valve opens. */
export const VALVE_TRAVEL = 0.02;

const [RAIL_KG, CARRIAGE_KG, NOZZLE_KG] = [3, 0.9, 0.1];
/** For each kilogram that is moved: the servo's stiffness in N/m, its damping in N·s/m, and its greatest force in N. */
const [STIFFNESS, DAMPING, FORCE] = [2500, 80, 30];
/** In metres a second, where `nozzle_speed` sets no limit. */
const TOP_SPEED = 3;
/** A joint with no limit on its force overruns its ends in DART. */
const STRONGEST_N = 1000;

export const jointTopic = (robot: string, joint: GantryJoint | "joint_states"): string => `${robot}/joints/${joint}`;

/** The parts of an XY gantry whose axes are servos with mass, a force limit and a top speed. */
export function gantryModel(name: string, release: Release, settings: Settings): string[] {
  const { bodyRadius, nozzleRadius: reach, nozzleSpeed } = settings;
  const [top, thickness] = [(FRAME_HEIGHT + 0.1) * bodyRadius, 0.07 * bodyRadius];
  const link = (link: string, mass: number, look: string) =>
    block("link", { name: link }, poseAt(0, 0, top), inertial(poseAt(0, 0, 0), mass, 0.1, 0.1), look);
  const slide = (joint: GantryJoint, [parent, child]: string[], way: number[], least: number, most: number) => {
    const limits = { lower: least, upper: most, velocity: nozzleSpeed || TOP_SPEED, effort: STRONGEST_N };
    const limit = block("limit", {}, ...Object.entries(limits).map(([option, amount]) => value(option, amount)));
    const axis = block("axis", {}, value("xyz", ...way), limit);
    return block("joint", { name: joint, type: "prismatic" }, ...joining(parent, child), axis);
  };
  const controller = (joint: GantryJoint, ...options: string[]) => {
    const topic = value("topic", `/model/${jointTopic(name, joint)}`);
    return system(release, "JointPositionController", value("joint_name", joint), topic, ...options);
  };
  const servo = (mass: number) =>
    Object.entries({ p_gain: STIFFNESS, i_gain: 0, d_gain: DAMPING, cmd_max: FORCE, cmd_min: -FORCE }).map(
      ([option, share]) => value(option, share * mass),
    );
  const tube = top - 2 * VALVE_TRAVEL;
  return [
    link("rail", RAIL_KG, visual("rail", poseAt(0, 0, 0), box(thickness, 2 * reach, thickness), COLOURS.edge)),
    link("carriage", CARRIAGE_KG, visual("carriage", poseAt(0, 0, 0), box(0.1, 0.1, 2 * thickness), COLOURS.hold)),
    link("nozzle", NOZZLE_KG, visual("nozzle", poseAt(0, 0, -tube / 2), cylinder(thickness / 2, tube), COLOURS.ink)),
    slide("gantry_x", ["base_link", "rail"], [1, 0, 0], -reach, reach),
    slide("gantry_y", ["rail", "carriage"], [0, 1, 0], -reach, reach),
    slide("valve", ["carriage", "nozzle"], [0, 0, -1], -VALVE_TRAVEL, 2 * VALVE_TRAVEL),
    controller("gantry_x", ...servo(RAIL_KG + CARRIAGE_KG + NOZZLE_KG)),
    controller("gantry_y", ...servo(CARRIAGE_KG + NOZZLE_KG)),
    controller("valve", ...servo(NOZZLE_KG)),
    system(
      release,
      "JointStatePublisher",
      value("topic", `/model/${jointTopic(name, "joint_states")}`),
      ...GANTRY_JOINTS.map((joint) => value("joint_name", joint)),
    ),
  ];
}
