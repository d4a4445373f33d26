import { distance, type Point } from "../geometry/point.js";
import type { Route, Waypoint } from "../model/route.js";
import type { Settings } from "../settings/schema.js";
import type { Crew } from "./crew.js";
import type { Ledger } from "./ledger.js";
import type { PlanRequest } from "./planRequest.js";
import type { Supervisor } from "./supervisor.js";

/** Keeps track of the need for a plan, and words the request once the fleet has stopped for it. */
export class PlanDesk {
  /** Why a plan is needed that has not been asked for yet. */
  need: string | undefined;
  /** The request that awaits its answer. */
  pending: PlanRequest | undefined;
  /** Requests that failed in a row. Each retry searches with another seed. */
  failures = 0;
  private lastId = 0;

  constructor(
    private readonly settings: Settings,
    private readonly crew: Crew,
    private readonly ledger: Ledger,
    private readonly supervisor: Supervisor,
  ) {}

  get isBusy(): boolean {
    return this.need !== undefined || this.pending !== undefined;
  }

  /** Makes a pending request void. */
  demand(reason: string): void {
    this.need ??= reason;
    this.pending = undefined;
  }

  cancel(): void {
    this.need = this.pending = undefined;
  }

  /** Where the active robots stand, once each robot that can be heard is still, and these are all on the deck. */
  settledPlaces(now: number): Point[] | undefined {
    const isStill = this.crew.members.every(({ feed }) => feed.isStanding || !feed.isFresh(now));
    const places = isStill ? this.crew.places(now) : undefined;
    return places?.length && places.every((place) => this.ledger.isOnDeck(place)) ? places : undefined;
  }

  /** The request for the present need, if it can be made now. A first plan does not wait for poses. */
  ask(now: number): PlanRequest | undefined {
    const { ledger, need: reason } = this;
    if (reason === undefined) return undefined;
    const work = ledger.workSoFar;
    const isFirst = !work && ledger.hasProposal;
    const starts = isFirst && this.failures > 0 ? undefined : this.settledPlaces(now);
    if (!starts && !isFirst) return undefined;
    const members = starts ? this.crew.active : this.crew.members;
    if (starts) members.forEach(({ robot }, index) => work?.creditUnseenFill(robot, starts[index]));
    const site = ledger.openSite();
    if (!site) return undefined;
    const settings: Settings = {
      ...this.settings,
      robots: members.length,
      robotNames: members.map(({ name }) => name),
      exploreSpeeds: members.map(({ robot }) => robot.exploreSpeed),
      fillSpeeds: members.map(({ robot }) => robot.fillSpeed),
      startPoses: [],
      effort: work ? this.settings.replanEffort : this.settings.effort,
      seed: this.settings.seed + (isFirst ? 0 : this.failures),
    };
    this.need = undefined;
    this.pending = {
      id: ++this.lastId,
      reason,
      site,
      doubtfulPoints: work?.cracks.doubtfulPoints() ?? new Float64Array(),
      settings,
      starts,
      homes: starts?.map((start, index) => (work && ledger.homes.get(members[index].name)) ?? start),
      routes: work || isFirst ? undefined : members.map(({ path }) => routeOf(path)),
      trails: work?.trails() ?? [],
      sensedRadius: work?.sensedRadius ?? 0,
      wrecks: starts ? this.supervisor.settleWrecks(now) : [],
    };
    return this.pending;
  }
}

/** A path without its transit legs and its waits. */
function routeOf(path: readonly Waypoint[]): Route {
  const first = path.findIndex(({ mode }) => mode !== "transit");
  const last = path.findLastIndex(({ mode }) => mode !== "transit");
  const work = first < 0 ? [] : path.slice(first, last + 2);
  const isWait = (index: number) =>
    index + 1 < work.length && work[index].mode !== "fill" && distance(work[index], work[index + 1]) === 0;
  return work
    .filter((_, index) => !isWait(index))
    .map(({ x, y, mode }) => ({ x, y, mode: mode === "transit" ? "explore" : mode }));
}
