import type { Mission } from "../../mission/mission.js";
import { MissionRun, type RunResult } from "../../mission/missionRun.js";
import type { Settings } from "../../settings/schema.js";
import type { RclGoal } from "../client/rclnodejs.js";
import type { ActionHandler, RosNode } from "../client/rosNode.js";
import type { Archive } from "./archive.js";

const FEEDBACK_PERIOD_S = 0.5;

/** Serves `~/run_mission`, one goal at a time. */
export class MissionAction implements ActionHandler {
  private current: { readonly run: MissionRun; readonly goal: RclGoal; end(hasSucceeded: boolean): void } | undefined;

  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly mission: Mission,
    private readonly archive: Archive,
  ) {
    node.serveAction("crackfleet/action/RunMission", "~/run_mission", this);
    node.clock.everyWallPeriod(FEEDBACK_PERIOD_S, () => this.update());
  }

  acceptsGoal(): boolean {
    const obstacle = this.current
      ? "another goal is running"
      : this.mission.isActive
        ? ""
        : "the planner is not active";
    if (obstacle) this.node.log.warn(`A goal of run_mission is rejected: ${obstacle}.`);
    return !obstacle;
  }

  async execute(goal: RclGoal): Promise<object> {
    const run = new MissionRun(this.mission, this.settings);
    const hasSucceeded = await new Promise<boolean>((end) => (this.current = { run, goal, end }));
    this.current = undefined;
    const result = run.result();
    // By the time of the result the mission's files are written, and any promise that it broke is known.
    await this.archive.settled();
    if (hasSucceeded) goal.succeed();
    else if (goal.isCancelRequested) goal.canceled();
    else goal.abort();
    return resultMessage({ ...result, problem: result.problem || this.mission.status().problem });
  }

  cancel(goal: RclGoal): void {
    if (this.current?.goal !== goal) return;
    this.current.run.cancel();
    this.current.end(false);
  }

  /** Call when the mission's state has changed, so that an ending is seen however soon another state follows it. */
  update(): void {
    if (!this.current) return;
    const ending = this.current.run.advance();
    if (ending) return this.current.end(ending === "succeeded");
    const { state, progress, timeLeftS, problem } = this.mission.status();
    this.current.goal.publishFeedback({ state, progress, time_left: timeLeftS, problem });
  }
}

const resultMessage = ({ lengthM, timeS, sealedM, ...others }: RunResult) => ({
  ...others,
  length: lengthM,
  time: timeS,
  sealed: sealedM,
});
