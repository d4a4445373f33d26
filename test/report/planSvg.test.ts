import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { toCloud } from "../../src/geometry/pointCloud.js";
import { samplePolyline } from "../../src/geometry/polyline.js";
import { planSvg } from "../../src/report/planSvg.js";
import { channelsOf, COLOURS, robotColour } from "../../src/report/svg/palette.js";
import { line } from "../support/sites.js";
import { smallMission, type SmallMission } from "../support/smallMission.js";

const svgOf = ({ site, plan, settings }: SmallMission): string => planSvg(site, plan, settings);

/** Renders with librsvg, which refuses XML that is not well formed. Gives the colour at a place on the small deck. */
async function render(svg: string): Promise<(x: number, y: number) => number[]> {
  const { data, info } = await sharp(Buffer.from(svg)).raw().toBuffer({ resolveWithObject: true });
  return (x, y) => {
    const at = info.channels * (Math.floor(96 + 60 * (4 - y)) * info.width + Math.floor(32 + 60 * x));
    return [...data.subarray(at, at + 3)].map((channel) => channel / 255);
  };
}

const gap = (seen: number[], colour: string): number =>
  Math.max(...channelsOf(colour).map((channel, index) => Math.abs(channel - seen[index])));

describe("planSvg", () => {
  it("draws each route in its robot's colour with north up, and a band along fill legs only", async () => {
    const colourAt = await render(svgOf(smallMission()));
    expect(gap(colourAt(12, 1), robotColour(0))).toBeLessThan(0.02);
    expect(gap(colourAt(12, 3), robotColour(1))).toBeLessThan(0.02);
    expect(gap(colourAt(7, 1.3), COLOURS.deck)).toBeGreaterThan(0.3);
    expect(gap(colourAt(12, 1.3), COLOURS.deck)).toBeLessThan(0.15);
  });

  it("draws the cracks of a mask where it draws crack lines", async () => {
    const mission = smallMission();
    const crackPoints = toCloud(samplePolyline(line(5, 1, 9, 1), 0.01));
    for (const site of [mission.site, { ...mission.site, crackLines: undefined, crackPoints }]) {
      const colourAt = await render(svgOf({ ...mission, site }));
      expect(gap(colourAt(7, 1), COLOURS.crack)).toBeLessThan(0.25);
      expect(gap(colourAt(7, 1.1), COLOURS.crack)).toBeGreaterThan(0.4);
    }
  });

  it("states the figures, and names faults and what is out of reach", () => {
    const good = svgOf(smallMission());
    expect(good).toContain("2 robots · 36.0 m · 24.0 s");
    expect(good).toContain("Every promise kept · 1 place out of reach");
    expect(good).not.toContain('class="fault"');
    const bad = svgOf(smallMission({ missCrack: true }));
    expect(bad).toContain("1 promise broken");
    expect(bad).toContain('class="fault"');
  });

  it("draws a site in UTM coordinates as it does at the origin", () => {
    const routes = (svg: string) => svg.match(/<g class="(ground|route)".*/g);
    const far = routes(svgOf(smallMission({ shift: { x: 546_210, y: 4_485_730 } })));
    expect(far).toHaveLength(3);
    expect(far).toEqual(routes(svgOf(smallMission())));
  });

  it("keeps names as text", async () => {
    const svg = svgOf(smallMission({ names: ["<b>&\"'", "a\u0000\ud800"] }));
    expect(svg).not.toContain("<b>");
    await expect(render(svg)).resolves.toBeDefined();
  });

  it("lists a robot that is not needed, and draws one that only stands", () => {
    const mission = smallMission();
    const [first, second] = mission.plan.robots;
    const robots = [
      { ...first, waypoints: first.waypoints.slice(0, 1) },
      { ...second, waypoints: [] },
    ];
    const svg = svgOf({ ...mission, plan: { ...mission.plan, robots } });
    expect(svg).toContain("not needed");
    expect(svg).toContain("M92 276h0");
    expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  });

  it("gives 200 robots 200 colours", () => {
    const colours = Array.from({ length: 200 }, (_, index) => robotColour(index));
    expect(new Set(colours.filter((colour) => /^#[0-9a-f]{6}$/.test(colour))).size).toBe(200);
  });
});
