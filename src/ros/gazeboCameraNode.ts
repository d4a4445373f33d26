import { cameraHeight, OPTICAL_TURN, opticalFrame } from "../gazebo/cameraModel.js";
import { fleetOf } from "../settings/fleet.js";
import { headerOf } from "./client/messages.js";
import { topicsOf } from "./links/robotTopics.js";
import type { NodeProgram } from "./runNode.js";

/** The world's cracks are black, and nothing else is, even in shade. This is of red, green and blue together. */
const DARKEST_DECK = 24;

/** Stands in for each robot's network in Gazebo: `image` to `crack_mask` by a threshold. It also tells where the cameras are. */
export const gazeboCameraNode: NodeProgram = {
  name: "crackfleet_gazebo_camera",
  start(node, settings) {
    const names = fleetOf(settings).map(({ name }) => name);
    const transforms = names.map((name) => ({
      header: headerOf(0, `${name}/base_link`),
      child_frame_id: opticalFrame(name),
      transform: { translation: { z: cameraHeight(settings) }, rotation: OPTICAL_TURN },
    }));
    node.publisher("tf2_msgs/TFMessage", "/tf_static", "latched")({ transforms });
    for (const name of names) {
      const publish = node.publisher("sensor_msgs/Image", topicsOf(settings, name).crack_mask, "reliable");
      node.subscribe("sensor_msgs/Image", `${name}/image`, "sensor", ({ header, width, height, data: rgb }) => {
        const data = new Uint8Array(width * height).map((_, at) =>
          rgb[3 * at] + rgb[3 * at + 1] + rgb[3 * at + 2] < DARKEST_DECK ? settings.crackClass || 255 : 0,
        );
        publish({ header, width, height, step: width, encoding: "mono8", data });
      });
    }
    return () => {};
  },
};
