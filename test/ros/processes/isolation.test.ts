import { describe, expect, it } from "vitest";
import { confinedDomain, isolate } from "../../../src/ros/processes/isolation.js";
import { scratchFolder } from "../../support/scratch.js";

const scratch = scratchFolder();

/** The environment of a ROS that has these middlewares. */
function rosWith(...middlewares: string[]): NodeJS.ProcessEnv {
  const prefix = middlewares.join("-");
  for (const name of middlewares)
    scratch.write(`${prefix}/share/ament_index/resource_index/rmw_typesupport/${name}`, "");
  return { AMENT_PREFIX_PATH: `${scratch.folder}/overlay:${scratch.folder}/${prefix}` };
}

describe.runIf(process.platform === "linux")("isolate", () => {
  it("keeps to this machine, whatever the user's environment points at", async () => {
    const ros = { ...rosWith("rmw_zenoh_cpp", "rmw_fastrtps_cpp"), ROS_DISTRO: "humble" };
    const env: NodeJS.ProcessEnv = {
      ...ros,
      ROS_AUTOMATIC_DISCOVERY_RANGE: "SUBNET",
      ROS_STATIC_PEERS: "localhost",
      ROS_DISCOVERY_SERVER: "localhost:11811",
      FASTRTPS_DEFAULT_PROFILES_FILE: "peers.xml",
      CYCLONEDDS_URI: "peers.xml",
      RMW_IMPLEMENTATION: "rmw_zenoh_cpp",
      GZ_RELAY: "localhost",
    };
    await isolate(env);
    const partition = `crackfleet-${env.ROS_DOMAIN_ID}`;
    expect(env).toEqual({
      ...ros,
      RMW_IMPLEMENTATION: "rmw_fastrtps_cpp",
      ROS_AUTOMATIC_DISCOVERY_RANGE: "LOCALHOST",
      ROS_LOCALHOST_ONLY: "1",
      ROS_DOMAIN_ID: expect.stringMatching(/^\d+$/),
      SKIP_DEFAULT_XML_FILE: "1",
      ...{ GZ_IP: "127.0.0.1", IGN_IP: "127.0.0.1", GZ_PARTITION: partition, IGN_PARTITION: partition },
    });
  });

  it("keeps the user's middleware where that can be kept to this machine, and refuses where none can", async () => {
    const env = { ...rosWith("rmw_fastrtps_cpp", "rmw_cyclonedds_cpp"), RMW_IMPLEMENTATION: "rmw_cyclonedds_cpp" };
    await isolate(env, "7");
    expect(env).toMatchObject({ RMW_IMPLEMENTATION: "rmw_cyclonedds_cpp", ROS_DOMAIN_ID: "7" });
    await expect(isolate(rosWith("rmw_zenoh_cpp"))).rejects.toThrow(
      /could reach real robots.*Install rmw_fastrtps_cpp/,
    );
  });

  it("takes neither the user's domain nor one that is already claimed", async () => {
    const envs = Array.from({ length: 20 }, () => ({ ...rosWith("rmw_fastrtps_cpp"), ROS_DOMAIN_ID: "77" }));
    for (const env of envs) await isolate(env);
    expect(new Set(["77", ...envs.map((env) => env.ROS_DOMAIN_ID)]).size).toBe(21);
  });
});

it.each([
  { change: {}, domain: "7" },
  { change: { ROS_DISTRO: "humble", ROS_LOCALHOST_ONLY: "1" }, domain: "7" },
  { change: { ROS_DISTRO: "humble" } },
  { change: { ROS_AUTOMATIC_DISCOVERY_RANGE: "SUBNET" } },
  { change: { ROS_DISCOVERY_SERVER: "localhost:11811" } },
  { change: { FASTDDS_DEFAULT_PROFILES_FILE: "peers.xml" } },
  { change: { RMW_IMPLEMENTATION: "rmw_zenoh_cpp" } },
  { change: { ROS_DOMAIN_ID: "" } },
])("a launch keeps the user's domain only if that is already kept to this machine: $change", ({ change, domain }) => {
  const env = { ROS_DISTRO: "jazzy", ROS_AUTOMATIC_DISCOVERY_RANGE: "LOCALHOST", ROS_DOMAIN_ID: "7", ...change };
  expect(confinedDomain(env)).toBe(domain);
});
