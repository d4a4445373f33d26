import type { Mission } from "../../mission/mission.js";
import type { SeenLine } from "../../model/sightings.js";
import type { Settings } from "../../settings/schema.js";
import { codecOf } from "../client/codec.js";
import { headerOf, secondsOf, type Header } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import type { Frames } from "../links/frames.js";
import { topicsOf } from "../links/robotTopics.js";
import { placed } from "../links/transforms.js";
import { TransformWait } from "../links/transformWait.js";

/** More than the most points that a look may have, each as a crack of its own. */
const MOST_BYTES = 80_000;
/** In seconds: how long a look waits for the transform of its moment. After that, the newest places it. */
const TRANSFORM_PATIENCE = 0.25;
/** In seconds. A detector that measures widths sends each look both ways, and the plain one is ignored for so long. */
const MEASURED_LIFE = 2;

type LookType = "crackfleet/CrackMap" | "crackfleet/CrackSurvey";

interface Listener {
  readonly node: RosNode;
  readonly settings: Settings;
  readonly mission: Mission;
  readonly frames: Frames;
}

/** Subscribes to one robot's detections. A look is decoded only if the mission takes it. */
export function hearLooks(name: string, { node, settings, mission, frames }: Listener): void {
  const topics = topicsOf(settings, name);
  const now = () => node.clock.now();
  const wait = new TransformWait(node, frames, topics, Math.min(TRANSFORM_PATIENCE, settings.transformTimeout / 2));

  const linesOf = (type: LookType, bytes: Buffer): SeenLine[] | string => {
    if (bytes.length > MOST_BYTES)
      return `one is ${bytes.length} bytes, and the limit is ${MOST_BYTES}; send centre lines`;
    let message;
    try {
      message = codecOf(type).decode(bytes);
    } catch {
      return `one is not a ${type} as this build defines it`;
    }
    const stamp = secondsOf(message.header.stamp);
    if (stamp !== 0 && now() - stamp > settings.transformTimeout) return "they are older than transform_timeout";
    const toMap = frames.toMap(topics, message.header);
    if (typeof toMap === "string") return toMap;
    const { matrix } = toMap;
    return message.cracks.map((crack) => {
      const { line, width } = "line" in crack ? crack : { line: crack, width: 0 };
      const points = line.points.map((point) => (matrix ? placed(matrix, point) : { x: point.x, y: point.y }));
      return width > 0 && width < Infinity ? Object.assign(points, { width }) : points;
    });
  };
  const hear = (type: LookType, bytes: Buffer) =>
    wait.add(headerIn(bytes), () => mission.receiveDetections(name, () => linesOf(type, bytes), now()));

  let measuredAt = -Infinity;
  node.subscribeToBytes("crackfleet/CrackSurvey", topics.measured_detections, "sensor", (bytes) => {
    measuredAt = now();
    hear("crackfleet/CrackSurvey", bytes);
  });
  node.subscribeToBytes("crackfleet/CrackMap", topics.detections, "sensor", (bytes) => {
    if (Math.abs(now() - measuredAt) > MEASURED_LIFE) hear("crackfleet/CrackMap", bytes);
  });
}

/** A message without a header waits for nothing, and is refused when it is read. */
function headerIn(bytes: Buffer): Header {
  try {
    return codecOf("std_msgs/Header").decode(bytes);
  } catch {
    return headerOf(0, "");
  }
}
