// What the planner's worker threads do, so that its main thread always answers.
import { getPriority, setPriority } from "node:os";
import { isMainThread } from "node:worker_threads";
import { siteFromCrackMap } from "../../survey/crackMap.js";
import { siteFromGrid } from "../../survey/grid.js";
import { decode, gridIn, type Received } from "./received.js";

export { mergeSurveys } from "../../mission/record/surveys.js";
export { answerPlanRequest } from "../../mission/replanning/answerPlanRequest.js";
export { writeMission } from "../../storage/missionResults.js";

// On Linux a priority belongs to one thread and those it starts, so poses are answered ahead of a search.
if (!isMainThread && process.platform === "linux") setPriority(Math.min(19, getPriority() + 15));

export const readCrackGrid = (received: Received) => siteFromGrid(gridIn(received), received.settings);

export function readCrackMap(received: Received) {
  const { decks, obstacles, cracks } = decode("crackfleet/CrackMap", received);
  const asPoints = (lines: typeof decks) => lines.map(({ points }) => points.map(({ x, y }) => ({ x, y })));
  const lines = { decks: asPoints(decks), obstacles: asPoints(obstacles), cracks: asPoints(cracks) };
  return siteFromCrackMap(lines, received.settings);
}
