import { setTimeout as sleep } from "node:timers/promises";
import { reasonOf } from "../../model/inputFile.js";
import type { Notice } from "../../mission/status.js";
import { RosClock } from "./rosClock.js";
import { codecOf } from "./codec.js";
import { secondsOf, type Draft, type MessageOf, type MessageType, type Outcome, type ServiceOf } from "./messages.js";
import { NodeParameters, type ParameterDeclaration } from "./parameters.js";
import { ACTION_REPLIES, loadRclnodejs } from "./rclnodejs.js";
import type {
  RclContext,
  RclEndpoint,
  RclGoal,
  RclLogger,
  RclMessageClass,
  RclNode,
  Rclnodejs,
  RclReplier,
} from "./rclnodejs.js";

const QUALITIES = {
  latched: { depth: 1, reliable: true, durable: true },
  /** For a latched topic with several publishers, each of whose last messages is wanted. */
  latchedByMany: { depth: 100, reliable: true, durable: true },
  reliable: { depth: 10, reliable: true, durable: false },
  /** As a subscription, a best-effort quality hears reliable publishers too. */
  sensor: { depth: 10, reliable: false, durable: false },
  newest: { depth: 1, reliable: false, durable: false },
  busy: { depth: 100, reliable: false, durable: false },
} as const;

export type Quality = keyof typeof QUALITIES;

export interface Closable {
  close(): void;
}

export type Publish<Type extends MessageType> = ((message: Draft<MessageOf[Type]>) => void) & Closable;

/** A publisher or a subscription, of any node. */
export interface Peer {
  readonly node: string;
  readonly type: string;
}

/** How often to look at who publishes or subscribes. */
export const GRAPH_PERIOD_S = 0.25;

export interface NodeOptions {
  readonly name: string;
  /** ROS arguments, such as remappings, without any that set parameters. */
  readonly args: readonly string[];
  readonly useSimTime?: boolean;
  /** Whether this node makes simulated time, and so does not listen for it. */
  readonly ownsClock?: boolean;
  readonly parameters?: readonly ParameterDeclaration[];
}

export interface ActionHandler {
  acceptsGoal(): boolean;
  /** Gives the goal its last status, and returns its result. */
  execute(goal: RclGoal): Promise<object>;
  /** Every request to cancel is granted. */
  cancel(goal: RclGoal): void;
}

const LOG_METHODS = { info: "info", warning: "warn", error: "error" } as const;
/** rcl counts this from a goal's acceptance, so its default of 15 minutes would lose a long mission's result. */
const RESULT_LIFE_S = 30 * 24 * 3600;
const WARNING_INTERVAL_MS = 5000;
/** The longest that rclnodejs takes to notice a new subscription, or a shutdown. */
const SPIN_TIMEOUT_MS = 50;
/** A node that misses a newcomer's first greeting is found by its own next one, and Fast DDS greets every 3 s. */
const DISCOVERY_MS = 3500;

/** A ROS 2 node whose messages are plain objects. */
export class RosNode {
  readonly log: RclLogger;
  readonly clock: RosClock;
  readonly namespace: string;
  readonly parameters: NodeParameters;
  private readonly lastWarnings = new Map<string, number>();
  private readonly openedAt = performance.now();
  private isOpen = true;
  private isListening = true;

  static async open(options: NodeOptions): Promise<RosNode> {
    const ros = loadRclnodejs();
    const context = new ros.Context();
    await ros.init(context, [options.name, ...options.args]);
    return new RosNode(ros, context, new ros.Node(options.name, "", context), options);
  }

  private constructor(
    private readonly ros: Rclnodejs,
    private readonly context: RclContext,
    private readonly node: RclNode,
    { useSimTime = false, ownsClock = false, parameters = [] }: NodeOptions,
  ) {
    this.log = node.getLogger();
    this.namespace = node.namespace();
    this.clock = new RosClock(useSimTime);
    for (const service of node._services) this.guard(service, "processRequest", service.serviceName);
    this.parameters = new NodeParameters(ros, node, useSimTime, parameters);
    if (useSimTime && !ownsClock) {
      this.subscribe("rosgraph_msgs/Clock", "/clock", "newest", ({ clock }) => {
        this.clock.setSimulatedTime(secondsOf(clock));
      });
    }
  }

  /** Resolves once the nodes that ran before this one have had time to be found. It needs no spinning. */
  async discover(): Promise<void> {
    await sleep(Math.max(0, this.openedAt + DISCOVERY_MS - performance.now()));
  }

  publishersOf(topic: string): Peer[] {
    return this.node.getPublishersInfoByTopic(topic).map(peerOf);
  }

  subscribersOf(topic: string): Peer[] {
    return this.node.getSubscriptionsInfoByTopic(topic).map(peerOf);
  }

  /** Begins to deliver messages. Subscribe first where possible: on a spinning node, each subscription has to wait. */
  spin(): void {
    this.node.spin(SPIN_TIMEOUT_MS);
  }

  publisher<Type extends MessageType>(type: Type, topic: string, quality: Quality): Publish<Type> {
    const codec = codecOf(type);
    const publisher = this.node.createPublisher(classOf(type), topic, { qos: this.qosOf(quality) });
    const publish = (message: Draft<MessageOf[Type]>) => {
      if (this.isOpen) publisher.publish(codec.encode(message));
    };
    return Object.assign(publish, { close: () => this.node.destroyPublisher(publisher) });
  }

  subscribe<Type extends MessageType>(
    type: Type,
    topic: string,
    quality: Quality,
    receive: (message: MessageOf[Type]) => void,
  ): Closable {
    const codec = codecOf(type);
    return this.subscribeToBytes(type, topic, quality, (bytes) => {
      let message;
      try {
        message = codec.decode(bytes);
      } catch {
        return this.warnSeldom(`A message on ${topic} was dropped: it is not a ${type} as this build defines it.`);
      }
      receive(message);
    });
  }

  /** For messages so large that they are better decoded on another thread. */
  subscribeToBytes(type: MessageType, topic: string, quality: Quality, receive: (bytes: Buffer) => void): Closable {
    const options = { qos: this.qosOf(quality), isRaw: true } as const;
    const subscription = this.node.createSubscription(classOf(type), topic, options, (bytes) => {
      // rclnodejs calls from native code, where an exception would abort the process with no last stop sent.
      if (this.isListening) rethrowLater(() => receive(bytes));
    });
    return { close: () => this.node.destroySubscription(subscription) };
  }

  /** A node that is ending gives an empty reply, which reads as a failure. */
  serve<Type extends keyof ServiceOf>(
    type: Type,
    name: string,
    answer: (request: ServiceOf[Type]["request"]) => ServiceOf[Type]["reply"],
  ): void {
    const service = this.node.createService(type, name, (request, response) => {
      let reply: object = response.template;
      if (this.isListening) rethrowLater(() => (reply = answer(request)));
      response.send(reply);
    });
    this.guard(service, "processRequest", service.serviceName);
  }

  serveAction(type: string, name: string, handler: ActionHandler): void {
    const { ActionServer, GoalResponse, CancelResponse } = this.ros;
    const server = new ActionServer(
      this.node,
      type,
      name,
      (goal) => handler.execute(goal),
      () => (this.isListening && handler.acceptsGoal() ? GoalResponse.ACCEPT : GoalResponse.REJECT),
      undefined,
      (goal) => {
        if (this.isListening) rethrowLater(() => handler.cancel(goal));
        return CancelResponse.ACCEPT;
      },
      { resultTimeout: RESULT_LIFE_S },
    );
    for (const method of ACTION_REPLIES) this.guard(server, method, name);
  }

  /** Returns a function that waits for the service to appear, and calls it. */
  triggerClient(name: string): () => Promise<Outcome> {
    const client = this.node.createClient("std_srvs/srv/Trigger", name);
    return async () => {
      while (!client.isServiceServerAvailable()) await sleep(SPIN_TIMEOUT_MS);
      return new Promise((resolve) => client.sendRequest({}, resolve));
    };
  }

  notify({ level, message }: Notice): void {
    this.log[LOG_METHODS[level]](message);
  }

  /** For a fault that may come with every message. Warnings that share a `key` are logged once in five seconds. */
  warnSeldom(message: string, key = message): void {
    const now = performance.now();
    if (now - (this.lastWarnings.get(key) ?? -Infinity) < WARNING_INTERVAL_MS) return;
    this.lastWarnings.set(key, now);
    this.log.warn(message);
  }

  /** Ends timers and subscriptions, so that nothing can follow the last stop that the node sends. */
  fallDeaf(): void {
    this.isListening = false;
    this.clock.stop();
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.fallDeaf();
    this.context.shutdown();
  }

  /**
   * A reply throws when the caller's reader is not matched within about 100 ms, as on a slow link. rclnodejs sends it
   * from native code, where an exception would abort the process with no last stop sent.
   */
  private guard<Method extends string>(server: Record<Method, RclReplier>, method: Method, name: string): void {
    const reply = server[method].bind(server);
    server[method] = async (header, message) => {
      try {
        await reply(header, message);
      } catch (error) {
        this.warnSeldom(`The reply to a call of ${name} could not be sent: ${reasonOf(error)}`, name);
      }
    };
  }

  private qosOf(quality: Quality): object {
    const { depth, reliable, durable } = QUALITIES[quality];
    // The numbers are those of rmw's history, reliability and durability policies.
    const keepLast = 1;
    return new this.ros.QoS(keepLast, depth, reliable ? 1 : 2, durable ? 1 : 2);
  }
}

const peerOf = ({ node_name: node, topic_type: type }: RclEndpoint): Peer => ({
  node,
  type: type.replace("/msg/", "/"),
});

function classOf(type: MessageType): RclMessageClass {
  const [pkgName, interfaceName] = type.split("/");
  // rclnodejs insists on a function.
  return Object.assign(() => undefined, { type: () => ({ pkgName, subFolder: "msg", interfaceName }) });
}

function rethrowLater(action: () => void): void {
  try {
    action();
  } catch (error) {
    setImmediate(() => {
      throw error;
    });
  }
}
