// Runs a command where ROS 2, rclnodejs and this checkout's messages are at hand, setting them up first if need be.
import { rosEnvironment } from "./setup/rosEnvironment.js";
import { handOver, runScript } from "./setup/run.js";

await runScript(async () => {
  const [command = "bash", ...args] = process.argv.slice(2);
  handOver(command, args, { env: await rosEnvironment() });
});
