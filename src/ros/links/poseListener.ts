import { PassingWarning } from "../../mission/passingWarning.js";
import type { Pose } from "../../model/orders.js";
import type { Settings } from "../../settings/schema.js";
import { secondsOf, type Header, type PoseMessage } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { frameName, FrameTree } from "./frameTree.js";
import { compose, matrixOf, planarOf } from "./transforms.js";

/** In seconds. Transforms are listened for only once a pose needs them, so the first poses always lack one. */
const TRANSFORM_PATIENCE = 3;

/** Hears robots' poses, on `odom` or `pose` and in any frame, and gives them in the map frame. */
export class PoseListener {
  private sharedFrames: FrameTree | undefined;

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
  ) {}

  /** `prefix` is what the robot's topics begin with. */
  listen(prefix: string, receive: (pose: Pose) => void): void {
    let frames: FrameTree | undefined;
    let source = { topic: "", heard: -Infinity };
    const warning = new PassingWarning((notice) => this.node.notify(notice), TRANSFORM_PATIENCE);
    const hear = (topic: string, header: Header, pose: PoseMessage) => {
      // Two estimates of one robot differ a little, so the second is heeded only when the first falls silent.
      const now = this.node.clock.now();
      if (topic !== source.topic && Math.abs(now - source.heard) < this.settings.poseTimeout / 2) return;
      const placed = this.inMapFrame(header, pose, () => (frames ??= this.framesOf(prefix)));
      const wallTime = performance.now() / 1000;
      if (typeof placed === "string") return warning.raise(`Poses on ${topic} are dropped: ${placed}.`, wallTime);
      warning.clear(`Poses on ${topic} now have their transform.`, wallTime);
      source = { topic, heard: now };
      receive(placed);
    };
    const [odomTopic, poseTopic] = [`${prefix}odom`, `${prefix}pose`];
    this.node.subscribe("nav_msgs/Odometry", odomTopic, "sensor", ({ header, pose }) => {
      hear(odomTopic, header, pose.pose);
    });
    this.node.subscribe("geometry_msgs/PoseStamped", poseTopic, "sensor", ({ header, pose }) => {
      hear(poseTopic, header, pose);
    });
  }

  /** Returns the reason, for a pose that cannot be placed. */
  private inMapFrame(header: Header, pose: PoseMessage, frames: () => FrameTree): Pose | string {
    const { frameId } = this.settings;
    const [frame, stamp] = [frameName(header.frame_id), secondsOf(header.stamp)];
    const given = matrixOf({ translation: pose.position, rotation: pose.orientation });
    if (frame === "" || frame === frameId) return { ...planarOf(given), stamp };
    const toMap = frames().find(frameId, frame, stamp || this.node.clock.now());
    if (typeof toMap === "string") return toMap;
    return { ...planarOf(toMap.matrix ? compose(toMap.matrix, given) : given), stamp, placedAt: toMap.stamp };
  }

  /** /tf can be busy, so it is heard only once a pose needs it. A robot's own `tf`, as Nav2 has it, comes first. */
  private framesOf(prefix: string): FrameTree {
    const { transformTimeout } = this.settings;
    this.sharedFrames ??= this.hearTransforms("/", new FrameTree(transformTimeout));
    return this.hearTransforms(prefix, new FrameTree(transformTimeout, this.sharedFrames));
  }

  private hearTransforms(prefix: string, tree: FrameTree): FrameTree {
    this.node.subscribe("tf2_msgs/TFMessage", `${prefix}tf`, "busy", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform, this.node.clock.now());
    });
    this.node.subscribe("tf2_msgs/TFMessage", `${prefix}tf_static`, "latchedByMany", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform);
    });
    return tree;
  }
}
