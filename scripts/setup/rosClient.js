import fs from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fingerprint } from "./cache.js";
import { ROOT, run, SetupError } from "./run.js";

const MANIFESTS = fileURLToPath(new URL("client", import.meta.url));
/** The interfaces for which rclnodejs needs classes: the action, the services, and the messages within those. */
const INTERFACES = [
  ...["action", "srv"].flatMap((kind) => fs.readdirSync(join(ROOT, kind)).map((name) => `${kind}/${name}`)),
  "msg/Polyline.msg",
];

const RCL_MANIFEST = join("share", "rcl", "package.xml");

/** The ROS installation itself, among the workspaces that overlay it. */
function rosPrefix(env) {
  const prefix = env.AMENT_PREFIX_PATH?.split(":").find((folder) => fs.existsSync(join(folder, RCL_MANIFEST)));
  if (!prefix) throw new SetupError("AMENT_PREFIX_PATH holds no ROS 2 installation: source its setup.bash again.");
  return prefix;
}

/** What a build of rclnodejs depends on: its version, Node's, the ROS that it links, and those interfaces. */
export function clientVersion(env) {
  const rcl = join(rosPrefix(env), RCL_MANIFEST);
  return fingerprint([process.versions.modules, rcl], [MANIFESTS, rcl, ...INTERFACES.map((path) => join(ROOT, path))]);
}

/**
 * Installs rclnodejs under `folder`. Its own install scripts are passed over: they need tools that it does not
 * depend on, and hide their failures.
 */
export function installClient(folder, env) {
  fs.cpSync(MANIFESTS, folder, { recursive: true });
  run("npm", ["ci", "--ignore-scripts", "--prefer-offline", "--prefix", folder], { cwd: folder, env });
  // It looks for ROS's headers beside the first `ros2` on the path, which may be an overlay's.
  const PATH = `${join(rosPrefix(env), "bin")}:${env.PATH}`;
  const inClient = { cwd: join(folder, "node_modules", "rclnodejs"), env: { ...env, PATH } };
  if (!hasPrebuiltAddon(inClient)) {
    const gyp = join(folder, "node_modules", "node-gyp", "bin", "node-gyp.js");
    run(process.execPath, [gyp, "rebuild", `--jobs=${availableParallelism()}`, ...localHeaders()], inClient);
  }
  // Topics are carried as raw bytes, so a message that is edited later needs nothing generated here.
  const check = `
    const ros = require("./dist/index.cjs");
    const types = ${JSON.stringify(INTERFACES.map((path) => `crackfleet/${path.split(".")[0]}`))};
    ros.init().then(() => { types.forEach((type) => ros.require(type)); ros.shutdown(); });`;
  const AMENT_PREFIX_PATH = `${interfacesPrefix(folder)}:${env.AMENT_PREFIX_PATH}`;
  run(process.execPath, ["--input-type=commonjs", "--eval", check], {
    ...inClient,
    env: { ...inClient.env, AMENT_PREFIX_PATH },
  });
}

/** rclnodejs generates its classes only for what is installed, and the package is not yet. This looks as if it were. */
function interfacesPrefix(folder) {
  const prefix = join(folder, "interfaces");
  const index = join(prefix, "share", "ament_index", "resource_index", "rosidl_interfaces");
  for (const path of INTERFACES) fs.cpSync(join(ROOT, path), join(prefix, "share", "crackfleet", path));
  fs.mkdirSync(index, { recursive: true });
  fs.writeFileSync(join(index, "crackfleet"), INTERFACES.join("\n"));
  return prefix;
}

function hasPrebuiltAddon(inClient) {
  const ask = 'console.log(require("./scripts/install.cjs").checkPrebuiltBinary())';
  return run(process.execPath, ["--input-type=commonjs", "--eval", ask], inClient).trimEnd().endsWith("true");
}

/** Most installations of Node carry its headers, which saves downloading them. */
function localHeaders() {
  const prefix = dirname(dirname(process.execPath));
  return fs.existsSync(join(prefix, "include", "node", "node_api.h")) ? [`--nodedir=${prefix}`] : [];
}
