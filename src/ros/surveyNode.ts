import type { Polyline } from "../geometry/polyline.js";
import { InputError } from "../model/inputError.js";
import { crackMapOf } from "../survey/crackMap.js";
import { readGrid } from "../survey/readGrid.js";
import { readSite } from "../survey/readSite.js";
import { headerOf } from "./client/messages.js";
import type { NodeProgram } from "./runNode.js";

/** Publishes a map file as the drone would, latched: a mask on `crack_map`, vectors on `cracks` and `crack_survey`. */
export const surveyNode: NodeProgram = {
  name: "crackfleet_survey",
  async start(node, settings) {
    if (!settings.map) throw new InputError("There is no map to publish: give one with --ros-args -p map:=FILE.");
    const header = headerOf(node.clock.now(), settings.frameId);
    const survey = (await readGrid(settings.map, settings)) ?? (await readSite(settings.map, settings));
    for (const note of survey.notes) node.log.info(note);
    if ("grid" in survey) {
      const { width, height, resolution, origin, data } = survey.grid;
      const orientation = { z: Math.sin(origin.yaw / 2), w: Math.cos(origin.yaw / 2) };
      const info = { width, height, resolution, origin: { position: origin, orientation } };
      node.publisher("nav_msgs/OccupancyGrid", "crack_map", "latched")({ header, info, data });
    } else {
      const { decks, obstacles, cracks, crackIds, crackWidths, noSeal } = crackMapOf(survey.site);
      const ground = { header, decks: asLines(decks), obstacles: asLines(obstacles) };
      if (crackIds ?? crackWidths ?? noSeal) {
        const told = cracks.map((points, at) => ({
          id: crackIds?.[at] ?? "",
          width: crackWidths?.[at] ?? 0,
          line: { points },
        }));
        node.publisher(
          "crackfleet/CrackSurvey",
          "crack_survey",
          "latched",
        )({ ...ground, no_seal: asLines(noSeal ?? []), cracks: told });
      }
      // Lines alone would have a fleet seal what is not paid for.
      if (!noSeal && !(crackWidths && settings.sealWidths.length) && !(crackIds && settings.minCrackLength))
        node.publisher("crackfleet/CrackMap", "cracks", "latched")({ ...ground, cracks: asLines(cracks) });
    }
    node.log.info(`Published ${settings.map}.`);
    return undefined;
  },
};

const asLines = (lines: readonly Polyline[]) => lines.map((points) => ({ points }));
