import type { Point } from "../geometry/point.js";
import { polylineLength, lengthOfAll, type Polyline } from "../geometry/polyline.js";
import type { Assessment, SealingFigures, Unreachable } from "../model/assessment.js";
import { counted } from "../model/inputValues.js";
import { offsetText, type CrackFindings } from "../model/sightings.js";
import type { Settings } from "../settings/schema.js";
import { isLeft, totalsOf, type Quantity, type Reason } from "../work/quantities.js";
import { duration, figure } from "./wording.js";

/** Something that the reader must know of, and where it is. */
export interface Finding {
  readonly kind: "fault" | "unreachable" | "unseen";
  readonly message: string;
  readonly places: readonly Point[];
}

export function describeUnreachable({ kind, amount, reason }: Unreachable): string {
  const what =
    kind === "ground" ? `${figure(amount, amount < 0.1 ? 3 : 2)} m² of ground` : counted(amount, "crack point");
  return `${what}: ${reason}`;
}

/** Faults first. */
export const findingsOf = ({ faults, unreachable }: Assessment): Finding[] => [
  ...faults.map(({ message, places }): Finding => ({ kind: "fault", message, places })),
  ...unreachable.map((place): Finding => ({
    kind: "unreachable",
    message: describeUnreachable(place),
    places: [place],
  })),
];

export function verdictOf({ faults, unreachable }: Assessment): string {
  const promises = faults.length ? `${counted(faults.length, "promise")} broken` : "Every promise kept";
  return unreachable.length ? `${promises} · ${counted(unreachable.length, "place")} out of reach` : promises;
}

/** A bound under half of its figure says more of what can be proved than of the plan, and is not shown. */
export const isTelling = (bound: number, value: number): boolean => bound > 0 && value <= 2 * bound;

export const strokesText = ({ sealedM, strokes }: SealingFigures): string =>
  `${figure(sealedM, 1)} m of bead in ${counted(strokes, "stroke")}`;

export const refillsText = ({ refills, mostLitresOnOneTank }: SealingFigures): string =>
  `${counted(refills, "refill")}, with at most ${figure(mostLitresOnOneTank, 1)} L laid from one tank`;

/** Empty where nothing is claimed of wet bead. */
export function wheelsText({ runOverM, sealedM, lastStrokeS, curedAtS = 0 }: SealingFigures): string {
  if (runOverM === undefined) {
    return curedAtS > lastStrokeS ? "not checked: only centres keep off wet bead, as wheels is not set" : "";
  }
  return `${figure(runOverM, 2)} m of wet bead is run over, ${figure((100 * runOverM) / sealedM || 0, 1)}% of it`;
}

export function reopensText({ lastStrokeS, curedAtS = 0, reopensAtS, toFetch = [] }: SealingFigures): string {
  const cured = curedAtS > lastStrokeS ? "when all has cured and no robot drives" : "once the last stroke has cured";
  if (toFetch.length === 0) return `after ${duration(reopensAtS)}, ${cured}`;
  return `not until ${toFetch.join(" and ")} ${toFetch.length > 1 ? "are" : "is"} fetched, and no sooner than after ${duration(reopensAtS)}`;
}

export const sealantText = (litres: number, { sealantDensity }: Pick<Settings, "sealantDensity">): string =>
  `${figure(litres, 1)} L${sealantDensity > 0 ? ` (${figure(litres * sealantDensity, 1)} kg)` : ""}`;

export const REASON_WORDS: Record<Reason, string> = {
  too_narrow: "too narrow",
  too_wide: "too wide",
  too_short: "too short",
  no_seal: "on a joint or a marking",
  done: "sealed on an earlier night",
  keep_out: "behind a keep-out",
  out_of_reach: "out of reach",
  wreck: "barred by a robot that is out",
  deferred: "deferred, to reopen in time",
  not_sealed: "in reach, and not sealed",
};

/** How many metres of crack are sealed; then a line for each reason why others are not. */
export function quantityTexts(quantities: readonly Quantity[]): string[] {
  const totals = totalsOf(quantities);
  const metres = (some: readonly Quantity[]) =>
    `${figure(
      some.reduce((sum, one) => sum + one.metres, 0),
      1,
    )} m`;
  const reasons = Object.entries(REASON_WORDS).flatMap(([reason, words]) => {
    const total = totals.get(reason as Reason) ?? 0;
    return total > 0 ? `${figure(total, total < 1 ? 2 : 1)} m ${words}` : [];
  });
  return [
    `${figure(totals.get(undefined) ?? 0, 1)} m of ${metres(quantities)} of crack; ${metres(quantities.filter(isLeft))} left`,
    ...reasons,
  ];
}

export function sightingTexts({ offset, turn, surveyed, found, moved, notSeen }: CrackFindings): string[] {
  const metres = (lines: readonly Polyline[]) => `${figure(lengthOfAll(lines), 1)} m`;
  const lengths = `${metres(surveyed)} surveyed, ${metres(found)} found, ${metres(moved)} moved, ${metres(notSeen)} not seen`;
  return [lengths, ...(offset.x || offset.y ? [offsetText(offset, turn)] : [])];
}

/** The surveyed cracks that detectors came near and did not see. */
export const unseenOf = (cracks?: CrackFindings): Finding[] =>
  (cracks?.notSeen ?? []).map((line) => ({
    kind: "unseen",
    message: `${figure(polylineLength(line), 2)} m of surveyed crack`,
    places: [line[line.length >> 1]],
  }));
