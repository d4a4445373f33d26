/**
 * "waiting" for a survey, "planning" while no mission is under way, "ready" for `start`. A mission stays "running" or
 * "paused" while it replans. It ends "complete", "incomplete" (work within reach is left, and touching up fails) or
 * "aborted".
 */
export const MISSION_STATES = [
  "waiting",
  "planning",
  "ready",
  "running",
  "paused",
  "complete",
  "incomplete",
  "aborted",
] as const;

export type MissionState = (typeof MISSION_STATES)[number];

export const COMMANDS = ["start", "pause", "resume", "abort", "replan", "reset"] as const;

export type Command = (typeof COMMANDS)[number];

export type StateEvent =
  | Command
  /** A survey changes the work; one of another deck begins a new mission in place of one that has begun. */
  | "survey"
  | "otherDeck"
  /** How a plan request ends. After "noSurvey", the only survey has been set aside. */
  | "planned"
  | "nothingLeft"
  | "gaveUp"
  | "noPlan"
  | "noSurvey"
  /** It is not safe to drive on. */
  | "halt";

/** The state from which planning began. */
const BACK = "back";

type Row = Readonly<Partial<Record<StateEvent, MissionState | typeof BACK>>>;

const TO_PLANNING = { survey: "planning", otherDeck: "planning", replan: "planning", reset: "planning" } as const;
const ENDINGS = { abort: "aborted", nothingLeft: "complete", gaveUp: "incomplete", noSurvey: "waiting" } as const;

/** Every change of state. A command that a row lacks is refused, and any other event leaves the state as it is. */
const TRANSITIONS: Readonly<Record<MissionState, Row>> = {
  waiting: { survey: "planning" },
  planning: { ...ENDINGS, replan: "planning", planned: "ready", noPlan: BACK },
  ready: { ...ENDINGS, ...TO_PLANNING, replan: "ready", start: "running" },
  running: {
    ...ENDINGS,
    start: "running",
    resume: "running",
    replan: "running",
    pause: "paused",
    halt: "paused",
    noPlan: "paused",
    otherDeck: "planning",
  },
  paused: {
    ...ENDINGS,
    start: "running",
    resume: "running",
    replan: "paused",
    pause: "paused",
    otherDeck: "planning",
    reset: "planning",
  },
  complete: TO_PLANNING,
  incomplete: { ...TO_PLANNING, start: "running", abort: "aborted" },
  aborted: { ...TO_PLANNING, start: "running", abort: "aborted" },
};

export const HOW_TO_RESET = "To do the whole deck afresh, call reset.";

const REFUSALS: Partial<Record<MissionState, string>> = {
  waiting: "no survey has come yet.",
  planning: "the plan is not ready yet.",
  running: "the mission is running. Pause or abort it first.",
  complete: `the mission is complete. ${HOW_TO_RESET}`,
};

export const hasEnded = (state: MissionState): boolean =>
  state === "complete" || state === "incomplete" || state === "aborted";

/** A mission's state, which changes only by the table. */
export class StateMachine {
  /** While it is not, as a lifecycle manager decides, the only commands are those that stop the fleet. */
  isActive = true;
  private beforePlanning: MissionState = "waiting";

  /** `isHeld` says that the mission has been paused or aborted since it last ran. `auto_start` then has no say. */
  constructor(
    public state: MissionState,
    public isHeld: boolean,
  ) {}

  is(...states: MissionState[]): boolean {
    return states.includes(this.state);
  }

  /** Why the command cannot be given now, if it cannot. */
  refusalOf(command: Command): string | undefined {
    const stops = command === "pause" || command === "abort";
    if (!this.isActive && !stops) return `Cannot ${command}: the planner is not active. Activate it first.`;
    if (TRANSITIONS[this.state][command]) return undefined;
    return `Cannot ${command}: ${REFUSALS[this.state] ?? `the mission is ${this.state}.`}`;
  }

  /** Returns whether the state has changed. */
  take(event: StateEvent): boolean {
    const target = TRANSITIONS[this.state][event] ?? this.state;
    if (target === this.state) return false;
    if (target === "planning") this.beforePlanning = this.state;
    this.state = target === BACK ? this.beforePlanning : target;
    this.isHeld = this.is("paused", "aborted") || (this.isHeld && !this.is("running"));
    return true;
  }
}
