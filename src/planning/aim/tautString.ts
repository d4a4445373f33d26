/** At time `t`, a value must lie from `low` to `high`. */
export interface Gate {
  readonly t: number;
  readonly low: number;
  readonly high: number;
}

export interface Knot {
  readonly t: number;
  readonly value: number;
}

const ROUNDING = 1e-9;

/**
 * The corners of the shortest line through gates that are in order of time. It has the fewest changes of slope and the
 * least steep one. The first gate and the last must be single values.
 */
export function tautString(gates: readonly Gate[]): Knot[] {
  const knots: Knot[] = [{ t: gates[0].t, value: gates[0].low }];
  for (let anchor = 0; anchor < gates.length - 1;) {
    const { t, value } = knots[knots.length - 1];
    let floor = { slope: -Infinity, gate: gates.length - 1 };
    let ceiling = { slope: Infinity, gate: gates.length - 1 };
    let bend: { gate: number; side: "low" | "high" } = { gate: gates.length - 1, side: "low" };
    for (let gate = anchor + 1; gate < gates.length; gate++) {
      const span = gates[gate].t - t;
      if (span <= ROUNDING) continue;
      const [least, most] = [(gates[gate].low - value) / span, (gates[gate].high - value) / span];
      const slack = ROUNDING / span;
      if (least > ceiling.slope + slack || most < floor.slope - slack) {
        bend = least > ceiling.slope ? { gate: ceiling.gate, side: "high" } : { gate: floor.gate, side: "low" };
        break;
      }
      if (least >= floor.slope - slack) floor = { slope: Math.max(least, floor.slope), gate };
      if (most <= ceiling.slope + slack) ceiling = { slope: Math.min(most, ceiling.slope), gate };
    }
    anchor = bend.gate;
    knots.push({ t: gates[anchor].t, value: gates[anchor][bend.side] });
  }
  return knots;
}
