import type { Figures } from "../../model/assessment.js";
import { counted } from "../../model/inputValues.js";
import { isUnrefined } from "../../model/plan.js";
import type { Sealant } from "../sealant.js";
import { element, rounded } from "../svg/markup.js";
import { figure } from "../wording.js";
import { card, table, words } from "./html.js";
import type { MissionReport } from "./missionReport.js";

/** The headline figures: those of the driven tracks where there are any. */
export function headlineFigures({ plan, driven, settings }: MissionReport, sealant: Sealant): string {
  const { figures, faults } = driven?.assessment ?? plan;
  const sensed = 1 - figures.unsensedM2 / figures.groundM2;
  const filled = 1 - figures.unfilledPoints / figures.reachableCrackPoints;
  const unsensed = faults.some(({ kind }) => kind === "unsensed_m2");
  const section = `${rounded(1000 * sealant.meanWidthM, 1)} × ${rounded(1000 * settings.crackDepth, 1)} mm`;
  return element(
    "section",
    { id: "headline" },
    boundedTile("Path length", figures.lengthM, plan.bounds.lengthM, "m"),
    boundedTile("Mission time", figures.taskTimeS, plan.bounds.timeS, "s", ", which ignores filling"),
    unsensed
      ? tile("Ground sensed", shortOfAll(sensed), "%", `${figure(figures.unsensedM2, 3)} m² missed`, sensed, "short")
      : tile("Ground sensed", "100", "%", `of all within reach on ${figure(figures.groundM2)} m²`, 1, "whole"),
    figures.unfilledPoints > 0
      ? tile(
          "Cracks filled",
          shortOfAll(filled),
          "%",
          `${counted(figures.unfilledPoints, "point")} missed`,
          filled,
          "short",
        )
      : filledTile(figures),
    tile(
      "Sealant needed",
      figure(sealant.litres, 1),
      "L",
      `${figure(sealant.crackLengthM, 1)} m of crack at ${section}`,
    ),
  );
}

/** Rounds down, so that a small miss never reads as 100%. */
const shortOfAll = (share: number): string => figure(Math.floor(1000 * share) / 10, 1);

const filledTile = ({ reachableCrackPoints }: Figures): string =>
  reachableCrackPoints > 0
    ? tile("Cracks filled", "100", "%", `of ${counted(reachableCrackPoints, "point")} within reach`, 1, "whole")
    : tile("Cracks filled", "–", "", "no crack within reach");

function boundedTile(label: string, value: number, bound: number, unit: string, caveat = ""): string {
  if (bound <= 0 || value <= 0) return tile(label, figure(value, 1), unit, "too little work to bound");
  if (value < bound)
    return tile(label, figure(value, 1), unit, `the whole job takes at least ${figure(bound)} ${unit}`);
  const note = `${figure(value / bound, 2)} × the lower bound of ${figure(bound)} ${unit}${caveat}`;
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
  const columns = driven ? [plan.figures, driven.assessment.figures] : [plan.figures];
  const row = (label: string, key: keyof Figures, decimals: number, limit = ""): string[] => [
    label,
    ...columns.map(({ [key]: value }) => (value === null ? "–" : figure(value, decimals))),
    limit,
  ];
  const rows = [
    row("Path length (m)", "lengthM", 1, `≥ ${figure(plan.bounds.lengthM, 1)}`),
    row("Driven filling (m)", "fillLengthM", 1),
    row("Last robot done (s)", "taskTimeS", 1, `≥ ${figure(plan.bounds.timeS, 1)}`),
    row("First robot done (s)", "shortestTaskS", 1),
    row("Closest two centres (m)", "closestRobotsM", 3, `≥ ${figure(2 * settings.bodyRadius, 3)}`),
    row("Closest to an edge (m)", "edgeClearanceM", 3, `≥ ${figure(settings.bodyRadius, 3)}`),
    row("Ground not sensed (m²)", "unsensedM2", 3, "0"),
    row("Crack points not filled", "unfilledPoints", 0, "0"),
    row("Explore legs that meet", "sensingConflicts", 0, "0"),
    row("Crossings of fresh sealant", "wetCrossings", 0),
    row("Fill runs", "fillRuns", 0),
  ];
  return card("figures", "Figures", table(["", "Planned", ...(driven ? ["Driven"] : []), "Bound"], rows));
}

export function settingsCard({ plan, settings }: MissionReport): string {
  const metres = (value: number): string => `${rounded(value, 3)} m`;
  const speeds = (own: readonly number[], shared: number): string =>
    `${[...new Set(own.length ? own : [shared])].map((speed) => rounded(speed)).join(", ")} m/s`;
  const rows = [
    ["Planner", isUnrefined(plan) ? `${settings.planner}, not refined` : settings.planner],
    ["Effort", plan.cutShort ? `${settings.effort}, cut short` : settings.effort],
    ["Seed", String(settings.seed)],
    ["Sensor radius", metres(settings.sensorRadius)],
    ["Nozzle radius", metres(settings.nozzleRadius)],
    ["Body radius", metres(settings.bodyRadius)],
    ["Tracking margin", metres(settings.trackingMargin)],
    ["Explore speed", speeds(settings.exploreSpeeds, settings.exploreSpeed)],
    ["Fill speed", speeds(settings.fillSpeeds, settings.fillSpeed)],
    ["Acceleration limit", settings.accelerationLimit ? `${rounded(settings.accelerationLimit)} m/s²` : "none"],
    ["Nozzle switch time", `${rounded(settings.nozzleSwitchTime)} s`],
  ];
  return card("settings", "Settings", table(["", "Value"], rows));
}
