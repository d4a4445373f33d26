import { lengthOfAll } from "../geometry/polyline.js";
import { sealantMeter } from "../model/sealant.js";
import type { Settings } from "../settings/schema.js";
import type { Mission } from "./mission.js";
import { hasEnded, type MissionState } from "./states.js";

export interface RunResult {
  readonly state: MissionState;
  readonly lengthM: number;
  readonly timeS: number;
  readonly sealedM: number;
  readonly litres: number;
  readonly strokes: number;
  readonly refills: number;
  readonly replans: number;
  readonly unreachable: number;
  /** Why the run failed, or which promise the mission broke. */
  readonly problem: string;
}

const isUnplanned = (state: MissionState): boolean => state === "waiting" || state === "planning";

/** One request to see the mission through: it starts the mission once that has a plan, and lasts through pauses. */
export class MissionRun {
  private awaitsPlan: boolean;
  private refusal = "";
  private readonly holdBefore: number | undefined;

  constructor(
    private readonly mission: Mission,
    private readonly settings: Settings,
  ) {
    this.holdBefore = mission.hold;
    this.awaitsPlan = isUnplanned(mission.status().state);
    if (!this.awaitsPlan) this.start();
  }

  /** Call whenever the mission may have changed. Returns how the run has ended, once it has. */
  advance(): "succeeded" | "failed" | undefined {
    const { state } = this.mission.status();
    // An operator's pause or abort, given while the plan was made, is not overruled.
    const isHeld = state === "ready" && ![undefined, this.holdBefore].includes(this.mission.hold);
    if (this.awaitsPlan && !isUnplanned(state) && !isHeld) {
      this.awaitsPlan = false;
      if (state === "ready") this.start();
    }
    if (!this.mission.isActive) this.refusal ||= "The planner was deactivated or shut down.";
    if (this.refusal) return "failed";
    if (!hasEnded(state)) return undefined;
    return state === "complete" ? "succeeded" : "failed";
  }

  cancel(): void {
    this.awaitsPlan = false;
    this.mission.command("abort");
  }

  /** From the record as it stands. */
  result(): RunResult {
    const { mission, settings } = this;
    const { state, replans, unreachable, problem } = mission.status();
    const tracks = mission.tracks();
    const strokes = mission.strokes().flat();
    const litresOf = sealantMeter(mission.site ?? {}, settings);
    return {
      state,
      lengthM: lengthOfAll(tracks.map(({ waypoints }) => waypoints)),
      timeS: Math.max(0, ...tracks.map(({ waypoints }) => waypoints.at(-1)?.t ?? 0)),
      sealedM: lengthOfAll(strokes),
      litres: strokes.reduce((sum, stroke) => sum + litresOf(stroke), 0),
      strokes: strokes.length,
      refills: tracks.flatMap(({ refills = [] }) => refills).length,
      replans,
      unreachable: unreachable.length,
      problem: this.refusal || problem,
    };
  }

  private start(): void {
    const { success, message } = this.mission.command("start");
    if (!success) this.refusal = message;
  }
}
