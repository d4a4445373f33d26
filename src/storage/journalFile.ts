import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fdatasync,
  fdatasyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { promisify } from "node:util";
import type { JournalRecord } from "../mission/record/journal.js";
import { freePath, syncFolder } from "./disk.js";
import { encodeRecord, JOURNAL_HEADER } from "./journalFormat.js";
import { JournalTally, tallyPath } from "./journalTally.js";
import { readJournal, tryReading } from "./readJournal.js";

/** A killed process loses nothing that it has written. A power cut loses what came in this many milliseconds. */
const SYNC_PERIOD = 1000;

export interface JournalOptions {
  /** Default true. Otherwise the journal that is there is set aside. */
  readonly resume?: boolean;
  /** Told when syncs begin to fail. */
  readonly onFailure?: (error: unknown) => void;
}

export interface OpenJournal {
  readonly journal: JournalFile;
  readonly records: JournalRecord[];
  /** For a damaged journal: where, what is lost, and where its copy is. */
  readonly loss?: string;
}

interface Replacement {
  /** Whether the file that is replaced holds work. */
  readonly keepsLast: boolean;
}

/** A new mission's journal is written here until it is on the disk, and then takes the last one's place. */
const nextPath = (path: string): string => `${path}.next`;
const previousPath = (path: string): string => `${path}.previous`;

/**
 * A mission's journal on disk. It only grows, so a crash can tear no more than its last line. Records are written at
 * once, and synced on other threads, as a busy disk can take longer than a pose may wait.
 */
export class JournalFile {
  /** What has not been written yet, as a full disk has refused it; it goes before anything newer. */
  private backlog: Buffer[] = [];
  /** What has been written since the last sync. Linux forgets what it failed to sync, so that is written again. */
  private unsynced: Buffer[] = [];
  /** Stands until a sync succeeds. */
  private failure: unknown;
  /** Set while the backlog is a new mission's, which has no file yet. */
  private due: Replacement | undefined;
  /** Set while the open file has yet to take the last mission's place. */
  private drafted: Replacement | undefined;
  private isNameSynced = false;
  private syncing: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  private constructor(
    private readonly path: string,
    private descriptor: number,
    private size: number,
    private tally: JournalTally,
    private readonly onFailure: JournalOptions["onFailure"],
  ) {
    if (size === 0) this.backlog.push(Buffer.from(JOURNAL_HEADER));
    this.syncIn(0);
  }

  /** Opens or creates a journal. One that is damaged is copied and then cut, and an older format is brought up to date. */
  static open(path: string, { resume = true, onFailure }: JournalOptions = {}): OpenJournal {
    mkdirSync(dirname(path), { recursive: true });
    const wasChanging = Boolean(tryReading(nextPath(path))?.records.length);
    if (wasChanging) {
      syncFile(nextPath(path));
      setAside(path);
      renameSync(nextPath(path), path);
    }
    if (!resume || !existsSync(path)) {
      setAside(path);
      writeFileSync(path, "");
    }
    const { records, tally, soundBytes, migrated, loss } = readJournal(path);
    const copy = loss && freePath(`${path}.damaged`);
    if (copy) {
      copyFileSync(path, copy);
      syncFile(copy);
    }
    if (migrated) {
      writeFileSync(`${path}.new`, migrated, { flush: true });
      renameSync(`${path}.new`, path);
    }
    const descriptor = openSync(path, constants.O_WRONLY);
    ftruncateSync(descriptor, soundBytes);
    const journal = new JournalFile(path, descriptor, soundBytes, tally, onFailure);
    return { journal, records, loss: loss && `${loss} The file as it was found is kept as ${copy}.` };
  }

  /** See `Totals`. */
  get mission(): string | undefined {
    return this.tally.totals.mission;
  }

  /** Throws when the disk refuses, and for as long as syncs fail. The records are kept, and written once they can be. */
  append(records: readonly JournalRecord[]): void {
    if (this.isClosed) return;
    if (records.some((record) => record.kind === "survey" && record.fresh)) {
      this.due ??= { keepsLast: this.tally.holdsWork };
      this.tally = new JournalTally();
      this.backlog = [Buffer.from(JOURNAL_HEADER)];
    }
    this.backlog.push(Buffer.from(records.map(encodeRecord).join("")));
    this.tally.add(records);
    if (this.due) this.syncIn(0);
    else if (!this.timer) this.syncIn(SYNC_PERIOD);
    this.write();
    if (this.failure) throw this.failure;
  }

  /** Resolves once all that was appended is on the disk. */
  async flush(): Promise<void> {
    while (this.syncing) await this.syncing;
    if (this.isClosed) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const synced = this.sync();
    this.syncing = synced.catch(() => undefined).then(() => (this.syncing = undefined));
    await this.syncing;
    return synced;
  }

  /** Call `flush` first. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    void Promise.resolve(this.syncing).then(() => closeSync(this.descriptor));
  }

  private syncIn(milliseconds: number): void {
    clearTimeout(this.timer);
    // `failure` keeps the error.
    this.timer = setTimeout(() => void this.flush().catch(() => undefined), milliseconds).unref();
  }

  private write(): void {
    if (this.due) {
      // The files must not change under a sync. The one that is due next writes these records.
      if (this.syncing) return;
      const last = this.descriptor;
      this.descriptor = openSync(nextPath(this.path), "w");
      this.drafted ??= this.due;
      [this.size, this.unsynced, this.due] = [0, [], undefined];
      closeSync(last);
    }
    while (this.backlog.length > 0) {
      const [bytes] = this.backlog;
      const written = writeSync(this.descriptor, bytes, 0, bytes.length, this.size);
      this.size += written;
      this.unsynced.push(bytes.subarray(0, written));
      if (written < bytes.length) this.backlog[0] = bytes.subarray(written);
      else this.backlog.shift();
    }
  }

  private async sync(): Promise<void> {
    try {
      this.write();
      const [{ totals }, covered] = [this.tally, this.unsynced.length];
      await promisify(fdatasync)(this.descriptor);
      this.unsynced.splice(0, covered);
      if (this.drafted) await this.replaceLast(this.drafted);
      if (!this.isNameSynced) await syncFolder(dirname(this.path));
      this.isNameSynced = true;
      // Only now, so that it never tells of more than a power cut would leave.
      const note = tallyPath(this.path);
      await writeFile(`${note}.new`, JSON.stringify(totals));
      await rename(`${note}.new`, note);
      this.failure = undefined;
    } catch (error) {
      const unsynced = Buffer.concat(this.unsynced.splice(0));
      this.size -= unsynced.length;
      if (!this.due && unsynced.length > 0) this.backlog.unshift(unsynced);
      if (!this.failure) this.onFailure?.(error);
      this.failure = error;
      this.syncIn(SYNC_PERIOD);
      throw error;
    }
  }

  private async replaceLast({ keepsLast }: Replacement): Promise<void> {
    const { path } = this;
    await rm(tallyPath(path), { force: true });
    if (keepsLast && existsSync(path)) await rename(path, previousPath(path));
    await rename(nextPath(path), path);
    [this.drafted, this.isNameSynced] = [undefined, false];
  }
}

/** One without work must not take the place of the last mission's. */
function setAside(path: string): void {
  const reading = tryReading(path);
  const isBlank = reading && !reading.loss && !reading.tally.holdsWork;
  rmSync(tallyPath(path), { force: true });
  if (existsSync(path) && !isBlank) renameSync(path, previousPath(path));
}

function syncFile(path: string): void {
  const descriptor = openSync(path, "r");
  try {
    fdatasyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
