import { add, rotate, type Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Settings } from "../settings/schema.js";
import { stoppingDistance } from "../motion/braking.js";
import type { Crew } from "./crew.js";
import type { JournalRecord } from "./journal.js";
import type { Member } from "./member.js";
import type { Notice, Trouble } from "./status.js";

/** After getting stuck or straying this often, a robot rejoins only on the operator's word, or as the last one. */
const MOST_STRIKES = 3;
/** A silent robot rejoins after this many seconds of unbroken poses. */
const STEADY_TIME = 1;
const RING_CORNERS = 12;

export interface Surroundings {
  isOnDeck(point: Point): boolean;
  /** Where the journal last saw the robot, and the line that it was then known to stand on, if any. */
  lastKnown(robot: string): { place?: Point; line?: Polyline };
  notify(notice: Notice): void;
  write(record: JournalRecord): void;
}

/** Takes silent, stuck and straying robots out of the mission, and lets them back in. */
export class Supervisor {
  /** Silence counts from here: when poses were first due, and some robot had been heard. */
  private listeningSince = Infinity;

  constructor(
    private readonly crew: Crew,
    private readonly settings: Settings,
    private readonly surroundings: Surroundings,
  ) {}

  /** Returns why a new plan is needed, if one is. */
  inspect(now: number): string | undefined {
    const { members } = this.crew;
    if (this.listeningSince > now && members.some(({ feed }) => feed.position)) this.listeningSince = now;
    let reason: string | undefined;
    for (const member of members) {
      const found = member.wreck ? this.inspectWreck(member, now) : this.inspectActive(member, now);
      reason ??= found;
    }
    return reason;
  }

  /** Lets back in the robots that can be heard: all of them, or those that have strikes to spare. */
  recall(now: number, which: "all" | "promising"): void {
    for (const member of this.crew.members) {
      if (which === "all") member.strikes = 0;
      if (member.wreck && member.strikes < MOST_STRIKES && this.isAvailable(member, now)) this.readmit(member);
    }
  }

  /** Shrinks or moves each obstacle to where its robot now reports. Returns the obstacles' lines. */
  settleWrecks(now: number): Polyline[] {
    for (const member of this.crew.members) {
      const { wreck, feed } = member;
      if (wreck && feed.position && feed.isFresh(now))
        this.setWreck(member, wreck.trouble, wreck.since, [feed.position]);
    }
    return this.crew.members.flatMap(({ wreck }) => (wreck?.line.length ? [wreck.line] : []));
  }

  private inspectActive(member: Member, now: number): string | undefined {
    const { pilot, feed, name } = member;
    const { settings } = this;
    if (now - Math.max(feed.measuredAt, this.listeningSince) > settings.silentTimeout) {
      this.setWreck(member, "silent", now, this.restingLine(member));
      const hadWork = pilot ? !pilot.isDone : member.path.length > 0;
      const reason = `${name} has sent no pose for ${settings.silentTimeout} s`;
      if (hadWork || member.wreck?.line.length) this.surroundings.notify({ level: "warning", message: `${reason}.` });
      return hadWork ? reason : undefined;
    }
    if (!feed.position) return undefined;
    if (!pilot) {
      const isOffDeck = feed.isStanding && !this.surroundings.isOnDeck(feed.position);
      return isOffDeck ? this.takeOut(member, "straying", now, `${name} stands off the deck`) : undefined;
    }
    // One wild pose only stops the robot.
    if (pilot.tracker.isAstray && now - member.astraySince >= settings.reactionTime) {
      member.strikes++;
      return this.takeOut(member, "straying", now, `${name} is ${pilot.tracker.offTrack.toFixed(2)} m off its path`);
    }
    if (pilot.stalledFor(now) <= settings.stuckTimeout) return undefined;
    member.strikes++;
    return this.takeOut(member, "stuck", now, `${name} has not moved for ${settings.stuckTimeout} s`);
  }

  private inspectWreck(member: Member, now: number): string | undefined {
    const { wreck, feed, strikes, name } = member;
    if (!wreck || !feed.isFresh(now)) return undefined;
    const mayRetry = strikes < MOST_STRIKES || this.crew.active.length === 0;
    const isDue =
      wreck.trouble === "silent"
        ? now - feed.heardSince >= STEADY_TIME
        : feed.isStanding && (strikes === 0 || (mayRetry && now - wreck.since >= this.settings.rejoinDelay));
    if (isDue && this.isAvailable(member, now)) {
      this.readmit(member);
      return `${name} rejoins`;
    }
    return member.hasLeftWreck ? `${name} is not where it was left` : undefined;
  }

  private isAvailable({ feed }: Member, now: number): boolean {
    return feed.position !== undefined && feed.isFresh(now) && this.surroundings.isOnDeck(feed.position);
  }

  private takeOut(member: Member, trouble: Trouble, now: number, reason: string): string {
    this.setWreck(member, trouble, now, member.feed.position ? [member.feed.position] : []);
    this.surroundings.notify({ level: "warning", message: `${reason}.` });
    return reason;
  }

  private readmit(member: Member): void {
    member.wreck = undefined;
    member.pilot = undefined;
    this.surroundings.write({ kind: "wreck", robot: member.name, line: [] });
  }

  private setWreck(member: Member, trouble: Trouble, since: number, places: Polyline): void {
    const line = places.map(({ x, y }) => ({ x, y }));
    member.wreck = { trouble, since, line };
    if (line.length > 0) this.surroundings.write({ kind: "wreck", robot: member.name, line });
  }

  private restingLine({ pilot, feed, robot }: Member): Polyline {
    if (pilot) return pilot.restingLine(feed.measuredAt);
    if (feed.position) return [feed.position];
    const { place, line } = this.surroundings.lastKnown(robot.name);
    if (line?.length || !place) return line ?? [];
    // Not heard since the host restarted: it rolled on in some direction until it missed the heartbeat.
    const radius =
      robot.exploreSpeed * this.settings.heartbeatTimeout + stoppingDistance(robot.exploreSpeed, this.settings);
    const corner = (index: number) => add(place, rotate({ x: radius, y: 0 }, (2 * Math.PI * index) / RING_CORNERS));
    return Array.from({ length: RING_CORNERS + 1 }, (_, index) => corner(index));
  }
}
