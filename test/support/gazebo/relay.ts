import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import type { MessageType } from "../../../src/ros/client/messages.js";
import type { RosNode } from "../../../src/ros/client/rosNode.js";
import type { GzMessage, GzTransport } from "./harmonic.js";

type Entry = Record<"ros_topic_name" | "gz_topic_name" | "ros_type_name" | "gz_type_name" | "direction", string>;

export const timeOf = ({ sec = 0, nsec = 0 }: GzMessage = {}) => ({ sec: Number(sec), nanosec: nsec });

const named = ({ header }: GzMessage, name: string): string =>
  header?.data?.find(({ key }: GzMessage) => key === name)?.value[0] ?? "";

const headerOf = (message: GzMessage) => ({
  stamp: timeOf(message.header?.stamp),
  frame_id: named(message, "frame_id"),
});

/** ROS's quaternion has a default of its own. */
export const rotationOf = (orientation: GzMessage = {}) => ({ x: 0, y: 0, z: 0, w: 0, ...orientation });

/** By ROS type, then Gazebo's: the pairs that ros_gz_bridge carries, as far as they are used. */
const CONVERSIONS: Record<string, (message: GzMessage) => object> = {
  "rosgraph_msgs/Clock gz.msgs.Clock": ({ sim }) => ({ clock: timeOf(sim) }),
  "nav_msgs/Odometry gz.msgs.Odometry": (message) => ({
    header: headerOf(message),
    child_frame_id: named(message, "child_frame_id"),
    pose: { pose: { position: message.pose.position, orientation: rotationOf(message.pose.orientation) } },
  }),
  "tf2_msgs/TFMessage gz.msgs.Pose_V": ({ pose = [] }) => ({
    transforms: pose.map((each: GzMessage) => ({
      header: headerOf(each),
      child_frame_id: named(each, "child_frame_id"),
      transform: { translation: each.position, rotation: rotationOf(each.orientation) },
    })),
  }),
  "sensor_msgs/JointState gz.msgs.Model": (message) => ({
    header: headerOf(message),
    name: message.joint.map(({ name }: GzMessage) => name),
    position: message.joint.map(({ axis1 }: GzMessage) => axis1.position ?? 0),
    velocity: message.joint.map(({ axis1 }: GzMessage) => axis1.velocity ?? 0),
  }),
  "sensor_msgs/Image gz.msgs.Image": (image) => ({
    ...image,
    header: headerOf(image),
    encoding: "rgb8",
    data: Buffer.from(image.data, "base64"),
  }),
  "sensor_msgs/CameraInfo gz.msgs.CameraInfo": (info) => ({
    ...info,
    header: headerOf(info),
    distortion_model: "plumb_bob",
    d: info.distortion.k,
    k: info.intrinsics.k,
  }),
  "geometry_msgs/Twist gz.msgs.Twist": (twist) => twist,
  "geometry_msgs/TwistStamped gz.msgs.Twist": ({ twist }) => twist,
  "std_msgs/Float64 gz.msgs.Double": (number) => number,
};

/** A stand-in for ros_gz_bridge's parameter_bridge, which reads the same file. */
export function relay(bridgeFile: string, node: RosNode, gazebo: GzTransport): void {
  for (const entry of load(readFileSync(bridgeFile, "utf8")) as Entry[]) {
    const { ros_topic_name: rosTopic, gz_topic_name: gzTopic, gz_type_name: gzType } = entry;
    const rosType = entry.ros_type_name.replace("/msg/", "/") as MessageType;
    const convert = CONVERSIONS[`${rosType} ${gzType}`];
    if (!convert) throw new Error(`The relay does not carry ${rosType} as ${gzType}.`);
    if (entry.direction === "ROS_TO_GZ") {
      node.subscribe(rosType, rosTopic, "reliable", (message) => gazebo.send(gzTopic, gzType, convert(message)));
    } else {
      const publish = node.publisher(rosType, rosTopic, "reliable");
      gazebo.hear(gzTopic, (message) => publish(convert(message)));
    }
  }
}
