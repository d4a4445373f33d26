import { join } from "node:path";
import { cacheFolder, fingerprint, makeOnce } from "./cache.js";
import { embeddedRos } from "./embeddedRos.js";
import { clientVersion, installClient } from "./rosClient.js";
import { ROOT, SetupError } from "./run.js";
import { colconBuild, setupScriptOf, sourced } from "./workspace.js";

/**
 * An environment in which this checkout's nodes run: the ROS 2 that is sourced, or else the embedded one, with
 * rclnodejs and the package's messages built for it.
 */
export async function rosEnvironment() {
  if (process.platform !== "linux") throw new SetupError("The ROS 2 nodes run on Linux only.");
  const isSourced = process.env.ROS_DISTRO && process.env.AMENT_PREFIX_PATH;
  const env = isSourced ? process.env : sourced(await embeddedRos(), process.env);
  const version = clientVersion(env);
  const client = await makeOnce(
    { folder: join(cacheFolder(), `rclnodejs-${version}`), label: "Building rclnodejs (once; about a minute)" },
    (folder) => installClient(folder, env),
  );
  const definitions = ["msg", "srv", "action", "CMakeLists.txt", "package.xml"].map((name) => join(ROOT, name));
  const messages = await makeOnce(
    { folder: join(cacheFolder(), `messages-${fingerprint(version, definitions)}`), label: "Building the messages" },
    (folder) => colconBuild(ROOT, folder, env, ["-DCRACKFLEET_MESSAGES_ONLY=ON"]),
  );
  return { ...sourced(setupScriptOf(messages), env), CRACKFLEET_RCLNODEJS: client };
}

/** As `rosEnvironment`, but where ROS 2 cannot be had it says why and what follows, and returns undefined. */
export async function rosEnvironmentIfAny(consequence) {
  try {
    return await rosEnvironment();
  } catch (error) {
    if (!(error instanceof SetupError) && error.syscall === undefined) throw error;
    console.error(`ROS 2 could not be set up. ${error.message}\n${consequence}`);
    return undefined;
  }
}
