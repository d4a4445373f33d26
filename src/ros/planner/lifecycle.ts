import type { Labelled, TransitionDescription } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";

// The labels and numbers are those of lifecycle_msgs and rcl_lifecycle.
const STATE_IDS = {
  unconfigured: 1,
  inactive: 2,
  active: 3,
  finalized: 4,
  configuring: 10,
  cleaningup: 11,
  shuttingdown: 12,
  activating: 13,
  deactivating: 14,
};

type State = keyof typeof STATE_IDS;

interface Transition extends Labelled {
  readonly from: State;
  readonly through: State;
  readonly to: State;
  readonly successId: number;
}

const TRANSITIONS: readonly Transition[] = [
  { id: 1, label: "configure", from: "unconfigured", through: "configuring", to: "inactive", successId: 10 },
  { id: 2, label: "cleanup", from: "inactive", through: "cleaningup", to: "unconfigured", successId: 20 },
  { id: 3, label: "activate", from: "inactive", through: "activating", to: "active", successId: 30 },
  { id: 4, label: "deactivate", from: "active", through: "deactivating", to: "inactive", successId: 40 },
  { id: 5, label: "shutdown", from: "unconfigured", through: "shuttingdown", to: "finalized", successId: 50 },
  { id: 6, label: "shutdown", from: "inactive", through: "shuttingdown", to: "finalized", successId: 50 },
  { id: 7, label: "shutdown", from: "active", through: "shuttingdown", to: "finalized", successId: 50 },
];

const labelled = (label: State): Labelled => ({ id: STATE_IDS[label], label });

const step = (id: number, label: string, from: State, to: State): TransitionDescription => ({
  transition: { id, label },
  start_state: labelled(from),
  goal_state: labelled(to),
});

const stepsOf = ({ id, label, from, through, to, successId }: Transition): TransitionDescription[] => [
  step(id, label, from, through),
  step(successId, "transition_success", through, to),
];

/**
 * The services and the topic of a managed node. A transition is done by the time of its reply. rclnodejs's own
 * LifecycleNode is not used, as it throws on an invalid transition and so never answers.
 */
export class Lifecycle {
  private readonly publishEvent;
  private state: State;

  constructor(
    private readonly node: RosNode,
    startsActive: boolean,
    private readonly setActive: (isActive: boolean) => void,
  ) {
    this.state = startsActive ? "active" : "unconfigured";
    setActive(startsActive);
    if (!startsActive) node.log.info("Nothing moves until a lifecycle manager configures and activates the planner.");
    this.publishEvent = node.publisher("lifecycle_msgs/TransitionEvent", "~/transition_event", "reliable");
    node.serve("lifecycle_msgs/srv/ChangeState", "~/change_state", ({ transition }) => ({
      success: this.change(transition),
    }));
    node.serve("lifecycle_msgs/srv/GetState", "~/get_state", () => ({ current_state: labelled(this.state) }));
    node.serve("lifecycle_msgs/srv/GetAvailableStates", "~/get_available_states", () => ({
      available_states: Object.entries(STATE_IDS).map(([label, id]) => ({ id, label })),
    }));
    node.serve("lifecycle_msgs/srv/GetAvailableTransitions", "~/get_available_transitions", () => ({
      available_transitions: this.available.map((transition) => stepsOf(transition)[0]),
    }));
    node.serve("lifecycle_msgs/srv/GetAvailableTransitions", "~/get_transition_graph", () => ({
      available_transitions: TRANSITIONS.flatMap(stepsOf),
    }));
  }

  private get available(): Transition[] {
    return TRANSITIONS.filter(({ from }) => from === this.state);
  }

  /** As in rclcpp, a label counts before a number. */
  private change(wanted: Labelled): boolean {
    const { node, available } = this;
    const transition = available.find(({ id, label }) => (wanted.label ? label === wanted.label : id === wanted.id));
    if (!transition) {
      const choices = available.map(({ label }) => label).join(", ") || "none";
      node.log.warn(
        `Transition ${wanted.label || wanted.id} is refused: the planner is ${this.state}, and takes ${choices}.`,
      );
      return false;
    }
    this.state = transition.to;
    this.setActive(this.state === "active");
    const timestamp = BigInt(Math.round(node.clock.now() * 1e9));
    for (const event of stepsOf(transition)) this.publishEvent({ ...event, timestamp });
    node.log.info(`The planner is ${this.state}.`);
    return true;
  }
}
