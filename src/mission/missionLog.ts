import type { Point } from "../geometry/point.js";
import type { MissionRecord } from "./record/missionRecord.js";
import type { Notice } from "./status.js";

/** Kinds that are for the record only: the host tells of the state itself, and robots give way all the time. */
export const QUIET_KINDS: readonly (string | undefined)[] = ["state", "holding", "curing"];

/** Hands each notice to the host, and puts it on record as an event, with its time and its robot's place. */
export class MissionLog {
  private hostTime: number | undefined;
  /** Notices that came before the clock was first read. */
  private early: Notice[] = [];

  constructor(
    private readonly record: MissionRecord,
    private readonly tell: (notice: Notice) => void,
    private readonly placeOf: (robot: string) => Point | undefined,
  ) {}

  readClock(hostTime: number): void {
    this.hostTime = hostTime;
    for (const notice of this.early.splice(0)) this.enter(notice);
  }

  notify(notice: Notice): void {
    if (!QUIET_KINDS.includes(notice.kind)) this.tell({ level: notice.level, message: notice.message });
    this.enter(notice);
  }

  private enter(notice: Notice): void {
    if (this.hostTime === undefined) return void this.early.push(notice);
    const { level, kind = level, robot, message: text } = notice;
    const place = robot === undefined ? undefined : this.placeOf(robot);
    const t = this.record.workSoFar?.clock.now ?? 0;
    this.record.noteEvent({
      time: this.hostTime,
      t,
      level,
      kind,
      text,
      robot,
      place: place && { x: place.x, y: place.y },
    });
  }
}
