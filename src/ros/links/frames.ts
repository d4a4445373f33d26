import { setTimeout as sleep } from "node:timers/promises";
import type { RigidMotion } from "../../geometry/rigidMotion.js";
import { InputError } from "../../model/inputError.js";
import type { Settings } from "../../settings/schema.js";
import { secondsOf, type Header } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { frameName, FrameTree, type Placement } from "./frameTree.js";
import type { RobotTopics } from "./robotTopics.js";
import { planarOf } from "./transforms.js";

/** A survey and its transform come in either order. */
const [TRANSFORM_PATIENCE_MS, TRANSFORM_POLL_MS] = [4000, 100];

/** Places what robots send in the map frame. /tf can be busy, so it is heard only once a message needs it. */
export class Frames {
  private shared: FrameTree | undefined;
  private readonly trees = new Map<RobotTopics, FrameTree>();

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
  ) {}

  /** For a message of the robot with these topics. Returns the reason, if it cannot be placed. */
  toMap(topics: RobotTopics, header: Header): Placement | string {
    const [{ frameId }, frame] = [this.settings, frameName(header.frame_id)];
    if (frame === "" || frame === frameId) return { stamp: Infinity };
    return this.treeOf(topics).find(frameId, frame, secondsOf(header.stamp) || this.node.clock.now());
  }

  /** For a survey or a map, which lies still: by the newest transforms. Undefined for the map frame itself. */
  async placementOf({ frame_id }: Header): Promise<RigidMotion | undefined> {
    const [{ frameId }, frame] = [this.settings, frameName(frame_id)];
    if (frame === "" || frame === frameId) return undefined;
    for (const end = performance.now() + TRANSFORM_PATIENCE_MS; ; await sleep(TRANSFORM_POLL_MS)) {
      const found = this.sharedTree.find(frameId, frame, this.node.clock.now());
      if (typeof found !== "string") return found.matrix && planarOf(found.matrix);
      if (performance.now() < end) continue;
      throw new InputError(
        `It is in the frame "${frame}", not "${frameId}", and ${found}. Publish the transform and then the message again, or set frame_id.`,
      );
    }
  }

  private get sharedTree(): FrameTree {
    return (this.shared ??= this.hear(
      { tf: "/tf", tf_static: "/tf_static" },
      new FrameTree(this.settings.transformTimeout),
    ));
  }

  /** A robot's own `tf`, as Nav2 has it, comes first. */
  private treeOf(topics: RobotTopics): FrameTree {
    const { transformTimeout } = this.settings;
    const tree = this.trees.get(topics) ?? this.hear(topics, new FrameTree(transformTimeout, this.sharedTree));
    this.trees.set(topics, tree);
    return tree;
  }

  private hear(topics: Pick<RobotTopics, "tf" | "tf_static">, tree: FrameTree): FrameTree {
    this.node.subscribe("tf2_msgs/TFMessage", topics.tf, "busy", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform, this.node.clock.now());
    });
    this.node.subscribe("tf2_msgs/TFMessage", topics.tf_static, "latchedByMany", ({ transforms }) => {
      for (const transform of transforms) tree.add(transform);
    });
    return tree;
  }
}
