import type { Mission } from "../../mission/mission.js";
import { InputError } from "../../model/inputError.js";
import { fleetOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import type { RosNode } from "../client/rosNode.js";
import { topicsOf, type RobotTopics } from "../links/robotTopics.js";
import { isOnlooker } from "../links/velocity.js";
import { SIMULATOR_NODE } from "../simulator/robotBase.js";

/** In seconds. The robots take turns within it, as looking at all at once would hold up the poses of a large fleet. */
const ROUND_TIME = 0.5;

const rivalOn = (topic: string): string => `Another planner commands this fleet: it publishes ${topic} too.`;

/** Call before publishing anything, so that a mission that is running is not disturbed. */
export async function refuseSecondPlanner(node: RosNode, settings: Settings): Promise<void> {
  await node.discover();
  const topics = fleetOf(settings).map(({ name }) => topicsOf(settings, name).task_mode);
  const taken = topics.find((topic) => node.publishersOf(topic).length > 0);
  if (taken) throw new InputError(`${rivalOn(taken)} End that one, or give this fleet a namespace of its own.`);
}

/** Tells the mission what only the ROS graph shows: a second planner, and a base that nobody drives. */
export function watchGraph(node: RosNode, settings: Settings, mission: Mission): void {
  const robots = fleetOf(settings).map(({ name }) => ({ name, topics: topicsOf(settings, name), isShared: false }));
  let turn = 0;
  node.clock.everyWallPeriod(ROUND_TIME / robots.length, () => {
    const robot = robots[turn++ % robots.length];
    mission.setUndriven(robot.name, isUndriven(node, robot.topics));
    const isShared = node.publishersOf(robot.topics.task_mode).length > 1;
    if (isShared === robot.isShared) return;
    robot.isShared = isShared;
    const shared = robots.find((each) => each.isShared);
    mission.setHindrance("second planner", shared ? `${rivalOn(shared.topics.task_mode)} End one of the two.` : "");
  });
}

/** A robot that steers itself hears its task mode, whatever it does with `cmd_vel`. */
function isUndriven(node: RosNode, { cmd_vel: velocity, task_mode: taskMode }: RobotTopics): boolean {
  if (node.publishersOf(velocity).length > 0 || node.subscribersOf(velocity).every(isOnlooker)) return false;
  return node.subscribersOf(taskMode).every((peer) => isOnlooker(peer) || peer.node === SIMULATOR_NODE);
}
