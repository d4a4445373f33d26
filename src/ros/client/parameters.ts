import type { Outcome } from "./messages.js";
import type { RclNode, Rclnodejs, RclParameter } from "./rclnodejs.js";

/** The numbers of rcl_interfaces/ParameterType, for one value and for a list. */
const TYPE_CODES = { boolean: [1, 6], integer: [2, 7], number: [3, 8], string: [4, 9] } as const;

export interface ParameterDeclaration {
  readonly name: string;
  readonly type: keyof typeof TYPE_CODES;
  readonly value: unknown;
  readonly description: string;
}

/** Shows the values in force to `ros2 param`. Most are read once, so a change is refused, not ignored. */
export class NodeParameters {
  private readonly setters = new Map<string, (value: number) => Outcome>();

  constructor(ros: Rclnodejs, node: RclNode, useSimTime: boolean, declarations: readonly ParameterDeclaration[]) {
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
    // `ros2 param set` sends 1 as an integer.
    node.addPreSetParametersCallback((changes) =>
      changes.map((change) =>
        this.setters.has(change.name) && change.type === TYPE_CODES.integer[0]
          ? new ros.Parameter(change.name, TYPE_CODES.number[0], Number(change.value))
          : change,
      ),
    );
    node.addOnSetParametersCallback((changes) => {
      const reason = this.apply(changes);
      return { successful: reason === "", reason };
    });
  }

  /** Lets a number be set while the node runs, unless `set` refuses it. */
  allowChanges(name: string, set: (value: number) => Outcome): void {
    this.setters.set(name, set);
  }

  /** Returns why the changes are refused, or nothing. */
  private apply(changes: readonly RclParameter[]): string {
    const fixed = changes.map(({ name }) => name).filter((name) => !this.setters.has(name));
    if (fixed.length > 0) return `${fixed.join(", ")} is read at start-up: restart the node to change it.`;
    const outcomes = changes.map(({ name, value }) => this.setters.get(name)?.(Number(value)));
    return outcomes.find((outcome) => !outcome?.success)?.message ?? "";
  }
}
