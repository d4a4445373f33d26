import type { RclNode, Rclnodejs } from "./rclnodejs.js";

/** The numbers of rcl_interfaces/ParameterType, for one value and for a list. */
const TYPE_CODES = { boolean: [1, 6], integer: [2, 7], number: [3, 8], string: [4, 9] } as const;

export interface ParameterDeclaration {
  readonly name: string;
  readonly type: keyof typeof TYPE_CODES;
  readonly value: unknown;
  readonly description: string;
}

/** Shows the values in force to `ros2 param`. They are read once, so a change is refused, not ignored. */
export function declareParameters(
  ros: Rclnodejs,
  node: RclNode,
  useSimTime: boolean,
  declarations: readonly ParameterDeclaration[],
): void {
  // RosNode follows /clock itself: rclnodejs's subscription is slow, and deaf to a best-effort publisher.
  node._timeSource.detachNode();
  node.undeclareParameter("use_sim_time");
  const all: ParameterDeclaration[] = [
    { name: "use_sim_time", type: "boolean", value: useSimTime, description: "Take the time from /clock" },
    ...declarations,
  ];
  const codeOf = ({ type, value }: ParameterDeclaration) => TYPE_CODES[type][Array.isArray(value) ? 1 : 0];
  node.declareParameters(
    all.map((parameter) => new ros.Parameter(parameter.name, codeOf(parameter), parameter.value)),
    all.map((parameter) => new ros.ParameterDescriptor(parameter.name, codeOf(parameter), parameter.description)),
  );
  node.addOnSetParametersCallback((changes) => ({
    successful: false,
    reason: `${changes.map(({ name }) => name).join(", ")} is read at start-up: restart the node to change it.`,
  }));
}
