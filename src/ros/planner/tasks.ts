// What the planner's worker threads do, so that its main thread always answers.
import { getPriority, setPriority } from "node:os";
import { isMainThread } from "node:worker_threads";
import type { Region } from "../../geometry/region.js";
import { InputError } from "../../model/inputError.js";
import type { Settings } from "../../settings/schema.js";
import { siteFromCrackMap } from "../../survey/crackMap.js";
import { gridOfMessage, obstaclesOfGrid, siteFromGrid, type Grid } from "../../survey/grid.js";
import { UNKNOWN } from "../../survey/mask/occupancy.js";
import { codecOf } from "../client/codec.js";
import type { MessageOf } from "../client/messages.js";
import { frameName } from "../links/frameTree.js";

export { mergeSurveys } from "../../mission/record/surveys.js";
export { answerPlanRequest } from "../../mission/replanning/answerPlanRequest.js";
export { writeMission } from "../../storage/missionResults.js";

// On Linux a priority belongs to one thread and those it starts, so poses are answered ahead of a search.
if (!isMainThread && process.platform === "linux") setPriority(Math.min(19, getPriority() + 15));

interface Received {
  readonly bytes: Uint8Array;
  readonly settings: Settings;
}

export const readCrackGrid = (received: Received) => siteFromGrid(readGrid(received), received.settings);

export function readCrackMap(received: Received) {
  const { decks, obstacles, cracks } = decode("crackfleet/CrackMap", received);
  const asPoints = (lines: typeof decks) => lines.map(({ points }) => points.map(({ x, y }) => ({ x, y })));
  const lines = { decks: asPoints(decks), obstacles: asPoints(obstacles), cracks: asPoints(cracks) };
  return siteFromCrackMap(lines, received.settings);
}

export const readObstacles = (received: Received): Region => obstaclesOfGrid(readGrid(received));

/** As Nav2's keep-out filter reads it: an unknown cell is free. */
export function readMask(received: Received): Region {
  const grid = readGrid(received);
  return obstaclesOfGrid({ ...grid, data: grid.data.map((cell) => (cell === UNKNOWN ? 0 : cell)) });
}

const readGrid = (received: Received): Grid => gridOfMessage(decode("nav_msgs/OccupancyGrid", received));

function decode<Type extends "crackfleet/CrackMap" | "nav_msgs/OccupancyGrid">(
  type: Type,
  { bytes, settings }: Received,
): MessageOf[Type] {
  const message = codecOf(type).decode(bytes);
  const frame = frameName(message.header.frame_id);
  if (frame === "" || frame === settings.frameId) return message;
  throw new InputError(`It is in the frame "${frame}", not "${settings.frameId}". Publish it there, or set frame_id.`);
}
