import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Command } from "../../src/mission/states.js";
import type { MessageOf, MessageType } from "../../src/ros/client/messages.js";
import { RosNode, type Quality } from "../../src/ros/client/rosNode.js";
import { isolate } from "../../src/ros/processes/isolation.js";
import { namespaceArguments, NodeProcess, parameterArguments } from "../../src/ros/processes/nodeProcess.js";
import type { Executable, Parameters } from "../../src/ros/processes/nodeProcess.js";

type FleetStatus = MessageOf["crackfleet/FleetStatus"];

/** `npm test` sets ROS up. Without it the ROS tests are skipped, except in CI, where they fail. */
export const SKIP_ROS = !process.env.CRACKFLEET_RCLNODEJS && !process.env.CI;

export const GANTRY = { seal_speed: 0.5, nozzle_speed: 1.5 };

/** Only a hang takes so long. */
const [PATIENCE_MS, SCRIPT_LIMIT_MS] = [200_000, 280_000];

let isolated: Promise<void> | undefined;
let rigs = 0;

/** Real nodes in processes of their own, in a fresh namespace on this machine, and a node to talk to them with. */
export class RosRig {
  readonly folder = mkdtempSync(join(tmpdir(), "crackfleet-ros-"));
  private readonly processes: NodeProcess[] = [];
  private readonly statuses: FleetStatus[];

  /** `shared` parameters go to every node. */
  static async open(shared: Parameters = {}): Promise<RosRig> {
    await (isolated ??= isolate(process.env));
    const args = [...namespaceArguments(`/test_${process.pid}_${++rigs}`), "--disable-external-lib-logs"];
    return new RosRig(await RosNode.open({ name: "tester", args }), args, shared);
  }

  private constructor(
    readonly node: RosNode,
    /** ROS arguments that put another node beside these. */
    readonly args: readonly string[],
    private readonly shared: Parameters,
  ) {
    this.statuses = this.record("crackfleet/FleetStatus", "fleet_status", "latched");
    node.spin();
  }

  start(executable: Executable, parameters: Parameters = {}, moreArgs: readonly string[] = []): NodeProcess {
    const given = parameterArguments({ output_folder: this.folder, ...this.shared, ...parameters });
    // Of two rules for one name, the first wins.
    const started = new NodeProcess(executable, ["--ros-args", ...moreArgs, ...this.args, ...given]);
    this.processes.push(started);
    return started;
  }

  /** Starts a node in a namespace under the rig's. */
  startWithin(namespace: string, executable: Executable): NodeProcess {
    return this.start(executable, {}, ["-r", `__ns:=${this.node.namespace}/${namespace}`]);
  }

  /** Runs a script of rclpy beside the nodes. */
  runPython(script: URL) {
    const args = ["-B", fileURLToPath(script), ...this.args];
    const run = promisify(execFile)("python3", args, { timeout: SCRIPT_LIMIT_MS, maxBuffer: Infinity });
    const explained = run.catch((cause) => Promise.reject(new Error(this.lastWords("The script failed."), { cause })));
    return Object.assign(explained, { child: run.child });
  }

  /** A list that grows as messages come. */
  record<Type extends MessageType>(type: Type, topic: string, quality: Quality = "reliable"): MessageOf[Type][] {
    const messages: MessageOf[Type][] = [];
    this.node.subscribe(type, topic, quality, (message) => messages.push(message));
    return messages;
  }

  command(name: Command | "serviced") {
    return this.node.triggerClient(`crackfleet_planner/${name}`)();
  }

  /** Polls until `find` gives something. On giving up, it shows what the nodes logged. */
  async until<Found>(what: string, find: () => Found | undefined | false): Promise<Found> {
    for (const deadline = performance.now() + PATIENCE_MS; performance.now() < deadline; await sleep(10)) {
      const found = find();
      if (found !== undefined && found !== false) return found;
    }
    throw new Error(this.lastWords(`Gave up waiting for ${what}.`));
  }

  /** The first status from now on that passes the test. */
  status(what: string, test: (status: FleetStatus) => boolean): Promise<FleetStatus> {
    const seen = this.statuses.length;
    return this.until(what, () => this.statuses.slice(seen).find(test));
  }

  logged(node: NodeProcess, pattern: RegExp): Promise<string> {
    return this.until(`${pattern} in the log`, () => node.log.find((line) => pattern.test(line)));
  }

  async close(): Promise<void> {
    await Promise.all(this.processes.map((started) => started.stop()));
    this.node.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private lastWords(failure: string): string {
    const logs = this.processes.flatMap(({ log }) => log.slice(-25));
    return [failure, JSON.stringify(this.statuses.at(-1)), ...logs].join("\n");
  }
}

const feature = (role: string, type: string, coordinates: unknown) => ({
  type: "Feature",
  properties: { role },
  geometry: { type, coordinates },
});

// prettier-ignore
const FEATURES = [
  feature("deck", "Polygon", [[[0, 0], [16, 0], [16, 8], [0, 8], [0, 0]]]),
  feature("crack", "LineString", [[2, 2], [5, 3], [6, 6]]),
  feature("crack", "LineString", [[10, 6], [14, 3]]),
];

/** GeoJSON of a deck that a fleet finishes in under a minute. */
export const smallSurvey = (): string => JSON.stringify({ type: "FeatureCollection", features: FEATURES });
