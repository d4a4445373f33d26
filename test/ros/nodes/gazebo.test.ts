import { describe, expect, it } from "vitest";
import { HARMONIC } from "../../support/gazebo/harmonic.js";
import { wheeledNight } from "../../support/gazebo/wheeledNight.js";
import { SKIP_ROS, smallSurvey } from "../../support/rosRig.js";
import { scratchFolder } from "../../support/scratch.js";

const scratch = scratchFolder();

describe.skipIf(SKIP_ROS || (!HARMONIC && !process.env.CI))("a mission in Gazebo Harmonic", () => {
  it("is sealed by robots on imperfect wheels, which keep off the bead", { timeout: 900_000 }, async () => {
    if (!HARMONIC) throw new Error("Harmonic's gz is not on the path.");
    const map = scratch.write("site.geojson", smallSurvey());
    const { status, faults, figures, shareOnCrack, serverLog } = await wheeledNight(HARMONIC, map, 3);
    expect(serverLog.filter((line) => /\[(Err|Wrn)\]/.test(line))).toEqual([]);
    expect([status?.state, faults]).toEqual(["complete", []]);
    expect(figures.sealing?.sealedM).toBeGreaterThan(11);
    expect(figures.sealing?.runOverM).toBeLessThan(0.06 * 11);
    expect(shareOnCrack).toBeGreaterThan(0.99);
  });
});
