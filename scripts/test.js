// `npm test`: sets up what is missing, then runs vitest with the arguments given.
import { join } from "node:path";
import { buildCheckout } from "./setup/checkout.js";
import { rosEnvironment, rosEnvironmentIfAny } from "./setup/rosEnvironment.js";
import { handOver, ROOT, runScript } from "./setup/run.js";

await runScript(async () => {
  buildCheckout();
  const env = process.env.CI ? await rosEnvironment() : await rosEnvironmentIfAny("The ROS tests will be skipped.");
  const vitest = join(ROOT, "node_modules", "vitest", "vitest.mjs");
  handOver(process.execPath, [vitest, "run", ...process.argv.slice(2)], { cwd: ROOT, env });
});
