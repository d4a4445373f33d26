import { regionArea, type Polygon, type Region } from "./region.js";

/** A closed-off part with less room than this for a robot's centre, in square metres, is not worth a robot. */
export const POCKET_AREA = 4;

export const largestFirst = (room: Region): Polygon[] => room.toSorted((a, b) => regionArea([b]) - regionArea([a]));

/** The largest part of a room is no pocket, however small. */
export const withoutPockets = (room: Region): Polygon[] =>
  largestFirst(room).filter((part, rank) => rank === 0 || regionArea([part]) >= POCKET_AREA);
