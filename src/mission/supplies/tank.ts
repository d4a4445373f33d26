import { clamp } from "../../geometry/point.js";
import type { Settings } from "../../settings/schema.js";
import type { SealantUse } from "../record/sealantRecord.js";

/** In tanks: a level that is full, a rise that is a refill, and the use over which overuse is measured. */
const [FULL, LEAST_RISE, OVERUSE_SPAN] = [0.95, 0.1, 0.15];
/** In seconds: a level that has not risen for so long is as high as it will get. Short of full, the next can may follow. */
const SETTLING_TIME = { full: 2, partly: 10 };
/** In tanks: a rise that is more than a gauge's noise. */
const LEAST_STEP = 0.003;
const GREATEST_OVERUSE = 3;

interface Reading {
  readonly litres: number;
  /** What the record had the robot laying by then. */
  readonly laid: number;
  readonly at: number;
}

/** What one robot has in its tank: what it says, less what it has laid since, or else what is counted. */
export class Tank {
  /** When it last said that it had any. */
  heldAt = 0;
  private reading: Reading | undefined;
  private spanStart: Reading | undefined;
  /** The litres used for each litre counted, over the last two spans. One sudden loss is no overuse. */
  private overuses = [1, 1];
  private highest = 0;
  private peak = { litres: -Infinity, at: 0 };

  constructor(
    private readonly settings: Settings,
    private readonly use: () => Pick<SealantUse, "laid" | "sinceRefill">,
  ) {}

  /** In litres as they are counted, so less for a robot that uses more than that. Infinite for no limit. */
  get capacity(): number {
    return this.volume / this.overuse;
  }

  get level(): number {
    const [{ reading }, { laid, sinceRefill }] = [this, this.use()];
    return Math.max(
      0,
      reading ? reading.litres / this.overuse - Math.max(0, laid - reading.laid) : this.capacity - sinceRefill,
    );
  }

  /** By its own word. */
  get isEmpty(): boolean {
    return this.reading?.litres === 0;
  }

  read(litres: number, now: number): void {
    if (!Number.isFinite(litres)) return;
    const reading = (this.reading = { litres: Math.max(0, litres), laid: this.use().laid, at: now });
    if (litres > 0 || this.highest === 0) this.heldAt = now;
    this.highest = Math.max(this.highest, litres);
    if (litres > this.peak.litres + LEAST_STEP * this.volume) this.peak = { litres, at: now };
    const start = (this.spanStart ??= reading);
    const [used, counted] = [start.litres - litres, reading.laid - start.laid];
    if (used < -LEAST_RISE * this.volume || counted < 0) this.spanStart = reading;
    if (counted < OVERUSE_SPAN * this.volume) return;
    this.overuses = [this.overuses[1], clamp(used / counted, 1, GREATEST_OVERUSE)];
    this.spanStart = reading;
  }

  /** Call as the robot comes to the depot. Returns a function that tells whether it has been refilled by a later time. */
  arrive(since: number): (now: number) => boolean {
    const [before, { volume }] = [this.reading?.litres ?? 0, this];
    this.peak = { litres: before, at: since };
    return (now) => {
      const { reading, peak, settings } = this;
      const isTimeUp = now - since >= settings.refillTime;
      if (!reading) return isTimeUp;
      // A robot that goes on saying that it is low is believed, however long it has stood.
      if (reading.at < since) return isTimeUp && settings.refillTime > 0;
      const isFull = reading.litres >= FULL * volume && (settings.tankVolume > 0 || reading.litres > before);
      const hasRisen = reading.litres > before + LEAST_RISE * this.volume;
      return (isFull || hasRisen) && now - peak.at >= SETTLING_TIME[isFull ? "full" : "partly"];
    };
  }

  /** It is taken to be full, until it says otherwise. */
  refill(since: number): void {
    if (this.reading && this.reading.at < since) this.reading = undefined;
    this.spanStart = undefined;
  }

  /** With no `tank_volume`, a robot that tells its level has a tank of the most that it has told. */
  private get volume(): number {
    return this.settings.tankVolume || this.highest || (this.reading ? 1 : Infinity);
  }

  private get overuse(): number {
    return Math.min(...this.overuses);
  }
}
