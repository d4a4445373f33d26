import { mkdir, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { distance, ORIGIN, subtract, type Point } from "../geometry/point.js";
import { mapRegion, regionBounds } from "../geometry/region.js";
import type { Site } from "../model/site.js";
import { robotColour } from "../report/svg/palette.js";
import { fleetOf, startsOf } from "../settings/fleet.js";
import { parkingPlaces } from "../settings/parking.js";
import type { Settings } from "../settings/schema.js";
import { bridgeYaml } from "./bridge.js";
import { hasCameras } from "./cameraModel.js";
import { siteMeshes } from "./meshes.js";
import type { Release } from "./releases.js";
import { isWheeled } from "./robotModel.js";
import { worldSdf } from "./world.js";

/** Gazebo's camera opens on the origin, and it draws in single precision: a site farther out than this is moved in. */
const FARTHEST_M = 100;
const MOVED_FRAME = "gazebo_world";

export interface WrittenWorld {
  /** Absolute paths. */
  readonly world: string;
  readonly bridge: string;
  /** Whether its robots need the node `gazebo_gantry`. */
  readonly hasGantries: boolean;
  /** Whether they need `gazebo_camera`, and a `detector`. */
  readonly hasCameras: boolean;
  /** For a site that was moved in: the static transform from the map frame to the frame of Gazebo's odometry. */
  readonly transform?: Point & { readonly frame: string; readonly childFrame: string };
}

/** Writes world.sdf, its meshes and bridge.yaml into a folder. */
export async function writeWorld(
  folder: string,
  site: Site,
  release: Release,
  settings: Settings,
): Promise<WrittenWorld> {
  const starts = startsOf(settings) ?? parkingPlaces(site, settings);
  const moved = distance(starts[0], ORIGIN) > FARTHEST_M;
  const origin = moved ? { x: Math.round(starts[0].x), y: Math.round(starts[0].y) } : ORIGIN;
  const robots = fleetOf(settings).map(({ name }, index) => ({
    name,
    colour: robotColour(index),
    at: subtract(starts[index], origin),
  }));
  await mkdir(folder, { recursive: true });
  const write = async (name: string, content: string | Buffer): Promise<string> => {
    await writeFile(resolve(folder, name), content);
    return resolve(folder, name);
  };
  const meshes = [...siteMeshes(site, origin)].map(
    async ([name, stl]) => [name, await write(`${name}.stl`, stl)] as const,
  );
  const parts = {
    release,
    frame: moved ? MOVED_FRAME : settings.frameId,
    deckBounds: regionBounds(mapRegion(site.ground, (point) => subtract(point, origin))),
    meshPaths: new Map(await Promise.all(meshes)),
    robots,
  };
  return {
    world: await write("world.sdf", worldSdf(parts, settings)),
    bridge: await write("bridge.yaml", bridgeYaml(release, settings)),
    hasGantries: isWheeled(release, settings),
    hasCameras: hasCameras(release, settings),
    transform: moved ? { ...origin, frame: settings.frameId, childFrame: MOVED_FRAME } : undefined,
  };
}
