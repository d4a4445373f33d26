import type { Point } from "../../geometry/point.js";
import { withoutWaits, type Route, type Waypoint } from "../../model/route.js";
import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { PlanRequest } from "./planRequest.js";

export interface Circumstances {
  readonly settings: Settings;
  readonly fleet: Fleet;
  readonly record: MissionRecord;
  readonly now: number;
  /** Requests that have failed in a row. Each retry searches with another seed. */
  readonly failures: number;
  readonly heedsDoubts: boolean;
}

/** What is left to do, and by whom, once the fleet has stopped. The first plan for a survey does not wait for poses. */
export function draftRequest(circumstances: Circumstances): Omit<PlanRequest, "id" | "reason"> | undefined {
  const { settings, fleet, record, now, failures, heedsDoubts } = circumstances;
  const work = record.workSoFar;
  const isFirst = !work && record.hasProposal;
  const settled = fleet.settledPlaces(now);
  if (!settled && !isFirst) return undefined;
  // Should the robots' places be what fails, a first plan can do without them.
  const starts = isFirst && failures > 0 ? undefined : (settled ?? notedPlaces(circumstances));
  const robots = starts ? fleet.active : fleet.robots;
  if (settled) fleet.active.forEach(({ robot }, index) => work?.creditUnseenFill(robot, settled[index]));
  const site = record.openSite();
  const wrecks = starts ? fleet.robots.filter(({ outage }) => outage).map(({ name, line }) => ({ name, line })) : [];
  return (
    site && {
      site,
      doubtfulPoints: work && heedsDoubts ? work.cracks.doubtfulPoints() : new Float64Array(),
      doubt: work?.doubt ?? 0,
      settings: {
        ...settings,
        robots: robots.length,
        robotNames: robots.map(({ name }) => name),
        exploreSpeeds: robots.map(({ robot }) => robot.exploreSpeed),
        fillSpeeds: robots.map(({ robot }) => robot.fillSpeed),
        startPoses: [],
        offDeck: [],
        trackingMargin: settings.trackingMargin + (work?.allowance ?? 0),
        effort: work ? settings.replanEffort : settings.effort,
        seed: settings.seed + (isFirst ? 0 : failures),
      },
      starts,
      homes: starts?.map((start, index) => (work && record.homes.get(robots[index].name)) ?? start),
      routes: work || isFirst ? undefined : robots.map(({ path }) => routeOf(path)),
      swaths: work?.swaths() ?? [],
      sealed: work?.beads.lines() ?? [],
      wrecks: wrecks.filter(({ line }) => line.length > 0),
    }
  );
}

/** Where the active robots were last known to stand, if that is one place on the deck for each. */
function notedPlaces({ fleet: { active }, record }: Circumstances): Point[] | undefined {
  const places = active.flatMap(({ line }) => (line.length === 1 && record.distanceToDeck(line[0]) === 0 ? line : []));
  return places.length > 0 && places.length === active.length ? places : undefined;
}

/** A path without its transit legs and its waits. */
function routeOf(path: readonly Waypoint[]): Route {
  const first = path.findIndex(({ mode }) => mode !== "transit");
  const last = path.findLastIndex(({ mode }) => mode !== "transit");
  const work = withoutWaits(first < 0 ? [] : path.slice(first, last + 2));
  return work.map(({ x, y, mode }) => ({ x, y, mode: mode === "transit" ? "explore" : mode }));
}
