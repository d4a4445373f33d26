import { lengthOfAll } from "../../geometry/polyline.js";
import type { Assessment, Figures, SealingFigures } from "../../model/assessment.js";
import { counted } from "../../model/inputValues.js";
import { isUnrefined } from "../../model/plan.js";
import { hasWheels } from "../../model/wheels.js";
import { keepsRoutesApart } from "../../verify/promises.js";
import { isTelling, refillsText, reopensText, sightingTexts, strokesText, wheelsText } from "../findings.js";
import { element, rounded } from "../svg/markup.js";
import { duration, figure, sensedPercent, shortOfAll } from "../wording.js";
import { card, table, words } from "./html.js";
import { subjectOf, type MissionReport } from "./missionReport.js";

/** The headline figures: those of the driven tracks where there are any. */
export function headlineFigures(report: MissionReport): string {
  const { plan, driven, settings } = report;
  const { assessment } = subjectOf(report);
  const { figures } = assessment;
  const [{ sealing }, cracks] = [figures, driven?.cracks];
  const sealant =
    sealing && tile(driven ? "Sealant laid" : "Sealant needed", figure(sealing.litres, 1), "L", strokesText(sealing));
  return element(
    "section",
    { id: "headline" },
    boundedTile("Path length", figures.lengthM, plan?.bounds.lengthM ?? 0, "m"),
    boundedTile("Mission time", figures.taskTimeS, plan?.bounds.timeS ?? 0, "s"),
    settings.job === "fill" ? "" : sensedTile(assessment),
    settings.job === "sense" ? "" : filledTile(figures) + (sealant ?? ""),
    sealing?.runOverM === undefined ? "" : tile("Run over", figure(sealing.runOverM, 2), "m", wheelsText(sealing)),
    sealing?.refills ? tile("Refills", String(sealing.refills), "", refillsText(sealing)) : "",
    sealing?.strokes && settings.cureTime
      ? tile("Deck reopens", sealing.toFetch ? "Not yet" : `+${duration(sealing.reopensAtS)}`, "", reopensText(sealing))
      : "",
    cracks ? tile("Cracks found", figure(lengthOfAll(cracks.found), 1), "m", sightingTexts(cracks).join(". ")) : "",
  );
}

function sensedTile({
  figures: { unsensedM2, groundM2, sensedShare = 1 - unsensedM2 / groundM2 },
  faults,
}: Assessment): string {
  const percent = sensedPercent(sensedShare);
  return faults.some(({ kind }) => kind === "unsensed_m2")
    ? tile("Ground sensed", shortOfAll(sensedShare), "%", `${figure(unsensedM2, 3)} m² missed`, sensedShare, "short")
    : tile("Ground sensed", percent, "%", `of the whole ${figure(groundM2)} m²`, sensedShare, "whole");
}

function filledTile({ reachableCrackPoints, sealing, ...figures }: Figures): string {
  const unfilledPoints = Math.max(figures.unfilledPoints, sealing?.unsealedPoints ?? 0);
  if (reachableCrackPoints === 0) return tile("Cracks filled", "–", "", "no crack within reach");
  const filled = 1 - unfilledPoints / reachableCrackPoints;
  return unfilledPoints > 0
    ? tile("Cracks filled", shortOfAll(filled), "%", `${counted(unfilledPoints, "point")} missed`, filled, "short")
    : tile("Cracks filled", "100", "%", `of ${counted(reachableCrackPoints, "point")} within reach`, 1, "whole");
}

function boundedTile(label: string, value: number, bound: number, unit: string): string {
  if (value <= 0 || !isTelling(bound, value))
    return tile(label, figure(value, 1), unit, "no close lower bound is known");
  if (value < bound)
    return tile(label, figure(value, 1), unit, `the whole job takes at least ${figure(bound)} ${unit}`);
  const note = `${figure(value / bound, 2)} × the lower bound of ${figure(bound)} ${unit}`;
  return tile(label, figure(value, 1), unit, note, bound / value);
}

function tile(label: string, value: string, unit: string, note: string, share?: number, tone = ""): string {
  const bar = share === undefined ? "" : element("i", { style: `width:${rounded(100 * share)}%` });
  return element(
    "div",
    { class: `tile card ${tone}` },
    words("h2", label),
    element("p", { class: "value" }, words("b", value), " ", unit),
    element("div", { class: bar ? "meter" : "meter empty" }, bar),
    words("p", note, { class: "note" }),
  );
}

/** Every figure of the plan and of the driving, beside the bound or limit that it is held to. */
export function figuresCard({ plan, driven, settings }: MissionReport): string {
  const columns = [plan ?? [], driven?.assessment ?? []].flat().map(({ figures }) => ({
    ...figures,
    ...figures.sealing,
  }));
  const row = (
    label: string,
    key: Exclude<keyof (Figures & SealingFigures), "sealing">,
    decimals: number,
    limit = "",
  ): string[] => [
    label,
    ...columns.map(({ [key]: value }) => (typeof value === "number" ? figure(value, decimals) : "–")),
    limit,
  ];
  const bound = (least = 0, value = Infinity): string => (isTelling(least, value) ? `≥ ${figure(least, 1)}` : "");
  const sealingRows = [
    row("Crack points not filled", "unfilledPoints", 0, "0"),
    row("Crack points under no bead", "unsealedPoints", 0, "0"),
    row("Strokes", "strokes", 0),
    row("Bead (m)", "sealedM", 1),
    row("Bead laid twice (m)", "sealedTwiceM", 2, "≤ 3%"),
    ...(hasWheels(settings) ? [row("Wet bead run over (m)", "runOverM", 2)] : []),
    row("Sealant (L)", "litres", 1),
    row("Refills", "refills", 0),
    row(
      "Most from one tank (L)",
      "mostLitresOnOneTank",
      2,
      settings.tankVolume ? `≤ ${figure(settings.tankVolume, 2)}` : "",
    ),
    row(
      settings.cureTime ? "Deck reopens (s)" : "Last stroke (s)",
      settings.cureTime ? "reopensAtS" : "lastStrokeS",
      1,
    ),
  ];
  const staysApart = keepsRoutesApart({ settings, ...driven?.assessment.terms });
  const rows = [
    row("Path length (m)", "lengthM", 1, bound(plan?.bounds.lengthM, plan?.figures.lengthM)),
    row("Driven filling (m)", "fillLengthM", 1),
    row("Last robot done (s)", "taskTimeS", 1, bound(plan?.bounds.timeS, plan?.figures.taskTimeS)),
    row("First robot done (s)", "shortestTaskS", 1),
    row("Closest two centres (m)", "closestRobotsM", 3, `≥ ${figure(2 * settings.bodyRadius, 3)}`),
    row("Closest to an edge (m)", "edgeClearanceM", 3, `≥ ${figure(settings.bodyRadius, 3)}`),
    ...(settings.job === "fill" ? [] : [row("Ground not sensed (m²)", "unsensedM2", 3, "0")]),
    ...(settings.job === "sense" ? [] : sealingRows),
    row("Explore legs that meet", "sensingConflicts", 0, staysApart ? "0" : "allowed"),
    row("Fill legs that are crossed later", "wetCrossings", 0, "allowed"),
    row("Fill runs", "fillRuns", 0),
  ];
  return card(
    "figures",
    "Figures",
    table(["", ...(plan ? ["Planned"] : []), ...(driven ? ["Driven"] : []), "Bound"], rows),
  );
}

export function settingsCard({ plan, settings }: MissionReport): string {
  const metres = (value: number): string => `${rounded(value, 3)} m`;
  const speeds = (own: readonly number[], shared: number): string =>
    `${[...new Set(own.length ? own : [shared])].map((speed) => rounded(speed)).join(", ")} m/s`;
  const rows = [
    ["Job", settings.job === "both" ? "sense and fill" : settings.job],
    ["Planner", plan && isUnrefined(plan) ? `${settings.planner}, not refined` : settings.planner],
    ["Effort", plan?.cutShort ? `${settings.effort}, cut short` : settings.effort],
    ["Seed", String(settings.seed)],
    ["Sensor radius", metres(settings.sensorRadius)],
    ["Nozzle radius", metres(settings.nozzleRadius)],
    ["Body radius", metres(settings.bodyRadius)],
    ["Tracking margin", metres(settings.trackingMargin)],
    ["Explore speed", speeds(settings.exploreSpeeds, settings.exploreSpeed)],
    ["Fill speed", speeds(settings.fillSpeeds, settings.fillSpeed)],
    ["Acceleration limit", settings.accelerationLimit ? `${rounded(settings.accelerationLimit)} m/s²` : "none"],
    ["Bead width", metres(settings.beadWidth)],
    ["Sealant section", `${rounded(1000 * settings.crackWidth, 1)} × ${rounded(1000 * settings.crackDepth, 1)} mm`],
    ["Seal speed", settings.sealSpeed ? speeds([], settings.sealSpeed) : "no limit"],
    ["Nozzle speed", settings.nozzleSpeed ? speeds([], settings.nozzleSpeed) : "no limit"],
    ["Nozzle switch time", `${rounded(settings.nozzleSwitchTime)} s`],
    ["Tank", settings.tankVolume ? `${rounded(settings.tankVolume)} L` : "no limit"],
    ["Cure time", settings.cureTime ? `${rounded(settings.cureTime)} s` : "not set"],
  ];
  return card("settings", "Settings", table(["", "Value"], rows));
}
