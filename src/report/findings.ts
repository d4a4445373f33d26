import type { Point } from "../geometry/point.js";
import { polylineLength, lengthOfAll, type Polyline } from "../geometry/polyline.js";
import type { Assessment, SealingFigures, Unreachable } from "../model/assessment.js";
import { counted } from "../model/inputValues.js";
import { offsetText, type CrackFindings } from "../model/sightings.js";
import { figure } from "./wording.js";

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
export function wheelsText({ runOverM, sealedM, lastStrokeS, reopensAtS }: SealingFigures): string {
  if (runOverM === undefined) {
    return reopensAtS > lastStrokeS ? "not checked: only centres keep off wet bead, as wheels is not set" : "";
  }
  return `${figure(runOverM, 2)} m of wet bead is run over, ${figure((100 * runOverM) / sealedM || 0, 1)}% of it`;
}

export const reopensText = ({ lastStrokeS, reopensAtS }: SealingFigures): string =>
  reopensAtS > lastStrokeS
    ? `at ${figure(reopensAtS)} s, when the last stroke has cured`
    : `once the last stroke, laid at ${figure(lastStrokeS)} s, has cured`;

export function sightingTexts({ offset, surveyed, found, moved, notSeen }: CrackFindings): string[] {
  const metres = (lines: readonly Polyline[]) => `${figure(lengthOfAll(lines), 1)} m`;
  const lengths = `${metres(surveyed)} surveyed, ${metres(found)} found, ${metres(moved)} moved, ${metres(notSeen)} not seen`;
  return [lengths, ...(offset.x || offset.y ? [offsetText(offset)] : [])];
}

/** The surveyed cracks that detectors came near and did not see. */
export const unseenOf = (cracks?: CrackFindings): Finding[] =>
  (cracks?.notSeen ?? []).map((line) => ({
    kind: "unseen",
    message: `${figure(polylineLength(line), 2)} m of surveyed crack`,
    places: [line[line.length >> 1]],
  }));
