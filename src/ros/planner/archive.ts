import { join } from "node:path";
import type { Mission } from "../../mission/mission.js";
import type { JournalRecord } from "../../mission/record/journal.js";
import { hasEnded } from "../../mission/states.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Plan } from "../../model/plan.js";
import type { Settings } from "../../settings/schema.js";
import { claimFolder, type Lock } from "../../storage/folderLocks.js";
import { JournalFile, type OpenJournal } from "../../storage/journalFile.js";
import { readLedger } from "../../storage/ledger.js";
import { accountOf, storedState, type Account } from "../../storage/missionResults.js";
import { cannotWrite } from "../../storage/outputFolder.js";
import { JOURNAL_NAME } from "../../storage/readJournal.js";
import { filesOfRun } from "../../storage/resultFiles.js";
import { checkRoom } from "../../storage/writeResults.js";
import type { RclLogger } from "../client/rclnodejs.js";
import type { TaskPool } from "./taskPool.js";

/**
 * A planner's folder: its journal, a mission's plan when it stands, and its report when it ends. What the report finds
 * wrong, the mission is told.
 */
export class Archive {
  /** The names of this mission's files. */
  files: readonly string[] = [];
  /** One write at a time, so that an earlier one cannot land on a later. */
  private written = Promise.resolve();

  private constructor(
    readonly folder: string,
    private readonly settings: Settings,
    private readonly tasks: Pick<TaskPool, "run">,
    private readonly log: RclLogger,
    private readonly claim: Lock,
    private readonly opened: OpenJournal,
  ) {}

  /** Refuses a folder on which another planner runs. */
  static async open(folder: string, settings: Settings, tasks: Archive["tasks"], log: RclLogger): Promise<Archive> {
    const onFailure = (error: unknown) => log.error(`The journal cannot be written to the disk: ${reasonOf(error)}.`);
    try {
      const claim = await claimFolder(folder);
      if (!claim.isHeld) log.warn(`${folder} cannot be locked, so a second planner on it would not be refused.`);
      const opened = JournalFile.open(join(folder, JOURNAL_NAME), { resume: settings.resume, onFailure });
      return new Archive(folder, settings, tasks, log, claim, opened);
    } catch (error) {
      throw cannotWrite(folder, error);
    }
  }

  /** The journal's records, once. */
  takeRecords(): JournalRecord[] {
    return this.opened.records.splice(0);
  }

  /** Call with the mission that was made from the records. */
  attach(mission: Mission): void {
    const { journal, loss } = this.opened;
    if (loss) mission.noteLoss(loss);
    const { state } = mission.status();
    try {
      this.listFiles();
      checkRoom(this.folder, filesOfRun(this.settings, true));
      // The last planner may have died between the mission's end and its report.
      if (hasEnded(state) && storedState(this.folder, journal.mission) !== state) this.saveReport(mission);
    } catch (error) {
      // The journal keeps the record meanwhile, so this need not hold up a mission.
      this.log.warn(reasonOf(error));
    }
  }

  /** See `MissionHost.record`. */
  record(records: readonly JournalRecord[]): void {
    this.opened.journal.append(records);
  }

  /** A plan that is made after the fleet has set out is not written. */
  savePlan(mission: Mission): void {
    if (mission.status().replans === 0 && mission.plan) this.save(mission, mission.plan);
  }

  saveReport(mission: Mission): void {
    this.save(mission, mission.firstPlan, accountOf(mission));
  }

  /** Resolves once all is written. The state may just have changed, and its report not yet be asked for. */
  async settled(): Promise<void> {
    await new Promise(setImmediate);
    await this.written;
  }

  /** The journal comes first, as the node may not be left time for a report. Throws if it is not on the disk. */
  async close(): Promise<void> {
    const { journal } = this.opened;
    await Promise.allSettled([journal.flush(), this.settled()]);
    try {
      await journal.flush();
    } catch (error) {
      throw new Error(`The journal's last records could not be written: ${reasonOf(error)}.`, { cause: error });
    } finally {
      journal.close();
      this.claim.release();
    }
  }

  private listFiles(): void {
    const { mission, files } = readLedger(this.folder);
    this.files = mission === this.opened.journal.mission ? files.map(({ name }) => name) : [];
  }

  private save(mission: Mission, plan: Plan | undefined, account?: Account): void {
    const { site } = mission;
    if (!site) return;
    const { folder, settings, log } = this;
    const { journal, loss } = this.opened;
    const results = { folder, mission: journal.mission, isDamaged: loss !== undefined, site, settings, plan, account };
    const fail = (reason: string) => log.error(`The plan and report could not be written. ${reason}`);
    this.written = this.written.then(async () => {
      try {
        const { assessment, notes, refusal } = await this.tasks.run("writeMission", results);
        mission.receiveFaults(assessment?.faults ?? []);
        this.listFiles();
        for (const note of notes) log.info(note);
        if (refusal) fail(refusal);
        else if (account) log.info(`The mission's report is ${join(folder, "report.html")}`);
      } catch (error) {
        fail(reasonOf(error));
      }
    });
  }
}
