import { randomInt } from "node:crypto";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { InputError } from "../../model/inputError.js";

/** Domains whose ports lie below Linux's ephemeral range, and away from the low numbers that people choose. */
const [FIRST_DOMAIN, LAST_DOMAIN] = [60, 101];

/** Each of these can make DDS or Gazebo reach beyond this machine. */
const OUTWARD_VARIABLES = [
  "ROS_STATIC_PEERS",
  "ROS_DISCOVERY_SERVER",
  "ROS_SUPER_CLIENT",
  "ROS2_EASY_MODE",
  "FASTRTPS_DEFAULT_PROFILES_FILE",
  "FASTDDS_DEFAULT_PROFILES_FILE",
  "FASTDDS_ENVIRONMENT_FILE",
  "FASTDDS_BUILTIN_TRANSPORTS",
  "CYCLONEDDS_URI",
  "GZ_RELAY",
  "IGN_RELAY",
];
/** The middlewares that the environment can keep to this machine. Zenoh, for one, heeds none of its variables. */
const CONFINABLE = ["rmw_fastrtps_cpp", "rmw_cyclonedds_cpp"];
/** These know nothing of ROS_AUTOMATIC_DISCOVERY_RANGE. */
const OLD_DISTROS = ["foxy", "galactic", "humble"];

/**
 * Keeps the ROS and Gazebo traffic of whatever runs with `env` on this machine. It gets a domain that is not the user's,
 * as nodes on this machine may be driving real robots there, unless it is `given` one.
 */
export async function isolate(env: NodeJS.ProcessEnv, given?: string): Promise<void> {
  env.RMW_IMPLEMENTATION = confinableMiddleware(env);
  for (const name of [...OUTWARD_VARIABLES, "ROS_LOCALHOST_ONLY"]) Reflect.deleteProperty(env, name);
  if (OLD_DISTROS.includes(env.ROS_DISTRO ?? "")) env.ROS_LOCALHOST_ONLY = "1";
  env.ROS_AUTOMATIC_DISCOVERY_RANGE = "LOCALHOST";
  // Fast DDS would also read a profile that lies in the working folder.
  env.SKIP_DEFAULT_XML_FILE = "1";
  env.ROS_DOMAIN_ID = given ?? String(await claimDomain(Number(env.ROS_DOMAIN_ID)));
  env.GZ_IP = env.IGN_IP = "127.0.0.1";
  env.GZ_PARTITION = env.IGN_PARTITION = `crackfleet-${env.ROS_DOMAIN_ID}`;
}

/** The domain of an environment that its user has already kept to this machine, and so set aside for rehearsals. */
export function confinedDomain(env: NodeJS.ProcessEnv): string | undefined {
  const isOld = OLD_DISTROS.includes(env.ROS_DISTRO ?? "");
  const isLocal = isOld ? env.ROS_LOCALHOST_ONLY === "1" : env.ROS_AUTOMATIC_DISCOVERY_RANGE === "LOCALHOST";
  const heedsThat = !env.RMW_IMPLEMENTATION || CONFINABLE.includes(env.RMW_IMPLEMENTATION);
  return isLocal && heedsThat && !OUTWARD_VARIABLES.some((name) => env[name])
    ? env.ROS_DOMAIN_ID || undefined
    : undefined;
}

function confinableMiddleware({
  AMENT_PREFIX_PATH: prefixes = "",
  RMW_IMPLEMENTATION: chosen,
}: NodeJS.ProcessEnv): string {
  const isInstalled = (name: string) =>
    prefixes
      .split(delimiter)
      .some((prefix) => existsSync(join(prefix, "share/ament_index/resource_index/rmw_typesupport", name)));
  const installed = CONFINABLE.filter(isInstalled);
  if (installed.length > 0) return installed.find((name) => name === chosen) ?? installed[0];
  throw new InputError(
    "A simulation is refused, as it could reach real robots: this ROS has no middleware that can be kept to this " +
      `machine. Install ${CONFINABLE.join(" or ")}.`,
  );
}

/** A socket in Linux's abstract namespace marks the domain as taken, for as long as this process lives. */
async function claimDomain(usersDomain: number): Promise<number> {
  const count = LAST_DOMAIN - FIRST_DOMAIN + 1;
  const offset = randomInt(count);
  for (let step = 0; step < count; step++) {
    const domain = FIRST_DOMAIN + ((offset + step) % count);
    if (domain === usersDomain) continue;
    const isFree = await new Promise<boolean>((resolve) => {
      const mark = createServer().unref();
      mark.once("error", () => resolve(false)).listen(`\0crackfleet-domain-${domain}`, () => resolve(true));
    });
    if (isFree) return domain;
  }
  throw new InputError(`ROS domains ${FIRST_DOMAIN} to ${LAST_DOMAIN} are all taken by other simulations. End one.`);
}
