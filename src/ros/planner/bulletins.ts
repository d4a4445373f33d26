import type { Mission } from "../../mission/mission.js";
import type { MissionStatus } from "../../mission/status.js";
import { reasonOf } from "../../model/inputFile.js";
import { PLANNER_NODE } from "../../settings/parameterFile.js";
import type { Settings } from "../../settings/schema.js";
import { headerOf } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { FleetView, VIEW_LAYERS } from "../view/fleetView.js";
import { DelayMeter } from "./delayMeter.js";
import type { MapIntake } from "./mapIntake.js";
import { diagnosticsOf, fleetStatusMessage } from "./statusMessages.js";

const STATUS_PERIOD_S = 0.2;
/** As REP 107 asks. */
const DIAGNOSTICS_PERIOD_S = 1;
const MARKERS_PERIOD_S = 0.25;

/** Tells those who watch how the mission stands. It keeps wall time, so it goes on while a simulation is paused. */
export class Bulletins {
  readonly delays = new DelayMeter();
  private readonly sendStatus;

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly mission: Mission,
    private readonly intake: MapIntake,
  ) {
    this.sendStatus = node.publisher("crackfleet/FleetStatus", "fleet_status", "latched");
    node.clock.everyWallPeriod(STATUS_PERIOD_S, () => this.publishStatus());
    this.keepDiagnosing();
    this.keepDrawing();
  }

  publishStatus(): void {
    this.sendStatus(fleetStatusMessage(this.header(), this.status()));
  }

  private status(): MissionStatus {
    const status = this.mission.status();
    return { ...status, surveyError: this.intake.error || status.surveyError };
  }

  private header() {
    return headerOf(this.node.clock.now(), this.settings.frameId);
  }

  private keepDiagnosing(): void {
    const publish = this.node.publisher("diagnostic_msgs/DiagnosticArray", "/diagnostics", "reliable");
    // All fleets share the topic, so the namespace tells them apart.
    const source = [...this.node.namespace.split("/").filter(Boolean), PLANNER_NODE].join("/");
    this.node.clock.everyWallPeriod(DIAGNOSTICS_PERIOD_S, () => {
      const status = diagnosticsOf(source, this.status(), this.delays.take());
      publish({ header: this.header(), status });
    });
  }

  /** Each layer has a latched publisher of its own: a late RViz gets them all, and only what changes is sent. */
  private keepDrawing(): void {
    const { node } = this;
    const view = new FleetView(this.settings);
    // In the fleet's namespace, as each fleet has a frame of this name.
    const publishFrame = node.publisher("tf2_msgs/TFMessage", "tf_static", "latched");
    const publishers = new Map(
      VIEW_LAYERS.map((layer) => [layer, node.publisher("visualization_msgs/MarkerArray", "markers", "latched")]),
    );
    const draw = () => {
      const { frame, layers } = view.update(this.mission, performance.now() / 1000);
      if (frame) {
        const transform = { translation: { x: frame.x, y: frame.y } };
        publishFrame({ transforms: [{ header: this.header(), child_frame_id: frame.childFrameId, transform }] });
      }
      for (const { layer, markers } of layers) publishers.get(layer)?.({ markers });
    };
    node.clock.everyWallPeriod(MARKERS_PERIOD_S, () => {
      try {
        draw();
      } catch (error) {
        // A picture is not worth a mission.
        node.warnSeldom(`The markers could not be drawn: ${reasonOf(error)}`, "markers");
      }
    });
  }
}
