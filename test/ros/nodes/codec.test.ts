import { describe, expect, it } from "vitest";
import { codecOf } from "../../../src/ros/client/codec.js";
import { IDLE_ORDER } from "../../../src/model/orders.js";
import { headerOf } from "../../../src/ros/client/messages.js";
import { orderOf, taskModeMessage } from "../../../src/ros/links/orders.js";
import { SKIP_ROS } from "../../support/rosRig.js";

describe.skipIf(SKIP_ROS)("a message's codec", () => {
  it("carries text beyond ASCII whole, at any depth", () => {
    const codec = codecOf("crackfleet/FleetStatus");
    const message = { problem: "3 × 4 m², 橋 🚧", progress: 0.5, robots: [{ name: "Ærø", waiting_for: "plain" }] };
    expect(codec.decode(codec.encode(message))).toMatchObject(message);
  });

  it("carries every field of an order, and reads an unknown mode as idle", () => {
    const codec = codecOf("crackfleet/TaskMode");
    const order = { mode: "fill", pathId: 0xfffffffe, progress: 1, permittedDistance: 2, speedLimit: 0.4 } as const;
    expect(orderOf(codec.decode(codec.encode(taskModeMessage(headerOf(1, "map"), order))))).toEqual(order);
    expect(orderOf(codec.decode(codec.encode({ mode: 7 })))).toEqual(IDLE_ORDER);
  });
});
