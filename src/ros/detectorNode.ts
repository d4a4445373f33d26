import { Lens, type Calibration } from "../detector/lens.js";
import { maskLines } from "../detector/maskLines.js";
import { PassingWarning } from "../mission/passingWarning.js";
import { quoted } from "../model/inputValues.js";
import type { SeenLine } from "../model/sightings.js";
import type { Settings } from "../settings/schema.js";
import type { MessageOf } from "./client/messages.js";
import type { RosNode } from "./client/rosNode.js";
import { Frames } from "./links/frames.js";
import { ownRobots } from "./links/ownRobots.js";
import type { RobotTopics } from "./links/robotTopics.js";
import { TransformWait } from "./links/transformWait.js";
import type { NodeProgram } from "./runNode.js";

type Mask = MessageOf["sensor_msgs/Image"];

/** In seconds: the first masks come before their camera_info and transforms, which is no fault. */
const SETTLING_TIME = 1;

/** Lays a camera's masks on the deck: `crack_mask`, `camera_info` and tf in; `detections` and `measured_detections` out. */
export const detectorNode: NodeProgram = {
  name: "crackfleet_detector",
  start(node, settings) {
    const frames = new Frames(node, settings);
    for (const { name, topics } of ownRobots(settings, node.namespace))
      new Detector(node, settings, frames, topics, name);
    return () => {};
  },
};

class Detector {
  private calibration: MessageOf["sensor_msgs/CameraInfo"] | undefined;
  /** A lens remembers its rays, so it is kept for as long as the camera stays the same. */
  private last: { readonly key: string; readonly lens: Lens | string } | undefined;

  constructor(
    node: RosNode,
    private readonly settings: Settings,
    private readonly frames: Frames,
    private readonly topics: RobotTopics,
    name: string,
  ) {
    const publishPlain = node.publisher("crackfleet/CrackMap", topics.detections, "reliable");
    const publishMeasured = node.publisher("crackfleet/CrackSurvey", topics.measured_detections, "reliable");
    const warning = new PassingWarning((notice) => node.notify(notice), SETTLING_TIME);
    const wait = new TransformWait(node, frames, topics, settings.transformTimeout);
    const take = (mask: Mask, hasTransform: boolean) => {
      const lines = this.linesOf(mask, hasTransform);
      if (typeof lines === "string") return warning.raise(`Masks of ${name} are left out: ${lines}.`, node.clock.now());
      warning.clear(`The masks of ${name} are taken again.`, node.clock.now());
      const header = { stamp: mask.header.stamp, frame_id: settings.frameId };
      publishMeasured({ header, cracks: lines.map((points) => ({ line: { points }, width: points.width })) });
      publishPlain({ header, cracks: lines.map((points) => ({ points })) });
    };
    node.subscribe("sensor_msgs/CameraInfo", topics.camera_info, "sensor", (info) => (this.calibration = info));
    node.subscribe("sensor_msgs/Image", topics.crack_mask, "sensor", (mask) => {
      const header = { ...mask.header, frame_id: mask.header.frame_id || (this.calibration?.header.frame_id ?? "") };
      wait.add(header, (hasCome) => take({ ...mask, header }, hasCome));
    });
  }

  private linesOf(mask: Mask, hasTransform: boolean): SeenLine[] | string {
    const { encoding, width, height, step, data, header } = mask;
    if (encoding !== "mono8" && encoding !== "8UC1") return `their encoding is ${quoted(encoding)}, and must be mono8`;
    if (!(width * height > 0) || step < width || data.length < step * (height - 1) + width) {
      return "their data does not fit their width, height and step";
    }
    if (!this.calibration) return `nothing has come on ${this.topics.camera_info}`;
    const lens = this.lensFor(this.calibration, mask);
    if (typeof lens === "string") return lens;
    const placement = this.frames.toMap(this.topics, header);
    if (typeof placement === "string") return placement;
    if (!placement.matrix) return "their frame_id must be the camera's optical frame";
    if (!hasTransform) return "no transform as new as they are came within transform_timeout";
    return maskLines(mask, lens, placement.matrix, this.settings.crackClass);
  }

  private lensFor(calibration: Calibration, { width, height }: Mask): Lens | string {
    const key = JSON.stringify([{ ...calibration, header: undefined }, width, height]);
    if (this.last?.key !== key) this.last = { key, lens: Lens.of(calibration, { width, height }) };
    return this.last.lens;
  }
}
