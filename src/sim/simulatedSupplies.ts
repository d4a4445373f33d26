import { distance, type Point } from "../geometry/point.js";
import { DEPOT_RADIUS } from "../model/supply.js";
import { depotOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import type { RobotFault } from "./faults.js";

const REPORTS_A_SECOND = 5;
/** In seconds: for a report to be due, reach the mission, and be answered. */
const TIME_TO_TELL = 0.7;
/** Against the drain at work: that of a robot that stands, and the rate of charging. */
const [IDLE_DRAIN, CHARGING_RATE] = [0.05, 4];

/** A simulated robot's tank and battery, and the attendant who sees to them when the mission shows it waiting. */
export class SimulatedSupplies {
  litres: number;
  charge = 1;
  leastCharge = 1;
  /** The metres that its valve was open over with nothing to give, but for the moment after a leak. */
  dryM = 0;
  readonly refills: { readonly t: number }[] = [];
  private readonly depot: Point;
  private waits: { readonly condition: string; since: number } | undefined;
  private reports = -1;
  private now = 0;

  constructor(
    private readonly settings: Settings,
    start: Point,
    private readonly faults: readonly RobotFault[],
  ) {
    this.depot = depotOf(settings) ?? start;
    this.litres = settings.tankVolume || Infinity;
  }

  /** Takes what the mission says of the robot. */
  attend(condition: string, now: number): void {
    if (condition !== this.waits?.condition) this.waits = { condition, since: now };
  }

  advance(from: number, to: number, place: Point, isWorking: boolean): void {
    const { settings, waits } = this;
    this.now = to;
    for (const { kind, loss } of this.faults.filter((fault) => fault.from >= from && fault.from < to)) {
      if (kind === "leak" && settings.tankVolume > 0) this.litres *= 1 - loss;
      if (kind === "drain" && settings.batteryLife > 0) this.charge *= 1 - loss;
    }
    const served = !isWorking && distance(place, this.depot) <= DEPOT_RADIUS ? waits : undefined;
    if (
      served?.condition === "refilling" &&
      to - served.since >= settings.refillTime &&
      this.litres < settings.tankVolume
    ) {
      this.litres = settings.tankVolume;
      this.refills.push({ t: to });
    }
    if (settings.batteryLife === 0) return;
    const rate = served?.condition === "charging" ? CHARGING_RATE : isWorking ? -1 : -IDLE_DRAIN;
    this.charge = Math.max(0, Math.min(1, this.charge + (rate * (to - from)) / settings.batteryLife));
    this.leastCharge = Math.min(this.leastCharge, this.charge);
  }

  /** Returns whether there was sealant for a move of the open nozzle. */
  draw(litres: number, metres: number): boolean {
    const flows = this.litres > litres;
    this.litres = Math.max(0, this.litres - litres);
    const isNews = this.faults.some(
      ({ kind, from }) => kind === "leak" && this.now >= from && this.now < from + TIME_TO_TELL,
    );
    if (!flows && !isNews) this.dryM += metres;
    return flows;
  }

  /** The levels that it has, if a report is due by `stamp`. */
  report(stamp: number): { litres?: number; charge?: number } {
    const due = Math.floor(stamp * REPORTS_A_SECOND + 1e-6);
    if (due === this.reports) return {};
    this.reports = due;
    const { tankVolume, batteryLife } = this.settings;
    return { litres: tankVolume > 0 ? this.litres : undefined, charge: batteryLife > 0 ? this.charge : undefined };
  }
}
