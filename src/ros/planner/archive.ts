import { join } from "node:path";
import type { Mission } from "../../mission/mission.js";
import type { Notice } from "../../mission/status.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Plan } from "../../model/plan.js";
import type { MissionEvent } from "../../report/page/missionReport.js";
import type { Settings } from "../../settings/schema.js";
import type { RclLogger } from "../client/rclnodejs.js";
import type { Results } from "./tasks.js";
import type { TaskPool } from "./taskPool.js";

/** A robot whose link is bad may be warned of all day. The node's log has every line. */
const MAX_EVENTS = 1000;

/** Writes a mission's plan when it stands, and its report when it ends. What the report finds wrong, the mission is told. */
export class Archive {
  /** One write at a time, so that an earlier one cannot land on a later. */
  private written = Promise.resolve();
  private events: MissionEvent[] = [];
  /** The plan on which the fleet set out, or with which it went on after a restart. */
  private firstPlan: Plan | undefined;

  constructor(
    private readonly folder: string,
    private readonly settings: Settings,
    private readonly tasks: TaskPool,
    private readonly log: RclLogger,
  ) {}

  /** Keeps a notice for the report, at the time that the robots' trails have reached. */
  note(mission: Mission, { level, message }: Notice): void {
    const t = Math.max(0, ...mission.trails().map((trail) => trail.at(-1)?.t ?? 0));
    if (this.firstPlan && this.events.length < MAX_EVENTS) this.events.push({ t, level, text: message });
  }

  savePlan(mission: Mission): void {
    const hasSetOut = mission.status().replans > 0;
    if (!hasSetOut || !this.firstPlan) this.firstPlan = mission.plan;
    if (hasSetOut) return;
    this.events = [];
    this.save(mission);
  }

  saveReport(mission: Mission): void {
    const { state } = mission.status();
    this.save(mission, { ...mission.history(), tracks: mission.tracks(), state, events: this.events });
  }

  /** Resolves once all is written. The state may just have changed, and its report not yet be asked for. */
  async settled(): Promise<void> {
    await new Promise(setImmediate);
    await this.written;
  }

  private save(mission: Mission, driven?: Results["driven"]): void {
    const { site } = mission;
    const { folder, settings, firstPlan: plan } = this;
    if (!site || !plan) return;
    this.written = this.written.then(async () => {
      try {
        mission.receiveFaults(await this.tasks.run("saveResults", { folder, site, settings, plan, driven }));
        if (driven) this.log.info(`The mission's report is ${join(folder, "report.html")}`);
      } catch (error) {
        this.log.error(`The plan and report could not be written: ${reasonOf(error)}`);
      }
    });
  }
}
