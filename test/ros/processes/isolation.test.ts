import { describe, expect, it } from "vitest";
import { isolate } from "../../../src/ros/processes/isolation.js";

describe.runIf(process.platform === "linux")("isolate", () => {
  it("keeps to this machine, whatever the user's environment points at", async () => {
    const env: NodeJS.ProcessEnv = {
      ROS_DISTRO: "humble",
      ROS_AUTOMATIC_DISCOVERY_RANGE: "SUBNET",
      ROS_STATIC_PEERS: "localhost",
      ROS_DISCOVERY_SERVER: "localhost:11811",
      RMW_IMPLEMENTATION: "rmw_zenoh_cpp",
    };
    await isolate(env);
    expect(env).toEqual({
      ROS_DISTRO: "humble",
      ROS_AUTOMATIC_DISCOVERY_RANGE: "LOCALHOST",
      ROS_LOCALHOST_ONLY: "1",
      ROS_DOMAIN_ID: expect.stringMatching(/^\d+$/),
    });
  });

  it("takes neither the user's domain nor one that is already claimed", async () => {
    const envs = Array.from({ length: 20 }, () => ({ ROS_DOMAIN_ID: "77" }));
    for (const env of envs) await isolate(env);
    expect(new Set(["77", ...envs.map((env) => env.ROS_DOMAIN_ID)]).size).toBe(21);
  });
});
