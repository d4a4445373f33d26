import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../model/inputError.js";
import { settingCatalogue } from "../settings/catalogue.js";
import { settingsFromRosArguments } from "../settings/rosArguments.js";
import type { Settings } from "../settings/schema.js";
import { RosNode } from "./client/rosNode.js";
import { checkTopics } from "./links/robotTopics.js";
import { killIfStuck } from "./processes/killIfStuck.js";

/** What a node does as it ends, while it can still publish. It must send its stops before it first waits. */
export type Farewell = () => void | Promise<void>;

export interface NodeProgram {
  readonly name: string;
  readonly ownsClock?: boolean;
  start(node: RosNode, settings: Settings): Farewell | undefined | Promise<Farewell | undefined>;
}

/** Time for the last messages to leave, and to be sent again if they are lost. */
const LINGER_MS = 250;
/** ros2 launch waits five seconds after a signal before it sends a harder one. */
const FAREWELL_LIMIT_MS = 4000;
/** Fast DDS can spin for ever as a node leaves, if another is leaving at that moment. */
const LEAVING_LIMIT_MS = 10_000;

/** Runs a node as this process until a signal or a fault ends it. Exit status: 0, 1 for a fault, 2 for bad input. */
export async function runNode(program: NodeProgram): Promise<void> {
  let node: RosNode | undefined;
  let farewell: Farewell | undefined;
  let isEnding = false;
  const end = async (status: number) => {
    if (isEnding) return;
    isEnding = true;
    node?.fallDeaf();
    try {
      if (farewell) await Promise.race([Promise.all([farewell(), sleep(LINGER_MS)]), sleep(FAREWELL_LIMIT_MS)]);
    } catch (error) {
      status = report(error);
    }
    if (node) killIfStuck(LEAVING_LIMIT_MS);
    node?.close();
    process.exit(status);
  };
  const report = (error: unknown) => {
    const text = error instanceof InputError ? error.message : String(error instanceof Error ? error.stack : error);
    if (node) node.log.error(text);
    else console.error(`${program.name}: ${text}`);
    return error instanceof InputError ? 2 : 1;
  };
  // "disconnect" comes when a parent that forked this process has died.
  for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"]) process.on(event, () => void end(0));
  process.on("uncaughtException", (error) => void end(report(error)));

  try {
    const { settings, notes, args, useSimTime } = await settingsFromRosArguments(process.argv.slice(2), program);
    checkTopics(settings);
    const parameters = settingCatalogue.map((setting) => ({ ...setting, value: settings[setting.key] }));
    node = await RosNode.open({ name: program.name, ownsClock: program.ownsClock, args, useSimTime, parameters });
    for (const note of notes) node.log.info(note);
    farewell = await program.start(node, settings);
    node.spin();
  } catch (error) {
    await end(report(error));
  }
}
