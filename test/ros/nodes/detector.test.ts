import { describe, expect, it } from "vitest";
import { distanceToPolyline, lengthOfAll, samplePolyline, type Polyline } from "../../../src/geometry/polyline.js";
import { RosRig, SKIP_ROS } from "../../support/rosRig.js";

describe.skipIf(SKIP_ROS)("the detector", () => {
  it("lays the masks of a moving rclpy robot within 2 cm of the crack, though its transforms come late", async () => {
    const rig = await RosRig.open({ robots: 1, use_sim_time: true });
    try {
      const plain = rig.record("crackfleet/CrackMap", "robot_1/detections");
      rig.start("detector", { robot: "robot_1" });
      const { stdout } = await rig.runPython(new URL("camera_robot.py", import.meta.url));
      const cracks = JSON.parse(stdout) as { width: number; line: Polyline }[];
      const truthAbout = (x: number) =>
        Array.from({ length: 21 }, (_, at) => x + (at - 10) / 100).map((x) => ({ x, y: 2 + 0.3 * Math.sin(2 * x) }));
      const places = cracks.flatMap(({ line }) => samplePolyline(line, 0.02));
      expect(Math.max(...places.map((place) => distanceToPolyline(place, truthAbout(place.x))))).toBeLessThan(0.02);
      expect(lengthOfAll(cracks.map(({ line }) => line))).toBeGreaterThan(30 * 1.5);
      const widths = cracks.map(({ width }) => width).sort((a, b) => a - b);
      expect(widths[widths.length >> 1]).toBeCloseTo(0.012, 2);
      expect(plain.at(-1)?.header.frame_id).toBe("map");
    } finally {
      await rig.close();
    }
  });
});
