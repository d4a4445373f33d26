import { randomInt } from "node:crypto";
import { createServer } from "node:net";

/** Domains whose ports lie below Linux's ephemeral range, and away from the low numbers that people choose. */
const [FIRST_DOMAIN, LAST_DOMAIN] = [60, 101];

/** Each of these can make DDS, or another middleware, reach beyond this machine. */
const OUTWARD_VARIABLES = [
  "RMW_IMPLEMENTATION",
  "ROS_STATIC_PEERS",
  "ROS_DISCOVERY_SERVER",
  "ROS_LOCALHOST_ONLY",
  "ROS2_EASY_MODE",
  "FASTRTPS_DEFAULT_PROFILES_FILE",
  "FASTDDS_DEFAULT_PROFILES_FILE",
  "FASTDDS_ENVIRONMENT_FILE",
  "CYCLONEDDS_URI",
];

/** Keeps the ROS traffic of whatever runs with `env` on this machine, in a domain that is not the user's. */
export async function isolate(env: NodeJS.ProcessEnv): Promise<void> {
  for (const name of OUTWARD_VARIABLES) Reflect.deleteProperty(env, name);
  if (env.ROS_DISTRO === "humble") env.ROS_LOCALHOST_ONLY = "1";
  env.ROS_AUTOMATIC_DISCOVERY_RANGE = "LOCALHOST";
  env.ROS_DOMAIN_ID = String(await claimDomain(Number(env.ROS_DOMAIN_ID)));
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
  throw new Error(`ROS domains ${FIRST_DOMAIN} to ${LAST_DOMAIN} are all taken by other demos or tests.`);
}
