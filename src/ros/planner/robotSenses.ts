import type { Look } from "../../mission/detectionIntake.js";
import type { Mission } from "../../mission/mission.js";
import type { Pose } from "../../model/orders.js";
import type { Settings } from "../../settings/schema.js";
import { codecOf } from "../client/codec.js";
import { secondsOf } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { followerStatusOf } from "../links/followerStatus.js";
import type { PoseListener } from "../links/poseListener.js";
import { topicsOf } from "../links/robotTopics.js";
import { hearStops } from "../links/stops.js";
import { placed } from "../links/transforms.js";
import { BatteryGauge } from "./batteryGauge.js";
import type { DelayMeter } from "./delayMeter.js";

/** More than the most points that a look may have, each as a crack of its own. */
const MOST_BYTES = 80_000;
/** A look and the transform of its moment come in either order, so a look is read this many milliseconds late. */
const TRANSFORM_WAIT_MS = 30;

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

  const codec = codecOf("crackfleet/CrackMap");
  const lookOf =
    (bytes: Buffer): Look =>
    () => {
      if (bytes.length > MOST_BYTES)
        return `one is ${bytes.length} bytes, and the limit is ${MOST_BYTES}; send centre lines`;
      let message;
      try {
        message = codec.decode(bytes);
      } catch {
        return "one is not a crackfleet/CrackMap as this build defines it";
      }
      const stamp = secondsOf(message.header.stamp);
      if (stamp !== 0 && now() - stamp > settings.transformTimeout) return "they are older than transform_timeout";
      const toMap = poses.frames.toMap(topics, message.header);
      if (typeof toMap === "string") return toMap;
      const { matrix } = toMap;
      return message.cracks.map(({ points }) =>
        points.map((point) => (matrix ? placed(matrix, point) : { x: point.x, y: point.y })),
      );
    };
  // One look waits at most: the next has it read at once.
  let waiting: { readonly timer: NodeJS.Timeout; readonly bytes: Buffer } | undefined;
  const deliver = () => {
    const last = waiting;
    waiting = undefined;
    clearTimeout(last?.timer);
    if (last) mission.receiveDetections(name, lookOf(last.bytes), now());
  };
  node.subscribeToBytes("crackfleet/CrackMap", topics.detections, "sensor", (bytes) => {
    deliver();
    waiting = { bytes, timer: setTimeout(deliver, TRANSFORM_WAIT_MS).unref() };
  });
}
