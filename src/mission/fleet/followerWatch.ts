import { STATUS_PERIOD, type FollowerStatus } from "../../model/stops.js";
import type { PoseFeed } from "../../motion/poseFeed.js";
import type { Robot } from "../../settings/fleet.js";
import { disagreements } from "../../settings/followerSettings.js";
import type { Settings } from "../../settings/schema.js";

/** In seconds. */
const TIMEOUT = 8 * STATUS_PERIOD;

/** What one robot's follower says of itself. A robot whose follower has never spoken may steer itself. */
export class FollowerWatch {
  /** Whether the host sees that nothing at all would drive the robot's base. */
  isUndriven = false;
  /** The same settings come with every status. */
  private compared: { readonly text: string; readonly wrong: readonly string[] } | undefined;
  private latest: { readonly fault: string; readonly at: number } | undefined;

  constructor(
    private readonly robot: Robot,
    private readonly settings: Settings,
  ) {}

  get isKnown(): boolean {
    return this.latest !== undefined;
  }

  take({ settings, isBaseListening }: FollowerStatus, now: number): void {
    const text = JSON.stringify(settings);
    if (text !== this.compared?.text)
      this.compared = { text, wrong: disagreements(settings, this.settings, this.robot) };
    const { wrong } = this.compared;
    const fault = wrong.length > 0 ? `its follower has ${wrong.join(", and ")}` : "";
    this.latest = { fault: fault || (isBaseListening ? "" : "its base does not listen to cmd_vel"), at: now };
  }

  /** For a robot whose follower was ended so that it can steer itself. Returns whether it was. */
  forgetIfSilent(feed: PoseFeed): boolean {
    if (!this.isSilent(feed)) return false;
    this.latest = undefined;
    return true;
  }

  /** Why the robot cannot be driven as planned; empty if it can. */
  faultOf(feed: PoseFeed): string {
    if (!this.latest) return this.isUndriven ? "no follower is running for it" : "";
    return this.isSilent(feed) ? "its follower has stopped reporting" : this.latest.fault;
  }

  /** Silence counts only while poses come: a lost link takes both. */
  private isSilent({ measuredAt, heardSince }: PoseFeed): boolean {
    return measuredAt - Math.max(this.latest?.at ?? Infinity, heardSince) > TIMEOUT;
  }
}
