import type { Settings } from "../settings/schema.js";
import type { Release } from "./releases.js";
import { block, value } from "./sdf.js";

const [PIXELS, RATE_HZ] = [320, 10];
/** Half the picture's width, for each metre of height. */
const SPREAD = 0.8;
/** In metres: the camera stays above the gantry. */
const LEAST_HEIGHT = 1.2;

export const opticalFrame = (robot: string): string => `${robot}/camera_optical`;

/** From this height the camera has the whole disc of `sensor_radius` in view. */
export const cameraHeight = ({ sensorRadius }: Settings): number => Math.max(LEAST_HEIGHT, sensorRadius / SPREAD);

/** The turn from a robot to its optical frame: straight down, with the robot's front at the top of the picture. */
export const OPTICAL_TURN = { x: Math.SQRT1_2, y: -Math.SQRT1_2, z: 0, w: 0 };

/** A camera over the middle of a base, as a part of its link. Its mast is left out. */
export function cameraSensor(name: string, settings: Settings): string {
  const height = cameraHeight(settings);
  const camera = block(
    "camera",
    {},
    value("horizontal_fov", 2 * Math.atan(settings.sensorRadius / height)),
    block("image", {}, value("width", PIXELS), value("height", PIXELS), value("format", "R8G8B8")),
    block("clip", {}, value("near", 0.1), value("far", 2 * height)),
    value("optical_frame_id", opticalFrame(name)),
    value("camera_info_topic", `/model/${name}/camera_info`),
  );
  return block(
    "sensor",
    { name: "camera", type: "camera" },
    value("pose", 0, 0, height, 0, Math.PI / 2, 0),
    value("topic", `/model/${name}/image`),
    value("update_rate", RATE_HZ),
    value("always_on", true),
    camera,
  );
}

/** With a `truth`, the world shows the real cracks, and only cameras can tell of them. */
export const hasCameras = (release: Release, { truth, gazeboRobot }: Settings): boolean =>
  truth !== "" && gazeboRobot !== "ideal" && release !== "fortress";
