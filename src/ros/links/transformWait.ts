import { secondsOf, type Header } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import type { Frames } from "./frames.js";
import type { RobotTopics } from "./robotTopics.js";

const POLL_MS = 10;
const MOST_WAITING = 12;
/** In seconds: a transform that is no older than this is of the same moment. */
const SAME_MOMENT = 0.002;

/**
 * A look and the transform of its moment come in either order, and at 1.2 m/s a transform that is 0.1 s old moves a
 * crack by 12 cm. This holds each look back until its transform has come, and keeps their order.
 */
export class TransformWait {
  private readonly waiting: { header: Header; until: number; take: (hasCome: boolean) => void }[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** A look is given up on after `patience` seconds, or when too many others wait behind it. */
  constructor(
    private readonly node: RosNode,
    private readonly frames: Frames,
    private readonly topics: RobotTopics,
    private readonly patience: number,
  ) {}

  add(header: Header, take: (hasCome: boolean) => void): void {
    this.waiting.push({ header, take, until: this.node.clock.now() + this.patience });
    this.release();
  }

  private release(): void {
    clearTimeout(this.timer);
    for (let first = this.waiting.at(0); first; first = this.waiting.at(0)) {
      const placement = this.frames.toMap(this.topics, first.header);
      const hasCome = typeof placement !== "string" && placement.stamp >= secondsOf(first.header.stamp) - SAME_MOMENT;
      if (!hasCome && this.node.clock.now() < first.until && this.waiting.length <= MOST_WAITING) {
        this.timer = setTimeout(() => this.release(), POLL_MS).unref();
        return;
      }
      this.waiting.shift();
      first.take(hasCome);
    }
  }
}
