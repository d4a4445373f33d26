import type { Point } from "../../geometry/point.js";
import type { Settings } from "../../settings/schema.js";
import { headerOf } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";

// cmd_vel is in the robot's own frame: a Twist up to Jazzy, and a TwistStamped on most robots since.

export const bodyFrameOf = (robot: string): string => `${robot}/base_link`;

export function velocityPublisher(
  node: RosNode,
  settings: Settings,
  topic: string,
  robot: string,
): (velocity: Point) => void {
  if (!settings.stampedCmdVel) {
    const publish = node.publisher("geometry_msgs/Twist", topic, "reliable");
    return (linear) => publish({ linear });
  }
  const publish = node.publisher("geometry_msgs/TwistStamped", topic, "reliable");
  return (linear) => publish({ header: headerOf(node.clock.now(), bodyFrameOf(robot)), twist: { linear } });
}

export function hearVelocity(node: RosNode, settings: Settings, topic: string, receive: (velocity: Point) => void) {
  if (settings.stampedCmdVel) {
    node.subscribe("geometry_msgs/TwistStamped", topic, "sensor", ({ twist }) => receive(twist.linear));
  } else {
    node.subscribe("geometry_msgs/Twist", topic, "sensor", ({ linear }) => receive(linear));
  }
}
