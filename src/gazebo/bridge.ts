import { dump } from "js-yaml";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { hasCameras } from "./cameraModel.js";
import { GANTRY_JOINTS, jointTopic } from "./gantryModel.js";
import { RELEASES, type Release } from "./releases.js";
import { isWheeled } from "./robotModel.js";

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
  const gantryOf = (name: string) => {
    const [states, ...commands] = (["joint_states", ...GANTRY_JOINTS] as const).map((joint) => jointTopic(name, joint));
    return [
      topic("GZ_TO_ROS", states, "sensor_msgs/msg/JointState", `/model/${states}`, "Model"),
      ...commands.map((ros) => topic("ROS_TO_GZ", ros, "std_msgs/msg/Float64", `/model/${ros}`, "Double")),
    ];
  };
  const cameraOf = (name: string) => [
    topic("GZ_TO_ROS", `${name}/image`, "sensor_msgs/msg/Image", `/model/${name}/image`, "Image"),
    topic("GZ_TO_ROS", `${name}/camera_info`, "sensor_msgs/msg/CameraInfo", `/model/${name}/camera_info`, "CameraInfo"),
  ];
  return dump([
    topic("GZ_TO_ROS", "/clock", "rosgraph_msgs/msg/Clock", "/clock", "Clock"),
    ...fleetOf(settings).flatMap(({ name }) => [
      topic("GZ_TO_ROS", `${name}/odom`, "nav_msgs/msg/Odometry", `/model/${name}/odometry`, "Odometry"),
      topic("GZ_TO_ROS", "/tf", "tf2_msgs/msg/TFMessage", `/model/${name}/pose`, "Pose_V"),
      topic("ROS_TO_GZ", `${name}/cmd_vel`, twist, `/model/${name}/cmd_vel`, "Twist"),
      ...(isWheeled(release, settings) ? gantryOf(name) : []),
      ...(hasCameras(release, settings) ? cameraOf(name) : []),
    ]),
  ]);
}
