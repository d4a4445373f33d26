import type { MessageOf } from "../client/messages.js";

type BatteryState = Omit<MessageOf["sensor_msgs/BatteryState"], "header" | "present">;

/** A full battery may read a little over 1. A value above this is in per cent. */
const GREATEST_SHARE = 1.5;
/** By sensor_msgs/BatteryState's `power_supply_status`. */
const POWER: Readonly<Record<number, "charging" | "full">> = { 1: "charging", 4: "full" };

/** Reads one robot's battery messages. They ask for a share, but many drivers give per cent, or only the ampere-hours. */
export class BatteryGauge {
  private isInPerCent = false;

  /** `charge` is from 0 to 1, or NaN when the message does not tell. */
  read(battery: BatteryState): { charge: number; power: "charging" | "full" | undefined } {
    return { charge: Math.min(1, this.chargeOf(battery)), power: POWER[battery.power_supply_status] };
  }

  private chargeOf({ percentage, charge, capacity }: BatteryState): number {
    const byAmpereHours = capacity > 0 ? charge / capacity : NaN;
    // A field that a driver never sets is 0 too.
    if (percentage === 0) return byAmpereHours > 0 ? byAmpereHours : 0;
    if (!(percentage > 0 && percentage < Infinity)) return byAmpereHours;
    const fitsPerCent = byAmpereHours > 0 && byAmpereHours < percentage / 10;
    this.isInPerCent ||= percentage > GREATEST_SHARE || fitsPerCent;
    return this.isInPerCent ? percentage / 100 : percentage;
  }
}
