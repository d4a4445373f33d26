import type { Point } from "../../geometry/point.js";
import type { Settings } from "../../settings/schema.js";
import { headerOf, type MessageOf } from "../client/messages.js";
import { GRAPH_PERIOD_S, type Peer, type Publish, type RosNode } from "../client/rosNode.js";

// cmd_vel is in the robot's own frame: a Twist up to Jazzy, and a TwistStamped on most robots since.
const [PLAIN, STAMPED] = ["geometry_msgs/Twist", "geometry_msgs/TwistStamped"] as const;

export const bodyFrameOf = (robot: string): string => `${robot}/base_link`;

/** `ros2 topic echo` and `ros2 bag record` listen, but move nothing. */
export const isOnlooker = ({ node }: Peer): boolean => /^(_ros2cli|rosbag2_recorder)/.test(node);

/** Sends `cmd_vel` in the type that its subscribers take. */
export class VelocityPublisher {
  isBaseListening = false;
  private type: typeof PLAIN | typeof STAMPED | undefined;
  private publish: Publish<typeof PLAIN | typeof STAMPED> | undefined;
  private complaint = "";

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly topic: string,
    private readonly robot: string,
  ) {
    this.suitSubscribers();
    node.clock.everyWallPeriod(GRAPH_PERIOD_S, () => this.suitSubscribers());
  }

  send(linear: Point, turn: number): void {
    const [header, twist] = [
      headerOf(this.node.clock.now(), bodyFrameOf(this.robot)),
      { linear, angular: { z: turn } },
    ];
    this.publish?.(this.type === STAMPED ? { header, twist } : twist);
  }

  private suitSubscribers(): void {
    const { node, topic } = this;
    const subscribers = node.subscribersOf(topic);
    const areStamped = subscribers.length ? subscribers.every(({ type }) => type === STAMPED) : this.type === STAMPED;
    const wanted = this.settings.stampedCmdVel || areStamped ? STAMPED : PLAIN;
    if (wanted !== this.type) {
      // DDS lets a process have only one type on a topic.
      this.publish?.close();
      [this.type, this.publish] = [wanted, node.publisher(wanted, topic, "reliable")];
    }
    this.isBaseListening = subscribers.some((peer) => peer.type === wanted && !isOnlooker(peer));
    const deaf = subscribers.find(({ type }) => type !== wanted);
    const complaint = deaf
      ? `${topic} is sent as ${wanted}, so a subscriber that takes ${deaf.type} gets nothing.`
      : "";
    if (complaint && complaint !== this.complaint) node.log.warn(`${complaint} See stamped_cmd_vel.`);
    this.complaint = complaint;
  }
}

type Twist = MessageOf[typeof PLAIN];

export function hearVelocity(node: RosNode, settings: Settings, topic: string, receive: (twist: Twist) => void): void {
  if (settings.stampedCmdVel) node.subscribe(STAMPED, topic, "sensor", ({ twist }) => receive(twist));
  else node.subscribe(PLAIN, topic, "sensor", receive);
}
