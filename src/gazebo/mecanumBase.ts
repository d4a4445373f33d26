import type { Point } from "../geometry/point.js";
import { InputError } from "../model/inputError.js";
import { hasWheels, wheelsOf } from "../model/wheels.js";
import { element } from "../report/svg/markup.js";
import { COLOURS } from "../report/svg/palette.js";
import type { Settings } from "../settings/schema.js";
import { cameraSensor, hasCameras } from "./cameraModel.js";
import type { Release } from "./releases.js";
import { block, box, cylinder, friction, geometry, inertial, poseAt, system, value, visual } from "./sdf.js";

const [BASE_KG, WHEEL_KG, TORQUE_NM, GRIP] = [100, 3, 40, 0.8];
/** In body radii: a wheel's radius, its place where `wheels` is not set, and the height of the frame. */
const [WHEEL_RADIUS, USUAL_WHEEL] = [0.16, { x: 0.52, y: 0.45 }];
export const FRAME_HEIGHT = 0.45;
/** One wheel that is too large, a load off the centre, rollers that rub, and tyres that slip. These were chosen, not measured. */
const FLAWS = { size: 1.01, load: { x: 0.06, y: 0.03 }, rollerGrip: 0.02, slip: 0.0002 };
const FLAWLESS = { size: 1, load: { x: 0, y: 0 }, rollerGrip: 0, slip: 0 };
const CORNERS = [
  { name: "front_left", x: 1, y: 1 },
  { name: "front_right", x: 1, y: -1 },
  { name: "back_left", x: -1, y: 1 },
  { name: "back_right", x: -1, y: -1 },
];

/** The parts of a base on four mecanum wheels. It collides as a cylinder of the body radius. */
export function mecanumBase(name: string, colour: string, release: Release, settings: Settings): string[] {
  const { bodyRadius } = settings;
  const flaws = settings.gazeboRobot === "imperfect" ? FLAWS : FLAWLESS;
  const [wheels, radius, top] = [wheelsByCorner(settings), WHEEL_RADIUS * bodyRadius, FRAME_HEIGHT * bodyRadius];
  const [length, width] = [wheels[0].x - wheels[3].x, wheels[0].y - wheels[3].y];
  const beam = 0.12 * bodyRadius;
  const frame = [-1, 1].flatMap((side, at) => [
    visual(`side_${at}`, poseAt(0, (side * width) / 2, top), box(length + 2 * radius, beam, beam), colour),
    visual(`end_${at}`, poseAt((side * (length + 2 * radius - beam)) / 2, 0, top), box(beam, width, beam), colour),
  ]);
  const base = block(
    "link",
    { name: "base_link" },
    inertial(poseAt(flaws.load.x, flaws.load.y, radius), BASE_KG, 0.8 * bodyRadius, top),
    block("collision", { name: "body" }, poseAt(0, 0, top), cylinder(bodyRadius, top)),
    ...frame,
    ...(hasCameras(release, settings) ? [cameraSensor(name, settings)] : []),
    visual("tank", poseAt(-length / 2, 0, top + 2 * beam), cylinder(1.6 * beam, 3 * beam), COLOURS.paper),
  );
  const wheelParts = CORNERS.flatMap((corner, at) => {
    const [{ x, y }, own] = [wheels[at], at === 0 ? flaws.size * radius : radius];
    // A roller is friction that holds along one diagonal, and lets go along the other.
    const diagonal = element("fdir1", { "gz:expressed_in": "base_link" }, `1 ${-corner.x * corner.y} 0`);
    const roller = friction(value("mu", GRIP), value("mu2", flaws.rollerGrip), value("slip1", flaws.slip), diagonal);
    const axis = block("axis", {}, value("xyz", 0, 0, 1), block("limit", {}, ...ENDLESS, value("effort", TORQUE_NM)));
    return [
      block(
        "link",
        { name: corner.name },
        poseAt(x, y, own, -Math.PI / 2),
        inertial(poseAt(0, 0, 0), WHEEL_KG, own, own),
        block("collision", { name: "tyre" }, geometry("sphere", value("radius", own)), roller),
        visual("wheel", poseAt(0, 0, 0), cylinder(own, settings.wheelWidth || own), COLOURS.ink),
      ),
      block("joint", { name: `${corner.name}_axle`, type: "revolute" }, ...joining("base_link", corner.name), axis),
    ];
  });
  const drive = system(
    release,
    "MecanumDrive",
    ...CORNERS.map((corner) => value(`${corner.name}_joint`, `${corner.name}_axle`)),
    value("wheelbase", length),
    value("wheel_separation", width),
    value("wheel_radius", radius),
    // By default the wheels' own odometry would go out on the topics of the true pose.
    value("odom_topic", `/model/${name}/wheel_odometry`),
    value("tf_topic", `/model/${name}/wheel_tf`),
  );
  return [base, ...wheelParts, drive];
}

const ENDLESS = [value("lower", "-1e16"), value("upper", "1e16")];

export const joining = (parent: string, child: string): string[] => [value("parent", parent), value("child", child)];

function wheelsByCorner(settings: Settings): Point[] {
  const { bodyRadius } = settings;
  if (!hasWheels(settings)) {
    return CORNERS.map(({ x, y }) => ({ x: x * USUAL_WHEEL.x * bodyRadius, y: y * USUAL_WHEEL.y * bodyRadius }));
  }
  const given = wheelsOf(settings);
  const found = CORNERS.flatMap((corner) => given.find(({ x, y }) => x * corner.x > 0 && y * corner.y > 0) ?? []);
  if (given.length === CORNERS.length && found.length === CORNERS.length) return found;
  throw new InputError(
    "Gazebo's wheeled robot has four mecanum wheels, one at each corner, and wheels gives another layout. " +
      "Set gazebo_robot to ideal.",
  );
}
