import type { Point } from "../../src/geometry/point.js";
import type { Plan } from "../../src/model/plan.js";
import type { Mode, Track } from "../../src/model/route.js";
import type { Site } from "../../src/model/site.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { verifyTracks } from "../../src/verify/verifyTracks.js";
import { box, line, moveSite, siteOf } from "./sites.js";

export interface SmallMission {
  readonly site: Site;
  readonly settings: Settings;
  readonly plan: Plan;
}

export interface SmallMissionOptions {
  readonly names?: readonly string[];
  /** Added to every place. */
  readonly shift?: Point;
  /** Whether the first robot drives over its crack with the nozzle shut. */
  readonly missCrack?: boolean;
}

/**
 * A mission whose every place and time is known, for tests of pictures. On a deck of 20 × 4 m the first robot drives
 * east along y = 1 and fills the crack from x = 5 to 9 between 4 and 14 s; the second waits 2 s, then drives west along
 * y = 3. Both end at 24 s. A second crack, at (15, 4.3), lies off the deck.
 */
export function smallMission(options: SmallMissionOptions = {}): SmallMission {
  const { names = ["robot_1", "robot_2"], shift = { x: 0, y: 0 }, missCrack = false } = options;
  const move = ({ x, y }: Point): Point => ({ x: x + shift.x, y: y + shift.y });
  const at = (x: number, y: number, t: number, mode: Mode = "explore") => ({ ...move({ x, y }), t, mode });
  const site = moveSite(
    siteOf({ decks: [box(0, 0, 20, 4)], cracks: [line(5, 1, 9, 1), line(15, 4.3, 15.2, 4.3)] }),
    move,
  );
  const settings = makeSettings({ robots: 2, robotNames: [...names] });
  const robots: Track[] = [
    {
      name: names[0],
      waypoints: [at(1, 1, 0), at(5, 1, 4, missCrack ? "explore" : "fill"), at(9, 1, 14), at(19, 1, 24)],
      strokes: missCrack ? undefined : [[at(5, 1, 4), at(7.3, 1, 9), at(9, 1, 14)].map(({ x, y, t }) => ({ x, y, t }))],
    },
    { name: names[1], waypoints: [at(19, 3, 0), at(19, 3, 2), at(1, 3, 24)] },
  ];
  const assessment = verifyTracks(site, robots, settings);
  return {
    site,
    settings,
    plan: { ...assessment, robots, bounds: { lengthM: 24, timeS: 12 }, search: [], cutShort: false },
  };
}
