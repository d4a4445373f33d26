import type { Site } from "../../model/site.js";
import { planDistricts } from "../../planning/hcmr/planHcmr.js";
import { problemsOf } from "../../planning/problem/problemsOf.js";
import type { Settings } from "../../settings/schema.js";
import { pictureBounds } from "../pictureBounds.js";
import { element, svgDocument, text } from "../svg/markup.js";
import { COLOURS } from "../svg/palette.js";
import { crackLayer, groundLayer, scaleBar } from "../svg/siteLayers.js";
import { Viewport } from "../svg/viewport.js";
import { STAGES } from "./stages.js";

export interface Picture {
  /** A file name without its extension. */
  readonly name: string;
  readonly svg: string;
}

/** In pixels. */
const WIDTH = 760;
const MARGIN = 24;
const HEADING = 76;
const FOOT = 44;

/** A picture of each stage of HCMR on this site, for the sweep direction and the tour that it chooses. */
export function explainPlan(site: Site, settings: Settings): Picture[] {
  const { origin, problems } = problemsOf(site, settings);
  const deadline = settings.timeLimit > 0 ? performance.now() + 1000 * settings.timeLimit : Infinity;
  const districts = problems.flatMap((problem) =>
    planDistricts(problem, { shouldStop: () => performance.now() > deadline }),
  );

  const bounds = pictureBounds(site, []);
  const { minX, minY, maxX, maxY } = bounds;
  const width = WIDTH - 2 * MARGIN;
  const box = { left: MARGIN, top: HEADING, width, height: width * Math.min(1.3, (maxY - minY) / (maxX - minX)) };
  const onMap = new Viewport(bounds, box);
  const local = new Viewport(
    { minX: minX - origin.x, minY: minY - origin.y, maxX: maxX - origin.x, maxY: maxY - origin.y },
    box,
  );
  const height = HEADING + box.height + FOOT;
  const [ground, cracks] = [groundLayer(site, onMap), crackLayer(site, onMap)];

  return STAGES.map(({ name, title, caption, draw }, index) => ({
    name: `${index + 1}-${name}`,
    svg: svgDocument(
      WIDTH,
      height,
      title,
      text(title, { x: MARGIN, y: 34, "font-size": 20, "font-weight": 700, fill: COLOURS.ink }),
      text(caption, { x: MARGIN, y: 57, fill: COLOURS.muted }),
      ground,
      element("g", { opacity: index === 0 ? 1 : 0.25 }, cracks),
      ...districts.map((district) => element("g", { fill: "none" }, ...draw(district, local, settings))),
      scaleBar(onMap, { x: MARGIN, y: height - 16 }),
    ),
  }));
}
