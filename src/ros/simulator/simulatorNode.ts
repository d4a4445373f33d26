import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Point } from "../../geometry/point.js";
import { sealantMeter } from "../../model/sealant.js";
import { fleetOf, startsOf } from "../../settings/fleet.js";
import type { Settings } from "../../settings/schema.js";
import { parkingPlaces } from "../../settings/parking.js";
import { Truth } from "../../sim/simulatedDetector.js";
import type { Deck } from "../../sim/simulatedRobot.js";
import { tracksText } from "../../storage/planFile.js";
import { addResults } from "../../storage/writeResults.js";
import { readSite } from "../../survey/readSite.js";
import { headerOf, timeOf } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import { makeOutputFolder } from "../outputFolder.js";
import type { NodeProgram } from "../runNode.js";
import { Pacer } from "./pacer.js";
import { RobotBase, SIMULATOR_NODE } from "./robotBase.js";

/** The whole simulated fleet, and under use_sim_time the clock. As it ends it writes the robots' true tracks. */
export const simulatorNode: NodeProgram = {
  name: SIMULATOR_NODE,
  ownsClock: true,
  async start(node, settings) {
    const folder = await makeOutputFolder(settings, node.namespace);
    const read = async (path: string) => (path ? (await readSite(path, settings)).site : undefined);
    const needsMap = !startsOf(settings) || settings.tankVolume > 0;
    const [map, truth] = await Promise.all([read(needsMap ? settings.map : ""), read(settings.truth)]);
    const deck = { truth: truth && new Truth(truth, settings), litresOf: sealantMeter(truth ?? map ?? {}, settings) };
    const fleet = new SimulatedFleet(
      node,
      settings,
      startsOf(settings) ?? (map ? parkingPlaces(map, settings) : []),
      deck,
    );
    if (node.clock.isSimulated) void fleet.keepTime();
    else node.clock.every(1 / settings.controlRate, () => fleet.step(node.clock.now()));
    return async () => {
      await addResults(folder, { "true-tracks.json": tracksText(fleet.end(), settings.frameId) });
    };
  },
};

class SimulatedFleet {
  private readonly pacer = new Pacer();
  private readonly bases: RobotBase[];
  private readonly publishTransforms;
  private readonly publishClock;
  private firstMovement: number | undefined;
  private isOver = false;

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    starts: readonly Point[],
    deck: Deck,
  ) {
    this.bases = fleetOf(settings).map(
      ({ name }, at) => new RobotBase(node, settings, name, starts.at(at), this.pacer, deck),
    );
    node.subscribe("crackfleet/FleetStatus", "fleet_status", "latched", (status) => {
      for (const base of this.bases) base.attend(status);
    });
    this.publishTransforms = node.publisher("tf2_msgs/TFMessage", "/tf", "reliable");
    this.publishClock = node.clock.isSimulated
      ? node.publisher("rosgraph_msgs/Clock", "/clock", "reliable")
      : undefined;
  }

  /**
   * Drives the clock. It keeps to real time while the fleet stands or a follower is missing: planning and starting a
   * process take real seconds, and a robot would be given up as stuck meanwhile.
   */
  async keepTime(): Promise<void> {
    const { node, settings, pacer, bases } = this;
    const period = 1 / settings.controlRate;
    let due = performance.now();
    for (let steps = 1; !this.isOver; steps++) {
      this.step(steps * period);
      await pacer.waitAt(node.clock.now());
      const mayHurry = bases.some((base) => base.isDriven) && !bases.some((base) => base.awaitsFollower);
      const factor = Math.min(settings.realTimeFactor, mayHurry ? Infinity : 1);
      due = Math.max(due + (1000 * period) / factor, performance.now() - 1000 * period);
      await (due - performance.now() >= 1 ? sleep(due - performance.now()) : nextTurn());
    }
  }

  step(now: number): void {
    if (this.bases.some((base) => base.isDriven)) this.firstMovement ??= now - 1 / this.settings.controlRate;
    for (const base of this.bases) base.advance(now - (this.firstMovement ?? now));
    if (this.publishClock) {
      this.node.clock.setSimulatedTime(now);
      this.publishClock({ clock: timeOf(now) });
    }
    const header = headerOf(now, this.settings.frameId);
    this.publishTransforms({ transforms: this.bases.flatMap((base) => base.report(header)) });
  }

  /** Returns the true tracks. */
  end() {
    this.isOver = true;
    return this.bases.map((base) => base.track());
  }
}
