// `npm start`: installs and builds what is missing, then runs a simulated mission on the sample site.
import { join } from "node:path";
import { buildCheckout } from "./setup/checkout.js";
import { rosEnvironmentIfAny } from "./setup/rosEnvironment.js";
import { handOver, ROOT, runScript } from "./setup/run.js";

await runScript(async () => {
  buildCheckout();
  const [site, out] = [join(ROOT, "config", "sample-site.geojson"), join(ROOT, "out", "demo")];
  const env = await rosEnvironmentIfAny("The mission will run in one process instead, without ROS.");
  const gantry = ["--seal-speed", "0.5", "--nozzle-speed", "1.5"];
  if (env) handOver(process.execPath, [join(ROOT, "dist", "demo", "main.js"), site, out], { env });
  else handOver(process.execPath, [join(ROOT, "dist", "cli", "main.js"), "simulate", site, ...gantry, "--out", out]);
});
