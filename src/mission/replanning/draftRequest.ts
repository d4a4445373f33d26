import type { Point } from "../../geometry/point.js";
import { routeOf, type Stroke } from "../../model/route.js";
import type { Settings } from "../../settings/schema.js";
import type { Fleet } from "../fleet/fleet.js";
import { keepOutsOf, withObstacles, type GroundLayer } from "../record/groundLayers.js";
import type { MissionRecord } from "../record/missionRecord.js";
import type { WorkRecord } from "../record/workRecord.js";
import { supplyOf } from "../supplies/supplyOf.js";
import type { PlanRequest } from "./planRequest.js";
import type { Need } from "./reasonToReplan.js";

export interface Circumstances {
  readonly settings: Settings;
  readonly fleet: Fleet;
  readonly record: MissionRecord;
  /** Those that the plan is to keep clear of. */
  readonly layers: readonly GroundLayer[];
  readonly now: number;
  /** Requests that have failed in a row. Each retry searches with another seed. */
  readonly failures: number;
  readonly heedsDoubts: boolean;
  /** The request's number, and what is needed. */
  readonly id: number;
  readonly need: Need;
  /** How long the answer is likely to take. */
  readonly seconds: number;
}

/**
 * What is left to do, and by whom, once each robot has stopped or is committed. The first plan for a survey does not wait
 * for poses.
 */
export function draftRequest(circumstances: Circumstances): PlanRequest | undefined {
  const { settings, fleet, record, now, failures, id, need, seconds } = circumstances;
  // A bead that its robot has reported leaves no doubt.
  const heedsDoubts = circumstances.heedsDoubts && fleet.robots.some(({ report }) => !report);
  const work = record.workSoFar;
  const isFirst = !work && record.proposed !== undefined;
  const commitments = need.kind === "stop" ? undefined : fleet.commit(seconds, now);
  const settled = need.kind === "stop" ? fleet.settledPlaces(now) : undefined;
  const places =
    settled ?? commitments?.map(({ lead }) => ({ x: lead[lead.length - 1].x, y: lead[lead.length - 1].y }));
  if (!places && !isFirst) return undefined;
  // Should the robots' places be what fails, a first plan can do without them.
  const starts = isFirst && failures > 0 ? undefined : (places ?? notedPlaces(circumstances));
  if (settled) fleet.active.forEach(({ robot }, index) => work?.creditUnseenFill(robot, settled[index]));
  const site = record.openSite();
  if (!site) return undefined;
  const out = starts ? fleet.robots.filter(({ state }) => state.isOut) : [];
  return {
    id,
    reason: need.reason,
    site: withObstacles(site, circumstances.layers),
    keepOuts: keepOutsOf(circumstances.layers),
    wrecks: out.map(({ name, line }) => ({ name, line })).filter(({ line }) => line.length > 0),
    formerGround: record.ground.former(!record.standingWork),
    sightings: record.standingWork?.sealing.sightings,
    doubtfulPoints: work && heedsDoubts ? work.sealing.cracks.doubtfulPoints() : new Float64Array(),
    doubt: work?.doubt ?? 0,
    heedsDoubts,
    settings: {
      ...settings,
      reopenBy: settings.reopenBy && Math.max(fleet.closure.seconds, settings.cureTime + 1),
      trackingMargin: settings.trackingMargin + (work?.allowance ?? 0),
      effort: work ? settings.replanEffort : settings.effort,
      seed: settings.seed + (isFirst ? 0 : need.kind === "revise" ? id : failures),
    },
    robots: (starts ? fleet.active : fleet.robots).map((robot, at) => ({
      ...robot.robot,
      start: starts?.[at],
      heading: starts && (commitments?.[at].lead.at(-1) ?? robot.headed).heading,
      commitment: commitments?.[at],
      route: work || isFirst ? undefined : routeOf(robot.path),
      supply: supplyOf(robot, record, settings),
      goal: starts && robot.state.goal,
    })),
    deadline: fleet.closure.deadlineAt(fleet.speedShare),
    deferred: record.outlook.deferred,
    awaiting: fleet.awaiting,
    revises: need.kind === "revise",
    swaths: work?.swaths() ?? [],
    filled: work?.fillLines() ?? [],
    sealed: work?.sealing.beads.lines() ?? [],
    wet: work && settings.cureTime > 0 ? wetBeads(work, work.clock.timeAt(now), settings.cureTime) : undefined,
  };
}

/** Where the active robots were last known to stand, if that is one place on the deck for each. */
function notedPlaces({ fleet: { active }, record }: Circumstances): Point[] | undefined {
  const places = active.flatMap(({ line }) =>
    line.length === 1 && record.ground.distanceToDeck(line[0]) === 0 ? line : [],
  );
  return places.length > 0 && places.length === active.length ? places : undefined;
}

/** On a clock that begins now. */
const wetBeads = ({ sealing: { beads } }: WorkRecord, now: number, cureTime: number): Stroke[] =>
  beads.laidSince(now - cureTime).map((stroke) => stroke.map(({ x, y, t }) => ({ x, y, t: Math.min(0, t - now) })));
