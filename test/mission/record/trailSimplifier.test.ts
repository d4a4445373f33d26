import { describe, expect, it } from "vitest";
import { segmentsOf } from "../../../src/geometry/polyline.js";
import { Random } from "../../../src/geometry/random.js";
import { distanceToSegment } from "../../../src/geometry/segment.js";
import type { TrailPoint } from "../../../src/mission/record/trail.js";
import { TrailSimplifier } from "../../../src/mission/record/trailSimplifier.js";

describe("TrailSimplifier", () => {
  it.each([1, 7, 1000])("follows a noisy zigzag read every %d points, and leaves out its jump", (period) => {
    const random = new Random(period);
    const simplifier = new TrailSimplifier(0.05);
    const trail: TrailPoint[] = [];
    for (let step = 0; step < 600; step++) {
      const [x, y] = [step / 20 + (step < 300 ? 0 : 10), Math.abs((step % 200) - 100) / 20];
      trail.push({ x, y: y + random.between(-0.01, 0.01), t: step, arrival: step % 300 ? "explore" : "jump" });
      if (step % period === 0) simplifier.linesOf(trail);
    }
    const lines = simplifier.linesOf(trail);
    expect(lines.map((line) => [line[0], line.at(-1)])).toEqual([
      [trail[0], trail[299]],
      [trail[300], trail[599]],
    ]);
    expect(lines.flat().length).toBeLessThan(20);
    const legs = lines.flatMap(segmentsOf);
    const offsets = trail.map((point) => Math.min(...legs.map(([from, to]) => distanceToSegment(point, from, to))));
    expect(Math.max(...offsets)).toBeLessThanOrEqual(0.05);
  });
});
