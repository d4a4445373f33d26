// What the planner's worker threads do, so that its main thread always answers.
import { getPriority, setPriority } from "node:os";
import { isMainThread } from "node:worker_threads";
import type { Polyline } from "../../geometry/polyline.js";
import { moved } from "../../geometry/rigidMotion.js";
import { siteFromCrackMap } from "../../survey/crackMap.js";
import { siteFromGrid } from "../../survey/grid.js";
import { codecOf } from "../client/codec.js";
import { gridIn, type Received } from "./received.js";

export { mergeSurveys } from "../../mission/record/surveys.js";
export { answerPlanRequest } from "../../mission/replanning/answerPlanRequest.js";
export { writeMission } from "../../storage/missionResults.js";

// On Linux a priority belongs to one thread and those it starts, so poses are answered ahead of a search.
if (!isMainThread && process.platform === "linux") setPriority(Math.min(19, getPriority() + 15));

export const readCrackGrid = (received: Received) => siteFromGrid(gridIn(received), received.settings);

export function readCrackMap(received: Received) {
  const { decks, obstacles, cracks } = codecOf("crackfleet/CrackMap").decode(received.bytes);
  const placed = placerOf(received);
  return siteFromCrackMap(
    { decks: placed(decks), obstacles: placed(obstacles), cracks: placed(cracks) },
    received.settings,
  );
}

export function readCrackSurvey(received: Received) {
  const { decks, obstacles, cracks, no_seal: noSeal } = codecOf("crackfleet/CrackSurvey").decode(received.bytes);
  const placed = placerOf(received);
  const ground = { decks: placed(decks), obstacles: placed(obstacles), noSeal: placed(noSeal) };
  const [crackIds, crackWidths] = [cracks.map(({ id }) => id), cracks.map(({ width }) => width)];
  return siteFromCrackMap(
    { ...ground, cracks: placed(cracks.map(({ line }) => line)), crackIds, crackWidths },
    received.settings,
  );
}

const placerOf =
  ({ placement }: Received) =>
  (lines: readonly { readonly points: Polyline }[]): Polyline[] =>
    lines.map(({ points }) => points.map(({ x, y }) => (placement ? moved({ x, y }, placement) : { x, y })));
