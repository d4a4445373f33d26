import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Pacer } from "../../../src/ros/simulator/pacer.js";

describe("Pacer", () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  const hear = (pacer: Pacer, heard: number) => pacer.hear("robot", { heard, allowance: 0.1, isPrompt: true });

  function waitAt(pacer: Pacer, now: number) {
    const movedOn = vi.fn();
    void pacer.waitAt(now).then(movedOn);
    return movedOn;
  }

  it("holds the clock until a peer that fell behind has answered", async () => {
    const pacer = new Pacer();
    hear(pacer, 1);
    const movedOn = waitAt(pacer, 2);
    await vi.advanceTimersByTimeAsync(1000);
    expect(movedOn).not.toHaveBeenCalled();
    hear(pacer, 2);
    await vi.advanceTimersByTimeAsync(0);
    expect(movedOn).toHaveBeenCalled();
  });

  it("waits for a dead peer only once", async () => {
    const pacer = new Pacer();
    hear(pacer, 1);
    const first = waitAt(pacer, 2);
    await vi.advanceTimersByTimeAsync(4000);
    expect(first).toHaveBeenCalled();
    const second = waitAt(pacer, 3);
    await vi.advanceTimersByTimeAsync(0);
    expect(second).toHaveBeenCalled();
  });
});
