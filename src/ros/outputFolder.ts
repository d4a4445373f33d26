import { homedir } from "node:os";
import { join, resolve } from "node:path";
import type { Settings } from "../settings/schema.js";
import { prepareFolder } from "../storage/outputFolder.js";

/** Makes the folder for a node's files. By default it does not depend on where the node was started. */
export async function makeOutputFolder({ outputFolder }: Settings, namespace: string): Promise<string> {
  const rosHome = process.env.ROS_HOME || join(homedir(), ".ros");
  const folder = resolve(outputFolder || join(rosHome, "crackfleet", namespace));
  await prepareFolder(folder);
  return folder;
}
