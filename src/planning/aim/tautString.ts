/** At time `t`, a value must lie from `low` to `high`. */
export interface Slot {
  readonly t: number;
  readonly low: number;
  readonly high: number;
}

export interface Bend {
  readonly t: number;
  readonly value: number;
}

const ROUNDING = 1e-9;

/**
 * The corners of the shortest line through slots that are in order of time. It has the fewest changes of slope and the
 * least steep one. The first slot and the last must be single values.
 */
export function tautString(slots: readonly Slot[]): Bend[] {
  const bends: Bend[] = [{ t: slots[0].t, value: slots[0].low }];
  for (let anchor = 0; anchor < slots.length - 1;) {
    const { t, value } = bends[bends.length - 1];
    let floor = { slope: -Infinity, slot: slots.length - 1 };
    let ceiling = { slope: Infinity, slot: slots.length - 1 };
    let next: { slot: number; side: "low" | "high" } = { slot: slots.length - 1, side: "low" };
    for (let slot = anchor + 1; slot < slots.length; slot++) {
      const span = slots[slot].t - t;
      if (span <= ROUNDING) continue;
      const [least, most] = [(slots[slot].low - value) / span, (slots[slot].high - value) / span];
      const slack = ROUNDING / span;
      if (least > ceiling.slope + slack || most < floor.slope - slack) {
        next = least > ceiling.slope ? { slot: ceiling.slot, side: "high" } : { slot: floor.slot, side: "low" };
        break;
      }
      if (least >= floor.slope - slack) floor = { slope: Math.max(least, floor.slope), slot };
      if (most <= ceiling.slope + slack) ceiling = { slope: Math.min(most, ceiling.slope), slot };
    }
    anchor = next.slot;
    bends.push({ t: slots[anchor].t, value: slots[anchor][next.side] });
  }
  return bends;
}
