import type { Order, TaskMode } from "../../model/orders.js";
import type { Waypoint } from "../../model/route.js";
import type { HeadedPath } from "../../motion/headings.js";
import { headerOf, secondsOf, type Draft, type Header, type MessageOf } from "../client/messages.js";
import { quaternionOf, yawOf } from "./transforms.js";

/** In the order of the constants in TaskMode.msg. */
const MODES: readonly TaskMode[] = ["idle", "explore", "fill"];

export const modeCode = (mode: TaskMode): number => MODES.indexOf(mode);

export const taskModeMessage = (header: Header, order: Order): Draft<MessageOf["crackfleet/TaskMode"]> => ({
  header,
  mode: modeCode(order.mode),
  path_id: order.pathId,
  progress: order.progress,
  permitted_distance: order.permittedDistance,
  speed_limit: order.speedLimit,
});

/** A mode that is not known stops the robot. */
export const orderOf = (message: MessageOf["crackfleet/TaskMode"]): Order => ({
  mode: MODES.at(message.mode) ?? "idle",
  pathId: message.path_id,
  progress: message.progress,
  permittedDistance: message.permitted_distance,
  speedLimit: message.speed_limit,
});

/** Each pose is stamped with the path's own stamp plus its time in the schedule. */
export const pathMessage = (header: Header, waypoints: readonly Waypoint[]): Draft<MessageOf["nav_msgs/Path"]> => ({
  header,
  poses: waypoints.map(({ x, y, t, heading = 0 }) => ({
    header: headerOf(secondsOf(header.stamp) + t, header.frame_id),
    pose: { position: { x, y }, orientation: quaternionOf(heading) },
  })),
});

export const cornersOf = ({ poses }: MessageOf["nav_msgs/Path"]): HeadedPath["corners"] =>
  poses.map(({ pose: { position, orientation } }) => ({ x: position.x, y: position.y, heading: yawOf(orientation) }));
