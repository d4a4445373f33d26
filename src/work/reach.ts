import { intersection, offsetRegion } from "../geometry/clipping.js";
import { nearestPartOf } from "../geometry/nearestPart.js";
import type { Point } from "../geometry/point.js";
import { POCKET_AREA, withoutPockets } from "../geometry/pockets.js";
import type { Polygon, Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import type { Settings } from "../settings/schema.js";

/** What lies this near the limit of a robot's reach is not demanded, in metres. */
const REACH_SLACK = 0.05;
/** What a route needs to spare, in metres, to serve a place from where the tracking margin lets it go. */
const SENSOR_SPARE = 0.035;
const NOZZLE_SPARE = 0.007;
const BODY_SPARE = 0.0015;
const ARC_TOLERANCE = 0.0001;

/** Whatever lies outside `region` cannot be served, for this reason. */
export interface Limit {
  readonly region: Region;
  readonly reason: string;
}

/** Each limit lies within the one before it; the last holds what a plan must serve. */
export interface Reach {
  readonly sensor: readonly Limit[];
  readonly nozzle: readonly Limit[];
  /** A point in each part of the deck that must be served, but that no robot was placed on or can drive to. */
  readonly vacantParts: readonly Point[];
}

/** Where the robots are, and whether that was given or was the planner's choice. */
export interface Placement {
  readonly points: readonly Point[];
  readonly isGiven: boolean;
}

/** Where the centre of a true body may be. */
export const trueRoom = (ground: Region, bodyRadius: number): Region =>
  offsetRegion(ground, -bodyRadius, ARC_TOLERANCE);

/** A mission checks plan after plan on one ground, and these limits are the dearest part of a check. */
let latest:
  { readonly ground: string; readonly rooms: readonly Region[]; readonly reaches: Map<string, Reach> } | undefined;

export function reachOf(ground: Region, settings: Settings, placement: Placement, poseError = 0): Reach {
  const { sensorRadius, nozzleRadius, bodyRadius, trackingMargin } = settings;
  const key = JSON.stringify([ground, sensorRadius, nozzleRadius, bodyRadius, trackingMargin]);
  if (latest?.ground !== key) {
    const safeRoom = trackingMargin > 0 ? trueRoom(ground, bodyRadius + trackingMargin + BODY_SPARE) : [];
    latest = { ground: key, rooms: [trueRoom(ground, bodyRadius), safeRoom], reaches: new Map() };
  }
  const { rooms, reaches } = latest;
  const held = rooms.map((room) => partsHolding(room, placement.points).map((part) => room.indexOf(part)));
  const placed = JSON.stringify([held, placement.isGiven, poseError]);
  const reach = reaches.get(placed) ?? limitsOf(ground, rooms, settings, placement, poseError);
  reaches.set(placed, reach);
  return reach;
}

function limitsOf(
  ground: Region,
  [room, safeRoom]: readonly Region[],
  settings: Settings,
  placement: Placement,
  poseError: number,
): Reach {
  const { sensorRadius, nozzleRadius, trackingMargin } = settings;
  const sensor: Limit[] = [];
  const nozzle: Limit[] = [];
  const narrow = (room: Region, sensorReach: number, nozzleReach: number, reason: (tool: string) => string) => {
    const within = (limits: Limit[], reach: number) =>
      intersection(limits.at(-1)?.region ?? ground, offsetRegion(room, reach, ARC_TOLERANCE));
    sensor.push({ region: within(sensor, sensorReach), reason: reason("sensor") });
    nozzle.push({ region: within(nozzle, nozzleReach), reason: reason("nozzle") });
  };

  const reaches = [sensorRadius - REACH_SLACK, nozzleRadius - REACH_SLACK] as const;
  narrow(room, ...reaches, (tool) => `too near an edge, or in too tight a place, for the ${tool} to reach`);

  const occupied = partsHolding(room, placement.points);
  const worthwhile = [...new Set([...withoutPockets(room), ...occupied])];
  if (worthwhile.length < room.length) {
    narrow(worthwhile, ...reaches, () => `in a closed-off pocket with under ${POCKET_AREA} m² of room for a robot`);
  }
  if (placement.isGiven && occupied.length < worthwhile.length) {
    narrow(occupied, ...reaches, () => "on a part of the deck that no robot can drive to from where it stands");
  }

  const vacant = placement.isGiven ? [] : worthwhile.filter((part) => !occupied.includes(part));
  if (trackingMargin > 0) {
    const forsaken = new RegionIndex(vacant);
    const held = partsHolding(safeRoom, placement.points);
    // A deck that the planner left without a robot is its fault, not the margin's.
    const usable = safeRoom.filter((part) => held.includes(part) || forsaken.contains(part.outer[0]));
    narrow(
      usable,
      sensorRadius - trackingMargin - SENSOR_SPARE,
      nozzleRadius - NOZZLE_SPARE,
      (tool) => `beyond the ${tool} while the tracking margin is kept; a smaller margin would reach it`,
    );
    // By an edge the margin is spent on reaching the crack, and none is left for a robot that misjudges its place.
    if (poseError > 0) {
      const sure = offsetRegion(usable, nozzleRadius - NOZZLE_SPARE - poseError, ARC_TOLERANCE);
      const reason = "so near an edge that the error of the robots' poses decides whether the nozzle reaches it";
      nozzle.push({ region: intersection(nozzle[nozzle.length - 1].region, sure), reason });
    }
  }
  return { sensor, nozzle, vacantParts: vacant.map(({ outer }) => outer[0]) };
}

/** The parts of a room that are nearest to some point: a robot may stand a little outside its own. */
function partsHolding(room: Region, points: readonly Point[]): Polygon[] {
  const held = new Set(points.map(nearestPartOf(room)));
  return room.filter((part) => held.has(part));
}
