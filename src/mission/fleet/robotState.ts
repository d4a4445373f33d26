import type { RobotCondition } from "../status.js";

interface Meaning {
  /**
   * "stands": it is sent IDLE, but keeps its path, and others give way to it as planned. "wreck": it is out of the
   * mission, and an obstacle. "home" and "depot": it drives there, and is given no work.
   */
  readonly effect: "stands" | "wreck" | "home" | "depot";
  readonly shownAs?: RobotCondition;
  /** Whether a restart keeps it. The others are found again from what the robot says. */
  readonly isKept?: boolean;
  /** Whether the robot is expected back, so that the mission waits for the work that it bars. */
  readonly isAwaited?: boolean;
}

/** All that can keep a robot from its work. Several may hold at once, and the first of them is the one that is shown. */
const ROBOT_STATES = {
  emergency_stop: { effect: "stands", shownAs: "stopped", isKept: true, isAwaited: true },
  protective_stop: { effect: "stands", shownAs: "stopped", isKept: true, isAwaited: true },
  bumped: { effect: "stands", shownAs: "stopped", isKept: true, isAwaited: true },
  withdrawn: { effect: "stands", shownAs: "withdrawn", isKept: true },
  held: { effect: "stands", shownAs: "held", isKept: true, isAwaited: true },
  kept_out: { effect: "wreck", shownAs: "kept_out" },
  silent: { effect: "wreck", shownAs: "silent" },
  carried: { effect: "wreck", shownAs: "straying", isAwaited: true },
  straying: { effect: "wreck", shownAs: "straying" },
  stranded: { effect: "wreck", shownAs: "stuck" },
  stuck: { effect: "wreck", shownAs: "stuck" },
  unfit: { effect: "stands", shownAs: "unfit" },
  plugged_in: { effect: "stands", shownAs: "charging", isAwaited: true },
  /** It has stood for so long, for one of the reasons above, that its work was shared out. */
  relieved: { effect: "wreck" },
  sent_home: { effect: "home", isKept: true },
  refilling: { effect: "depot" },
  charging: { effect: "depot" },
} as const satisfies Record<string, Meaning>;

export type StateName = keyof typeof ROBOT_STATES;

export const STATE_NAMES = Object.keys(ROBOT_STATES) as StateName[];

const meaningOf = (name: StateName): Meaning => ROBOT_STATES[name];

/** The states that one robot is in. A robot that is in none works. */
export class RobotState {
  private readonly times = new Map<StateName, number>();
  /** In the table's order. */
  private names: readonly StateName[] = [];

  has(name: StateName): boolean {
    return this.times.has(name);
  }

  /** When it came into the earliest of these that it is in; infinite if it is in none. */
  since(...names: StateName[]): number {
    return Math.min(...names.map((name) => this.times.get(name) ?? Infinity));
  }

  /** Returns whether that changes anything. */
  set(name: StateName, holds: boolean, now: number): boolean {
    if (holds === this.has(name)) return false;
    if (holds) this.times.set(name, now);
    else this.times.delete(name);
    this.names = STATE_NAMES.filter((each) => this.has(each));
    return true;
  }

  /** The first state that keeps it from driving. */
  get cause(): StateName | undefined {
    return this.names.find((name) => ["stands", "wreck"].includes(meaningOf(name).effect));
  }

  get shownAs(): RobotCondition | undefined {
    return this.cause && meaningOf(this.cause).shownAs;
  }

  get isOut(): boolean {
    return this.names.some((name) => meaningOf(name).effect === "wreck");
  }

  /** Since when it has been made to stand; infinite if it is not. */
  get standsSince(): number {
    return this.since(...this.names.filter((name) => meaningOf(name).effect === "stands"));
  }

  /** Where it is to go in place of working. */
  get goal(): "home" | "depot" | undefined {
    return this.names.map((name) => meaningOf(name).effect).find((effect) => effect === "home" || effect === "depot");
  }

  get isAwaited(): boolean {
    if (this.cause === "relieved") return true;
    return !this.has("withdrawn") && !this.has("silent") && this.names.some((name) => meaningOf(name).isAwaited);
  }

  /** Whether it will drive again with no word from anyone. */
  get endsByItself(): boolean {
    return this.names.every(
      (name) => ["protective_stop", "relieved"].includes(name) || ["home", "depot"].includes(meaningOf(name).effect),
    );
  }

  get kept(): StateName[] {
    return this.names.filter((name) => meaningOf(name).isKept);
  }
}
