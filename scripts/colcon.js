// The Node.js half of `colcon build`; CMakeLists.txt calls it as `build STAGE` and then `install STAGE PREFIX`.
// Nothing is written to the source folder.
import fs from "node:fs";
import { basename, join } from "node:path";
import { fingerprint, makeOnce } from "./setup/cache.js";
import { buildCheckout } from "./setup/checkout.js";
import { clientVersion, installClient } from "./setup/rosClient.js";
import { ROOT, run, runScript } from "./setup/run.js";

const SOURCES = ["package.json", "package-lock.json", "tsconfig.json", "scripts/bundle.js", "src"];

async function build(stage) {
  const version = fingerprint(
    [],
    SOURCES.map((name) => join(ROOT, name)),
  );
  await makeOnce({ folder: join(stage, "app"), version }, (folder) => {
    for (const name of SOURCES) fs.cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    buildCheckout(folder);
    run("npm", ["prune", "--omit=dev", "--ignore-scripts", "--prefer-offline", "--prefix", folder], { cwd: folder });
    fs.rmSync(join(folder, "src"), { recursive: true });
  });
  await makeOnce({ folder: join(stage, "client"), version: clientVersion(process.env) }, (folder) => {
    const built = process.env.CRACKFLEET_RCLNODEJS;
    if (built) copy(built, folder);
    else installClient(folder, process.env);
  });
}

/** `ros2 run` takes every executable under lib/crackfleet for one of the package's, so only launchers go there. */
async function install(stage, prefix) {
  const home = join(prefix, "share", "crackfleet", "node");
  for (const part of ["app", "client"]) {
    const version = fingerprint([], [join(stage, part, ".finished")]);
    await makeOnce({ folder: join(home, part), version }, (folder) => copy(join(stage, part), folder));
  }
  const nodes = fs.readdirSync(join(home, "app", "dist", "ros", "bin")).filter((name) => name.endsWith(".js"));
  const entries = [["crackfleet", "cli/main.js"], ...nodes.map((name) => [basename(name, ".js"), `ros/bin/${name}`])];
  fs.mkdirSync(join(prefix, "lib", "crackfleet"), { recursive: true });
  for (const [name, entry] of entries) {
    fs.writeFileSync(join(prefix, "lib", "crackfleet", name), launcher(entry), { mode: 0o755 });
  }
}

const copy = (from, to) =>
  fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true, filter: (path) => basename(path) !== ".finished" });

/** The Node.js that built rclnodejs is preferred: under systemd or ssh, PATH often holds an older one. */
const launcher = (entry) => `#!/bin/sh
home="$(dirname "$(readlink -f "$0")")/../../share/crackfleet/node"
node='${process.execPath.replaceAll("'", "'\\''")}'
[ -x "$node" ] || node=node
CRACKFLEET_RCLNODEJS="$home/client" exec "$node" "$home/app/dist/${entry}" "$@"
`;

const [command, ...folders] = process.argv.slice(2);
await runScript(() => ({ build, install })[command](...folders));
