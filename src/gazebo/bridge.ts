import { dump } from "js-yaml";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { RELEASES, type Release } from "./releases.js";

/** The `config_file` of ros_gz_bridge's parameter_bridge. Robots' names are relative, so they follow its namespace. */
export function bridgeYaml(release: Release, settings: Settings): string {
  const topic = (direction: string, ros: string, rosType: string, gazebo: string, gazeboType: string) => ({
    ros_topic_name: ros,
    gz_topic_name: gazebo,
    ros_type_name: rosType,
    gz_type_name: `${RELEASES[release].messages}.${gazeboType}`,
    direction,
  });
  const twist = `geometry_msgs/msg/${settings.stampedCmdVel ? "TwistStamped" : "Twist"}`;
  return dump([
    topic("GZ_TO_ROS", "/clock", "rosgraph_msgs/msg/Clock", "/clock", "Clock"),
    ...fleetOf(settings).flatMap(({ name }) => [
      topic("GZ_TO_ROS", `${name}/odom`, "nav_msgs/msg/Odometry", `/model/${name}/odometry`, "Odometry"),
      topic("GZ_TO_ROS", "/tf", "tf2_msgs/msg/TFMessage", `/model/${name}/pose`, "Pose_V"),
      topic("ROS_TO_GZ", `${name}/cmd_vel`, twist, `/model/${name}/cmd_vel`, "Twist"),
    ]),
  ]);
}
