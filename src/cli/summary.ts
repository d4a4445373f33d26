import { regionArea } from "../geometry/region.js";
import type { Assessment } from "../model/assessment.js";
import { placeName } from "../model/georeference.js";
import { counted } from "../model/inputValues.js";
import { isUnrefined, type Plan } from "../model/plan.js";
import type { CrackFindings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import {
  describeUnreachable,
  isTelling,
  quantityTexts,
  refillsText,
  sealantText,
  reopensText,
  sightingTexts,
  strokesText,
  wheelsText,
} from "../report/findings.js";
import { duration, figure, sensedPercent } from "../report/wording.js";
import type { Settings } from "../settings/schema.js";
import type { Quantity } from "../work/quantities.js";

/** The files list the rest. */
const MAX_UNREACHABLE_SHOWN = 5;
/** From so many seconds on, a time is told in minutes too. */
const LONG_TIME = 120;

export const row = (label: string, text: string): string => `${label.padEnd(8)} ${text}`;

export const siteText = ({ ground, crackPoints }: Site): string =>
  `${figure(regionArea(ground), 1)} m² of ground, ${counted(crackPoints.length / 2, "crack point")}`;

export const siteRow = (site: Site): string => row("Site", siteText(site));

/** The main figures, each beside its lower bound where that tells something. */
export function figureRows({ figures, bounds }: Assessment & Partial<Plan>, settings: Settings): string[] {
  const against = (value: number, unit: string, bound = 0): string =>
    isTelling(bound, value)
      ? `; lower bound ${figure(bound, 1)} ${unit}, ${figure(100 * (value / bound - 1))}% above it`
      : "";
  const { robots, lengthM, fillLengthM, taskTimeS, shortestTaskS, closestRobotsM, sealing } = figures;
  const spread =
    closestRobotsM === null
      ? ""
      : `; the first is done at ${figure(shortestTaskS, 1)} s; centres stay ${figure(closestRobotsM, 2)} m apart`;
  return [
    row("Robots", `${robots}${spread}`),
    row(
      "Length",
      `${figure(lengthM, 1)} m (${figure(fillLengthM, 1)} m filling)${against(lengthM, "m", bounds?.lengthM)}`,
    ),
    row(
      "Time",
      `${figure(taskTimeS, 1)} s${taskTimeS >= LONG_TIME ? ` (${duration(taskTimeS)})` : ""}${against(taskTimeS, "s", bounds?.timeS)}`,
    ),
    ...(figures.sensedShare === undefined
      ? []
      : [row("Sensed", `${sensedPercent(figures.sensedShare)}% of the whole deck`)]),
    ...(sealing?.strokes
      ? [row("Sealant", `${sealantText(sealing.litres, settings)}, for ${strokesText(sealing)}`)]
      : []),
    ...(sealing?.strokes && wheelsText(sealing) ? [row("Wheels", wheelsText(sealing))] : []),
    ...(sealing?.refills ? [row("Refills", refillsText(sealing))] : []),
    ...(sealing?.strokes ? [row("Reopens", reopensText(sealing))] : []),
  ];
}

/** The metres that are sealed, and under them those that are not, by reason. */
export const quantityRows = (quantities: readonly Quantity[], { job }: Settings): string[] =>
  job === "sense" || quantities.length === 0
    ? []
    : quantityTexts(quantities).map((text, index) => row(index ? "" : "Sealed", text));

export const crackRows = (cracks: CrackFindings): string[] =>
  sightingTexts(cracks).map((text, index) => row(index ? "" : "Cracks", text));

/** What is out of reach, then each broken promise with its place, or word that there is none. */
export function findingRows(
  { faults, unreachable }: Assessment,
  { georeference }: Site,
  allWell = "every promise is kept",
): string[] {
  const shown = unreachable.slice(0, MAX_UNREACHABLE_SHOWN);
  const more = unreachable.length - shown.length;
  return [
    ...shown.map((place) => row("Skipped", `${describeUnreachable(place)}; at ${placeName(place, georeference)}`)),
    ...(more ? [row("Skipped", `${counted(more, "more place")} out of reach`)] : []),
    ...(faults.length
      ? faults.map(({ kind, message }) => row("FAULT", `${kind}: ${message}`))
      : [row("Checked", allWell)]),
  ];
}

/** Why the plan may be dearer than usual. */
export function cutShortRows(plan: Plan): string[] {
  if (plan.cutShort) return [row("Search", "cut short; this is the best plan found by then")];
  return isUnrefined(plan) ? [row("Search", "refinement found no better plan, so these are HCMR's own routes")] : [];
}

export const fileRows = (paths: readonly string[]): string[] =>
  paths.map((path, index) => row(index ? "" : "Wrote", path));
