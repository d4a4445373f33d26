import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { InputError } from "../../model/inputError.js";
import type { Outcome, ServiceOf } from "./messages.js";

// The part of rclnodejs 2.2 that the nodes use. Its own typings exist only once it has been built against a ROS.

export interface RclLogger {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export interface RclClient {
  isServiceServerAvailable(): boolean;
  sendRequest(request: object, callback: (response: Outcome) => void): void;
}

/** All that rclnodejs asks of a message class whose messages are passed as bytes. */
export interface RclMessageClass {
  type(): { pkgName: string; subFolder: string; interfaceName: string };
}

export type RclReplier = (header: unknown, message: unknown) => unknown;

export interface RclService {
  readonly serviceName: string;
  processRequest: RclReplier;
}

export interface RclGoal {
  readonly isCancelRequested: boolean;
  publishFeedback(feedback: object): void;
  succeed(): void;
  abort(): void;
  canceled(): void;
}

/** The methods by which an action server sends its replies. */
export const ACTION_REPLIES = [
  "_executeGoalRequest",
  "_executeCancelRequest",
  "_executeGetResultRequest",
  "_sendResultResponse",
] as const;

export interface RclEndpoint {
  readonly node_name: string;
  readonly topic_type: string;
}

export interface RclParameter {
  readonly name: string;
  readonly type: number;
  readonly value: unknown;
}

export interface RclNode {
  /** Its own too, such as those for parameters. */
  readonly _services: readonly RclService[];
  readonly _timeSource: { detachNode(): void };
  namespace(): string;
  getLogger(): RclLogger;
  createPublisher(type: RclMessageClass, topic: string, options: { qos: object }): { publish(bytes: Buffer): void };
  createSubscription(
    type: RclMessageClass,
    topic: string,
    options: { qos: object; isRaw: true },
    callback: (bytes: Buffer) => void,
  ): object;
  destroyPublisher(publisher: object): void;
  destroySubscription(subscription: object): void;
  getPublishersInfoByTopic(topic: string): RclEndpoint[];
  getSubscriptionsInfoByTopic(topic: string): RclEndpoint[];
  createService<Type extends keyof ServiceOf>(
    type: Type,
    name: string,
    callback: (request: ServiceOf[Type]["request"], response: { template: object; send(reply: object): void }) => void,
  ): RclService;
  createClient(type: string, name: string): RclClient;
  declareParameters(parameters: object[], descriptors: object[]): void;
  undeclareParameter(name: string): void;
  addPreSetParametersCallback(callback: (parameters: RclParameter[]) => RclParameter[]): void;
  addOnSetParametersCallback(callback: (parameters: RclParameter[]) => { successful: boolean; reason: string }): void;
  spin(timeoutMs: number): void;
}

export interface RclContext {
  shutdown(): void;
}

export interface Rclnodejs {
  readonly Context: new () => RclContext;
  readonly Node: new (name: string, namespace: string, context: RclContext) => RclNode;
  readonly QoS: new (history: number, depth: number, reliability: number, durability: number) => object;
  readonly Parameter: new (name: string, type: number, value: unknown) => RclParameter;
  readonly ParameterDescriptor: new (name: string, type: number, description: string) => object;
  readonly GoalResponse: { readonly ACCEPT: number; readonly REJECT: number };
  readonly CancelResponse: { readonly ACCEPT: number };
  readonly ActionServer: new (
    node: RclNode,
    type: string,
    name: string,
    execute: (goal: RclGoal) => Promise<object>,
    answerGoal: () => number,
    handleAccepted: undefined,
    answerCancel: (goal: RclGoal) => number,
    options: { resultTimeout: number },
  ) => Record<(typeof ACTION_REPLIES)[number], RclReplier>;
  init(context: RclContext, argv: readonly string[]): Promise<void>;
  removeSignalHandlers(): void;
}

/** Loads the rclnodejs that was built for the sourced ROS. Without that ROS, the import would delete the build. */
export function loadRclnodejs(): Rclnodejs {
  if (!process.env.AMENT_PREFIX_PATH) {
    throw new InputError("ROS 2 is not sourced: source install/setup.bash in the workspace that holds crackfleet.");
  }
  const folder = process.env.CRACKFLEET_RCLNODEJS;
  if (!folder || !existsSync(join(folder, "node_modules", "rclnodejs"))) {
    throw new InputError(
      "rclnodejs is not built: start the node with ros2 run after colcon build, or through scripts/withRos.js.",
    );
  }
  const ros = createRequire(join(folder, "package.json"))("rclnodejs") as Rclnodejs;
  // Its own handler would shut ROS down before a last stop could be sent.
  ros.removeSignalHandlers();
  return ros;
}
