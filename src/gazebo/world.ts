import type { Bounds } from "../geometry/point.js";
import { COLOURS } from "../report/svg/palette.js";
import type { Settings } from "../settings/schema.js";
import { hasCameras } from "./cameraModel.js";
import type { MeshName } from "./meshes.js";
import type { Release } from "./releases.js";
import { isWheeled, robotModel, type SpawnedRobot } from "./robotModel.js";
import { block, geometry, material, system, value } from "./sdf.js";

const STEP_S = 0.005;
const FLOOR_MARGIN_M = 20;
const GZ_NAMESPACE = { "xmlns:gz": "http://gazebosim.org/schema" };
/** A camera's threshold finds cracks by their being black. */
const MESH_COLOURS = { deck: COLOURS.obstacle, cracks: "#000000", obstacles: COLOURS.hold };

export interface WorldParts {
  readonly release: Release;
  /** The ROS frame that the world's coordinates are in. */
  readonly frame: string;
  readonly deckBounds: Bounds;
  readonly meshPaths: ReadonlyMap<MeshName, string>;
  readonly robots: readonly SpawnedRobot[];
}

/** The SDF of a world with the site and the fleet in it. It needs nothing from the network. */
export function worldSdf({ release, frame, deckBounds, meshPaths, robots }: WorldParts, settings: Settings): string {
  const world = block(
    "world",
    { name: "crackfleet" },
    block(
      "physics",
      { name: "default", type: "dart" },
      value("max_step_size", STEP_S),
      value("real_time_factor", settings.realTimeFactor),
    ),
    ...["Physics", "UserCommands", "SceneBroadcaster"].map((name) => system(release, name)),
    ...(hasCameras(release, settings) ? [system(release, "Sensors", value("render_engine", "ogre2"))] : []),
    block(
      "scene",
      {},
      value("ambient", 0.55, 0.55, 0.55, 1),
      value("background", 0.62, 0.74, 0.86, 1),
      value("grid", false),
    ),
    block(
      "light",
      { name: "sun", type: "directional" },
      value("cast_shadows", true),
      value("diffuse", 0.85, 0.85, 0.8, 1),
      value("direction", -0.4, 0.3, -0.85),
    ),
    siteModel(meshPaths, deckBounds),
    ...robots.map((robot) => robotModel(robot, frame, release, settings)),
  );
  return `<?xml version="1.0"?>\n${block("sdf", { version: "1.8", ...(isWheeled(release, settings) && GZ_NAMESPACE) }, world)}\n`;
}

/** Robots stand on one unseen slab, where a mesh would jolt them at its seams; so they do not fall off the deck. */
function siteModel(meshPaths: WorldParts["meshPaths"], { minX, minY, maxX, maxY }: Bounds): string {
  const floor = block(
    "collision",
    { name: "floor" },
    value("pose", (minX + maxX) / 2, (minY + maxY) / 2, -0.5, 0, 0, 0),
    geometry("box", value("size", maxX - minX + 2 * FLOOR_MARGIN_M, maxY - minY + 2 * FLOOR_MARGIN_M, 1)),
  );
  const parts = [...meshPaths].flatMap(([name, path]) => {
    const mesh = geometry("mesh", value("uri", path));
    const visual = block(
      "visual",
      { name },
      value("cast_shadows", name !== "cracks"),
      mesh,
      material(MESH_COLOURS[name]),
    );
    return name === "obstacles" ? [visual, block("collision", { name: "walls" }, mesh)] : [visual];
  });
  // No robot can have this name, as a hyphen cannot be in a ROS name.
  return block(
    "model",
    { name: "surveyed-site" },
    value("static", true),
    block("link", { name: "site" }, floor, ...parts),
  );
}
