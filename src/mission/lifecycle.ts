import type { MissionHost } from "./host.js";
import type { JournalRecord } from "./journal.js";
import { hasEnded, type MissionState, type Notice, type Reply } from "./status.js";

const NOT_YET: Partial<Record<MissionState, string>> = {
  waiting: "no survey has come yet",
  planning: "the plan is not ready yet",
};

/** A mission's state, what holds it up, and the journal without which it may not run. */
export class Lifecycle {
  state: MissionState = "waiting";
  stateBeforePlanning: MissionState = "waiting";
  problem = "";

  constructor(
    private readonly host: MissionHost,
    private readonly stopRobots: () => void,
  ) {}

  get hasEnded(): boolean {
    return hasEnded(this.state);
  }

  is(...states: MissionState[]): boolean {
    return states.includes(this.state);
  }

  /** Entering "running" ends in "paused" when the journal cannot be written. */
  enter(state: MissionState): void {
    if (state === this.state) return;
    if (state === "planning") this.stateBeforePlanning = this.state;
    this.state = state;
    if (state !== "running") this.stopRobots();
    this.write({ kind: "state", state });
    if (this.state === state) this.host.stateChanged?.(state);
  }

  /** Reports a problem, and pauses a mission that is running. */
  halt(level: Notice["level"], problem: string): void {
    this.report(level, problem);
    if (this.state === "running") this.enter("paused");
  }

  report(level: Notice["level"], problem: string): void {
    if (problem !== this.problem) this.host.notify({ level, message: problem });
    this.problem = problem;
  }

  write(record: JournalRecord): void {
    try {
      this.host.record?.(record);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      this.halt("error", `The journal cannot be written (${cause}). Free some space, then resume.`);
    }
  }

  refusal(command: string): Reply {
    return { success: false, message: `Cannot ${command}: ${NOT_YET[this.state] ?? `the mission is ${this.state}`}.` };
  }
}
