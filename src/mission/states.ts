/**
 * "waiting" for a survey, "planning" while no mission is under way, "ready" for `start`. A mission stays "running" or
 * "paused" while it replans. It ends "complete", "incomplete" (work is left that `start` may yet take up) or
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

export const COMMANDS = ["start", "pause", "resume", "abort", "replan", "reset", "go_home"] as const;

export type Command = (typeof COMMANDS)[number];

export type StateEvent =
  | Command
  /** A survey changes the work; one of another deck begins a new mission in place of one that has begun. */
  | "survey"
  | "otherDeck"
  /** How a plan request ends. After "noSurvey", the only survey has been set aside. */
  | "planned"
  | "nothingLeft"
  | "workLeft"
  | "noPlan"
  | "noSurvey"
  /** It is not safe to drive on. */
  | "halt";

/** The state from which planning began. */
const BACK = "back";

type Row = Readonly<Partial<Record<StateEvent, MissionState | typeof BACK>>>;

const TO_PLANNING = { survey: "planning", otherDeck: "planning", replan: "planning", reset: "planning" } as const;
const ENDINGS = { abort: "aborted", nothingLeft: "complete", workLeft: "incomplete", noSurvey: "waiting" } as const;

/** Every change of state. An event that a row lacks leaves the state as it is, and most commands are then refused. */
const TRANSITIONS: Readonly<Record<MissionState, Row>> = {
  waiting: { survey: "planning" },
  planning: { ...ENDINGS, replan: "planning", planned: "ready", noPlan: BACK },
  ready: { ...ENDINGS, ...TO_PLANNING, replan: "ready", start: "running" },
  running: {
    ...ENDINGS,
    start: "running",
    resume: "running",
    replan: "running",
    go_home: "running",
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
    go_home: "running",
    pause: "paused",
    otherDeck: "planning",
    reset: "planning",
  },
  complete: { ...TO_PLANNING, go_home: "running", workLeft: "incomplete" },
  incomplete: { ...TO_PLANNING, start: "running", go_home: "running", abort: "aborted" },
  aborted: { ...TO_PLANNING, start: "running", go_home: "running", abort: "aborted" },
};

export const HOW_TO_RESET = "To do the whole deck afresh, call reset.";

const REFUSALS: Partial<Record<MissionState, string>> = {
  waiting: "no survey has come yet.",
  planning: "the plan is not ready yet.",
  running: "the mission is running. Pause or abort it first.",
  complete: `the mission is complete. ${HOW_TO_RESET}`,
};

/** These are taken in any state. Where nothing moves, they keep the mission from starting by itself. */
export const stopsFleet = (event: StateEvent): boolean => event === "pause" || event === "abort";

export const hasEnded = (state: MissionState): boolean =>
  state === "complete" || state === "incomplete" || state === "aborted";

/** A mission's state, which changes only by the table. */
export class StateMachine {
  /** While it is not, as a lifecycle manager decides, the only commands are those that stop the fleet. */
  isActive = true;
  private beforePlanning: MissionState = "waiting";

  /** The number of the latest pause or abort. */
  holds = 0;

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
    if (stopsFleet(command)) return undefined;
    if (!this.isActive) return `Cannot ${command}: the planner is not active. Activate it first.`;
    const liftsHold = command === "resume" && this.isHeld && this.is("waiting", "planning", "ready");
    if (liftsHold || TRANSITIONS[this.state][command]) return undefined;
    return `Cannot ${command}: ${REFUSALS[this.state] ?? `the mission is ${this.state}.`}`;
  }

  /** Returns whether the state has changed. */
  take(event: StateEvent): boolean {
    const [from, row] = [this.state, TRANSITIONS[this.state]];
    const target = (event === "resume" && this.is("ready") ? row.start : row[event]) ?? from;
    if (target === "planning" && from !== target) this.beforePlanning = from;
    this.state = target === BACK ? this.beforePlanning : target;
    if (stopsFleet(event)) this.holds++;
    const isLifted = this.is("running") || event === "resume";
    this.isHeld = stopsFleet(event) || this.is("paused", "aborted") || (this.isHeld && !isLifted);
    return this.state !== from;
  }
}
