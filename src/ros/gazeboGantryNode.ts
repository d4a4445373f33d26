import { GANTRY_JOINTS, jointTopic, VALVE_TRAVEL } from "../gazebo/gantryModel.js";
import { fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { secondsOf } from "./client/messages.js";
import type { RosNode } from "./client/rosNode.js";
import { nozzleMessage } from "./links/nozzle.js";
import { topicsOf } from "./links/robotTopics.js";
import type { NodeProgram } from "./runNode.js";

/** The driver of each gantry in Gazebo: `nozzle_command` to joint commands, and the joints to `nozzle_state`. */
export const gazeboGantryNode: NodeProgram = {
  name: "crackfleet_gazebo_gantry",
  start(node, settings) {
    const shutters = fleetOf(settings).map(({ name }) => driveGantry(node, settings, name));
    return () => shutters.forEach((shut) => shut());
  },
};

/** Returns what shuts its valve. */
function driveGantry(node: RosNode, settings: Settings, robot: string): () => void {
  const [topics, period] = [topicsOf(settings, robot), 1 / settings.controlRate];
  const [moveX, moveY, moveValve] = GANTRY_JOINTS.map((joint) =>
    node.publisher("std_msgs/Float64", jointTopic(robot, joint), "reliable"),
  );
  const publishState = node.publisher("crackfleet/NozzleCommand", topics.nozzle_state, "reliable");
  const shut = () => moveValve({ data: 0 });
  let [commandedAt, reportedAt] = [-Infinity, -Infinity];

  node.subscribe("crackfleet/NozzleCommand", topics.nozzle_command, "sensor", ({ x, y, x_rate, y_rate, open }) => {
    if (!Number.isFinite(x + y + x_rate + y_rate)) return;
    commandedAt = node.clock.now();
    // A joint's controller takes no rate, so it is given the middle of the coming move.
    moveX({ data: x + (x_rate * period) / 2 });
    moveY({ data: y + (y_rate * period) / 2 });
    moveValve({ data: open ? VALVE_TRAVEL : 0 });
  });
  node.subscribe("sensor_msgs/JointState", jointTopic(robot, "joint_states"), "sensor", (joints) => {
    const stamp = secondsOf(joints.header.stamp);
    if (Math.abs(stamp - reportedAt) < period - 1e-6) return;
    reportedAt = stamp;
    const [x, y, valve] = GANTRY_JOINTS.map((joint) => joints.name.indexOf(joint));
    const ofAxes = (values: ArrayLike<number>) => ({ x: values[x], y: values[y] });
    const isOpen = joints.position[valve] > VALVE_TRAVEL / 2;
    publishState(
      nozzleMessage(robot, stamp, { offset: ofAxes(joints.position), rate: ofAxes(joints.velocity), isOpen }),
    );
    if (isOpen && stamp - commandedAt > settings.heartbeatTimeout) shut();
  });
  return shut;
}
