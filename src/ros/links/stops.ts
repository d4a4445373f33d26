import { STOP_KINDS, type StopKind } from "../../model/stops.js";
import type { RosNode } from "../client/rosNode.js";
import type { RobotTopics } from "./robotTopics.js";

/** How long a stop's publisher is given to say its first word. One that speaks only of changes never does. */
const PATIENCE_MS = 2000;

/**
 * Tells of each change in a robot's stops. Returns a test of whether one that was raised before this node started
 * would have come by now.
 */
export function hearStops(
  node: RosNode,
  topics: RobotTopics,
  receive: (kind: StopKind, isRaised: boolean) => void,
): () => boolean {
  const heard = new Map<StopKind, boolean>();
  for (const kind of STOP_KINDS) {
    // Only the first gets what was latched, only the second is sure of a word said once, and only the third hears all.
    for (const quality of ["latched", "reliable", "sensor"] as const) {
      node.subscribe("std_msgs/Bool", topics[kind], quality, ({ data }) => {
        if (heard.get(kind) === data) return;
        heard.set(kind, data);
        receive(kind, data);
      });
    }
  }
  let [deadline, areKnown] = [Infinity, false];
  return () => {
    if (areKnown) return true;
    deadline = Math.min(deadline, performance.now() + PATIENCE_MS);
    const isAwaited = (kind: StopKind) => !heard.has(kind) && node.publishersOf(topics[kind]).length > 0;
    return (areKnown = performance.now() > deadline || !STOP_KINDS.some(isAwaited));
  };
}
