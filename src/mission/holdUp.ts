import type { Settings } from "../settings/schema.js";
import type { Fleet } from "./fleet/fleet.js";
import type { FleetRobot } from "./fleet/fleetRobot.js";
import { reasonOf } from "./fleet/robotCondition.js";
import type { Awaited } from "./status.js";

/** Stopping, being seen to stand and planning take this many seconds in the ordinary way of things. */
const USUAL_STOP = 5;

const WAITS: Record<Awaited, (names: string) => string> = {
  refilling: (names) => `The fleet waits for ${names} to be refilled. If that is done, call serviced.`,
  charging: (names) => `The fleet waits for ${names} to charge. After a change of battery, call serviced.`,
  curing: (names) => `The fleet waits for sealant to cure in the way of ${names}.`,
};

const namesOf = (robots: readonly FleetRobot[]): string => robots.map(({ name }) => name).join(", ");

/** Why the fleet cannot be driven as planned, if it cannot. */
export function unfitnessOf({ robots }: Fleet, now: number): string | undefined {
  const reasons = robots.filter(({ state }) => state.cause === "unfit").map((robot) => reasonOf(robot, now));
  return reasons.length > 0 ? `${reasons.join(" ")} Mend that, or withdraw the robot.` : undefined;
}

/** Why no robot may drive, if one may be anywhere. */
export function unaccountedFor({ robots }: Fleet): string | undefined {
  const unknown = robots.filter((robot) => robot.isUnaccountedFor);
  return unknown.length === 0
    ? undefined
    : `no pose has come from ${namesOf(unknown)}, which may be anywhere on the deck. ` +
        "Wait for one, give the place in start_poses, or name the robot in off_deck.";
}

export interface Wait {
  readonly now: number;
  /** For how long the fleet has stood, although it is meant to drive. */
  readonly seconds: number;
  readonly isPlanning: boolean;
}

/** What a fleet that is meant to drive waits for; empty while its wait is an ordinary one. */
export function holdUpOf(fleet: Fleet, settings: Settings, { now, seconds, isPlanning }: Wait): string {
  const { active } = fleet;
  const reasonsOf = (robots: readonly FleetRobot[]) => robots.map((robot) => reasonOf(robot, now)).join(" ");
  if (active.length === 0) return `No robot can work: waiting for one to rejoin. ${reasonsOf(fleet.robots)}`.trim();
  if (seconds <= settings.silentTimeout + USUAL_STOP) return "";
  const unknown = !isPlanning && unaccountedFor(fleet);
  if (unknown) return `The fleet cannot set out: ${unknown}`;
  const waits = Object.entries(WAITS).flatMap(([awaited, words]) => {
    const waiting = active.filter(({ awaits }) => awaits === awaited);
    return waiting.length > 0 ? words(namesOf(waiting)) : [];
  });
  const halted = fleet.robots.filter(({ state }) => state.isAwaited || (state.cause && !state.isOut));
  if (halted.length > 0 && !isPlanning) waits.push(`The fleet waits for ${namesOf(halted)}. ${reasonsOf(halted)}`);
  if (waits.length > 0) return waits.join(" ");
  const isLong = seconds > settings.stuckTimeout + USUAL_STOP && now > fleet.awaitedAt + USUAL_STOP;
  if (isPlanning)
    return isLong ? "The fleet waits for a plan that takes long. A time_limit would bound the search." : "";
  const unheard = active.filter(({ feed }) => !feed.isFresh(now));
  if (unheard.length > 0) return `The fleet waits for poses from ${namesOf(unheard)}.`;
  const moving = fleet.robots.filter(({ feed }) => feed.isFresh(now) && !feed.isStanding);
  if (moving.length > 0 && active.every(({ order }) => order.mode === "idle")) {
    return `The fleet waits for ${namesOf(moving)} to stand still.`;
  }
  return isLong ? "No robot makes headway. Look for what holds them, or call replan." : "";
}
