import { MeasuredPath } from "../../motion/measuredPath.js";
import type { Order } from "../../model/orders.js";
import type { Waypoint } from "../../model/route.js";
import type { StrokeOrder } from "../../model/strokeOrders.js";
import { headerOf } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { pathMessage, taskModeMessage } from "../links/orders.js";
import type { RobotTopics } from "../links/robotTopics.js";

/** What the planner sends to one robot. */
export class RobotLink {
  private readonly publishPath;
  private readonly publishTaskMode;
  private readonly publishStrokes;
  readonly sendStrokeMark;
  private path: MeasuredPath<Waypoint> | undefined;
  private header;

  constructor(
    private readonly node: RosNode,
    topics: RobotTopics,
    private readonly frame: string,
  ) {
    this.header = headerOf(0, frame);
    this.publishPath = node.publisher("nav_msgs/Path", topics.path, "latched");
    this.publishTaskMode = node.publisher("crackfleet/TaskMode", topics.task_mode, "reliable");
    this.publishStrokes = node.publisher("crackfleet/Strokes", topics.strokes, "latched");
    this.sendStrokeMark = node.publisher("crackfleet/StrokeMark", topics.stroke_mark, "latched");
  }

  sendPath(waypoints: readonly Waypoint[], strokes: StrokeOrder): void {
    this.path = waypoints.length ? new MeasuredPath(waypoints) : undefined;
    this.header = headerOf(this.node.clock.now(), this.frame);
    this.sendStrokes(strokes);
    this.publishPath(pathMessage(this.header, waypoints));
  }

  /** Strokes bear the stamp of their path. */
  sendStrokes({ id, pathId, points }: StrokeOrder): void {
    this.publishStrokes({ header: this.header, id, path_id: pathId, points });
  }

  sendOrder(order: Order): void {
    const transit = this.path?.corners[this.path.legAt(order.progress)].mode === "transit";
    this.publishTaskMode({ ...taskModeMessage(headerOf(this.node.clock.now(), this.frame), order), transit });
  }
}
