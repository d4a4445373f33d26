import type { Point } from "../geometry/point.js";
import type { Assessment, SealingFigures, Unreachable } from "../model/assessment.js";
import { counted } from "../model/inputValues.js";
import { figure } from "./wording.js";

/** Something that the reader must know of, and where it is. */
export interface Finding {
  readonly kind: "fault" | "unreachable";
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
