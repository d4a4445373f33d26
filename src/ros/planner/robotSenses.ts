import type { Mission } from "../../mission/mission.js";
import type { Pose } from "../../model/orders.js";
import type { Settings } from "../../settings/schema.js";
import type { RosNode } from "../client/rosNode.js";
import { followerStatusOf } from "../links/followerStatus.js";
import type { PoseListener } from "../links/poseListener.js";
import { topicsOf } from "../links/robotTopics.js";
import { hearStops } from "../links/stops.js";
import { BatteryGauge } from "./batteryGauge.js";
import type { DelayMeter } from "./delayMeter.js";
import { hearLooks } from "./robotLooks.js";

interface Listener {
  readonly node: RosNode;
  readonly settings: Settings;
  readonly mission: Mission;
  readonly poses: PoseListener;
  readonly delays: DelayMeter;
}

/** Subscribes to all that the planner hears from one robot. */
export function listenTo(name: string, { node, settings, mission, poses, delays }: Listener): void {
  const topics = topicsOf(settings, name);
  const now = () => node.clock.now();
  const areStopsKnown = hearStops(node, topics, (kind, isRaised) => mission.receiveStop(name, kind, isRaised, now()));
  const takePose = (pose: Pose) => {
    if (!areStopsKnown()) return;
    mission.receivePose(name, pose, now());
    if (pose.stamp !== 0) delays.record(now() - pose.stamp);
  };
  // A queue would have a busy node answer old poses long after. Simulated time comes in bursts, and needs one.
  poses.listen(topics, takePose, node.clock.isSimulated ? "sensor" : "newest");
  node.subscribe("crackfleet/StrokeReport", topics.stroke_report, "sensor", ({ open, ...report }) =>
    mission.receiveStrokeReport(name, { ...report, isOpen: open }, now()),
  );
  node.subscribe("crackfleet/FollowerStatus", topics.follower_status, "reliable", (message) =>
    mission.receiveFollowerStatus(name, followerStatusOf(message), now()),
  );
  node.subscribe("std_msgs/Float32", topics.sealant, "sensor", ({ data }) => mission.receiveSealant(name, data, now()));
  const gauge = new BatteryGauge();
  node.subscribe("sensor_msgs/BatteryState", topics.battery, "sensor", (battery) => {
    const { charge, power } = gauge.read(battery);
    mission.receiveCharge(name, charge, now(), power);
  });
  hearLooks(name, { node, settings, mission, frames: poses.frames });
}
