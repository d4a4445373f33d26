import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fdatasync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";
import type { JournalRecord } from "../mission/record/journal.js";
import { decodeJournal, encodeRecord, JOURNAL_HEADER } from "./journalFormat.js";

/** A killed process loses nothing that it has written. A power cut loses what came in this many milliseconds. */
const SYNC_PERIOD = 1000;

/** A mission's journal on disk. It only grows, so a crash can tear no more than its last line. */
export class JournalFile {
  /** What a full disk has refused so far; it is written before anything newer. */
  private readonly backlog: Buffer[] = [];
  private syncedAt = 0;
  private holdsWork: boolean;
  private mustBeginAnew = false;

  private constructor(
    private readonly path: string,
    private descriptor: number,
    private size: number,
    records: readonly JournalRecord[],
  ) {
    this.holdsWork = records.some(({ kind }) => kind === "trail");
    if (size === 0) this.backlog.push(Buffer.from(JOURNAL_HEADER));
  }

  /** Opens or creates a journal, and returns its records. A torn last record is cut off, and an older format brought up to date. */
  static open(path: string): { journal: JournalFile; records: JournalRecord[] } {
    mkdirSync(dirname(path), { recursive: true });
    const { records, soundBytes, migrated } = decodeJournal(
      existsSync(path) ? readFileSync(path) : Buffer.alloc(0),
      path,
    );
    if (migrated) {
      writeFileSync(`${path}.new`, migrated, { flush: true });
      renameSync(`${path}.new`, path);
    }
    const descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT);
    ftruncateSync(descriptor, soundBytes);
    return { journal: new JournalFile(path, descriptor, soundBytes, records), records };
  }

  /** Throws when the disk refuses. The records are then kept, and written by the next call that succeeds. */
  append(records: readonly JournalRecord[]): void {
    if (records.some((record) => record.kind === "survey" && record.fresh)) {
      this.mustBeginAnew = true;
      this.backlog.splice(0, Infinity, Buffer.from(JOURNAL_HEADER));
    }
    this.backlog.push(Buffer.from(records.map(encodeRecord).join("")));
    if (this.mustBeginAnew) this.beginAnew();
    this.holdsWork ||= records.some(({ kind }) => kind === "trail");
    this.drain();
    if (performance.now() - this.syncedAt < SYNC_PERIOD) return;
    this.syncedAt = performance.now();
    // Off the main thread, as a busy disk can take longer than a pose may wait. A failing one fails the next write.
    fdatasync(this.descriptor, () => undefined);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private drain(): void {
    while (this.backlog.length > 0) {
      const [bytes] = this.backlog;
      const written = writeSync(this.descriptor, bytes, 0, bytes.length, this.size);
      this.size += written;
      if (written < bytes.length) this.backlog[0] = bytes.subarray(written);
      else this.backlog.shift();
    }
  }

  /** The new journal takes the old one's place only once it is whole. The last mission's is kept beside it. */
  private beginAnew(): void {
    const [draft, bytes] = [`${this.path}.new`, Buffer.concat(this.backlog)];
    writeFileSync(draft, bytes);
    if (this.holdsWork) copyFileSync(this.path, `${this.path}.previous`);
    this.holdsWork = false;
    const descriptor = openSync(draft, constants.O_WRONLY);
    renameSync(draft, this.path);
    closeSync(this.descriptor);
    this.descriptor = descriptor;
    this.size = bytes.length;
    this.backlog.length = 0;
    this.mustBeginAnew = false;
  }
}
