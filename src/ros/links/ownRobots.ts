import { InputError } from "../../model/inputError.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { topicsOf } from "./robotTopics.js";

/** The robots that a node is there for, each with its topics: those in `robot`, or the one whose namespace it is in. */
export function ownRobots(settings: Settings, namespace: string) {
  const [fleet, innermost] = [fleetOf(settings), namespace.slice(namespace.lastIndexOf("/") + 1)];
  const names = fleet.map(({ name }) => name).join(", ");
  if (!settings.robot.length && !fleet.some(({ name }) => name === innermost)) {
    throw new InputError(
      `Say which robot to drive, with robot:=NAME (after --ros-args -p, for ros2 run). The fleet is ${names}.`,
    );
  }
  return [...new Set(settings.robot.length ? settings.robot : [innermost])].map((wanted) => {
    const robot = fleet.find(({ name }) => name === wanted);
    if (robot) return { ...robot, topics: topicsOf(settings, wanted, wanted === innermost ? "" : undefined) };
    throw new InputError(`robot is "${wanted}", but the fleet is ${names}. Give the planner's robots or robot_names.`);
  });
}
