import sharp from "sharp";
import { expect, it } from "vitest";
import { add } from "../../src/geometry/point.js";
import { explainPlan } from "../../src/report/explain/explainPlan.js";
import { makeSettings } from "../../src/settings/schema.js";
import { box, line, moveSite, siteOf } from "../support/sites.js";

const settings = makeSettings({ effort: "quick" });
const site = siteOf({
  decks: [box(0, 0, 20, 12), box(24, 0, 32, 12)],
  cracks: [line(4, 5, 15, 7), line(26, 3, 29, 9)],
});

it("draws a different picture of each stage, which renders", async () => {
  const pictures = explainPlan(site, settings);
  expect(pictures.map(({ name }) => name)).toEqual([
    "1-crack-graph",
    "2-cells",
    "3-reeb-graph",
    "4-cycles",
    "5-tour",
    "6-trajectory",
  ]);
  const renderings = new Set<string>();
  for (const { svg } of pictures) {
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    const belowTheHeading = sharp(Buffer.from(svg)).extract({ left: 0, top: 80, width: 760, height: 200 });
    renderings.add((await belowTheHeading.raw().toBuffer()).toString("base64"));
  }
  expect(renderings.size).toBe(pictures.length);
});

it("draws the graphs on the deck when the map's coordinates are large", () => {
  const far = moveSite(site, (point) => add(point, { x: 583_000, y: 4_507_000 }));
  const dots = [...explainPlan(far, settings)[0].svg.matchAll(/cx="([^"]+)"/g)].map(([, x]) => Number(x));
  expect(dots).toHaveLength(4);
  expect(dots.every((x) => x > 24 && x < 736)).toBe(true);
});
