import { dirname, relative } from "node:path";
import { lengthOfAll, polylineLength } from "../geometry/polyline.js";
import type { Assessment, Terms } from "../model/assessment.js";
import { InputError } from "../model/inputError.js";
import { readInputText, reasonOf } from "../model/inputFile.js";
import { isRecord, quoted } from "../model/inputValues.js";
import type { Plan } from "../model/plan.js";
import type { Mode, Stroke, TimedPoint, Track, Waypoint } from "../model/route.js";
import type { CrackFindings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import { settingCatalogue, snakeCase, withPaths, type SettingInfo } from "../settings/catalogue.js";
import { withClosureFrom } from "../settings/closure.js";
import type { SettingSource } from "../settings/resolveSettings.js";
import type { Settings } from "../settings/schema.js";
import { LIMITS } from "../survey/limits.js";
import { termsOf } from "./termsFormat.js";

const FORMAT = 1;
const MODES: readonly Mode[] = ["explore", "fill", "transit"];
const MAX_PLAN_BYTES = 200e6;

/** Tracks with what was measured on them: a plan, or what was driven. */
export type Outcome = Assessment & Pick<Plan, "robots"> & Partial<Plan>;

type Refuse = (fault: string) => never;

/** Of plain data, at every depth. */
function snakeCaseKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(snakeCaseKeys);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [snakeCase(key), snakeCaseKeys(inner)]));
}

/** How far a plan is from its lower bounds, as ratios. Null where a bound is zero. */
export function boundRatios({ figures, bounds }: Pick<Plan, "figures" | "bounds">) {
  const ratio = (value: number, bound: number): number | null => (bound > 0 ? value / bound : null);
  return { length: ratio(figures.lengthM, bounds.lengthM), time: ratio(figures.taskTimeS, bounds.timeS) };
}

/** All that is known of an outcome but its tracks, under the keys of the plan file. */
export function findingsDocument(outcome: Assessment & Partial<Plan>): Record<string, unknown> {
  const { figures, bounds, faults, unreachable, search, cutShort, terms } = outcome;
  const overBounds = bounds && boundRatios({ figures, bounds });
  const findings = { figures, bounds, overBounds, faults, unreachable, search, cutShort, terms };
  return snakeCaseKeys(findings) as Record<string, unknown>;
}

/** How the cracks that were seen compare with the survey. Each that was not seen is listed by its middle. */
export const cracksDocument = ({ offset, turn, surveyed, found, moved, notSeen }: CrackFindings) => ({
  offset,
  turn,
  surveyed_m: lengthOfAll(surveyed),
  found_m: lengthOfAll(found),
  moved_m: lengthOfAll(moved),
  not_seen: notSeen.map((line) => ({ ...line[line.length >> 1], length_m: polylineLength(line) })),
});

export interface PlanContext {
  readonly site: Site;
  readonly settings: Settings;
  /** Where the file will lie: recorded paths start there. */
  readonly folder: string;
  /** Further keys. */
  readonly record?: object;
}

/** The text of plan.json or driven.json. Coordinates are not rounded, as routes may pass very near each other. */
export function planText(outcome: Outcome, { site, settings, folder, record = {} }: PlanContext): string {
  return tracksText(outcome.robots, settings.frameId, {
    georeference: snakeCaseKeys(site.georeference),
    ...findingsDocument(outcome),
    ...(snakeCaseKeys(record) as object),
    settings: recordedSettings(withClosureFrom(settings), folder),
  });
}

/** Tracks in the plan format, after any further keys. One waypoint or stroke a line is easy to read and to compare. */
export function tracksText(tracks: readonly Track[], frameId: string, keys: object = {}): string {
  const head = { format: FORMAT, frame_id: frameId, ...keys };
  const listText = (items: readonly object[]) =>
    `[${items.map((item) => `\n      ${JSON.stringify(item)}`).join(",")}\n    ]`;
  const robots = tracks.map(({ name, waypoints, strokes, refills = [] }) => {
    const way = listText(waypoints.map(({ x, y, t, mode, heading }) => ({ x, y, t, mode, heading })));
    const sealing = strokes
      ? `, "strokes": ${listText(strokes.map((stroke) => stroke.map(({ x, y, t }) => ({ x, y, t }))))}`
      : "";
    const stops = refills.length > 0 ? `, "refills": ${listText(refills.map(({ t }) => ({ t })))}` : "";
    return `\n    { "name": ${JSON.stringify(name)}, "waypoints": ${way}${sealing}${stops} }`;
  });
  return `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "robots": [${robots.join(",")}\n  ]\n}\n`;
}

/** Those that shape the result. The number of threads does not, and must not make two files differ. */
function recordedSettings(settings: Settings, folder: string): Record<string, unknown> {
  const recorded = settingCatalogue.filter(({ group, key }) => group !== "Nodes" && key !== "threads");
  return Object.fromEntries(
    recorded.map((setting) => [
      setting.name,
      withPaths(setting, settings[setting.key], (path) => relative(folder, path)),
    ]),
  );
}

export interface PlanFile {
  readonly tracks: readonly Track[];
  /** The recorded settings that are needed to check it: the job, the fleet, its nozzles, and how the survey was read. */
  readonly settings: SettingSource;
  /** Empty for a plan that defers nothing. */
  readonly terms: Terms;
}

export async function readPlanFile(path: string): Promise<PlanFile> {
  return parsePlan(await readInputText(path, MAX_PLAN_BYTES), path);
}

export function parsePlan(text: string, path: string): PlanFile {
  const refuse: Refuse = (fault) => {
    throw new InputError(`${path} is not a plan file: ${fault}.`);
  };
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    refuse(reasonOf(error));
  }
  if (!isRecord(document) || !Array.isArray(document.robots)) refuse('it has no list of "robots"');
  if ((document.format ?? FORMAT) !== FORMAT)
    refuse(`its format is ${quoted(document.format)}, and only ${FORMAT} is known`);
  const tracks = document.robots.map((robot: unknown, index) => trackOf(robot, index, refuse));
  if (new Set(tracks.map(({ name }) => name)).size < tracks.length) refuse("two robots have the same name");
  const recorded = isRecord(document.settings) ? document.settings : {};
  const isNeeded = ({ group, name }: SettingInfo): boolean =>
    (["Fleet", "Sealing", "Contract", "Survey"].includes(group) || (name === "truth" && "terms" in document)) &&
    name in recorded;
  const values = Object.fromEntries(settingCatalogue.filter(isNeeded).map(({ name }) => [name, recorded[name]]));
  return { tracks, settings: { origin: path, folder: dirname(path), values }, terms: termsOf(document, refuse) };
}

function trackOf(robot: unknown, index: number, refuse: Refuse): Track {
  if (!isRecord(robot) || !Array.isArray(robot.waypoints)) refuse(`robot ${index + 1} has no list of "waypoints"`);
  const name = typeof robot.name === "string" ? robot.name : `robot_${index + 1}`;
  const last = robot.waypoints.length - 1;
  const waypoints = robot.waypoints.map((waypoint: unknown, at): Waypoint => {
    const place = `waypoint ${at + 1} of ${quoted(name)}`;
    const fields = isRecord(waypoint) ? waypoint : {};
    const { x, y, t } = timedPointOf(waypoint, place, refuse);
    // No leg leaves the last waypoint, so it needs no mode.
    const mode = MODES.find((known) => known === fields.mode) ?? (at === last && !fields.mode ? "explore" : undefined);
    if (!mode) refuse(`the mode of ${place} is not one of ${MODES.join(", ")}`);
    return {
      x,
      y,
      t,
      mode,
      ...(fields.heading !== undefined && { heading: numberAt(fields, "heading", place, refuse) }),
    };
  });
  return {
    name,
    waypoints,
    ...(robot.strokes !== undefined && { strokes: strokesOf(robot.strokes, name, refuse) }),
    ...(robot.refills !== undefined && { refills: refillsOf(robot.refills, name, refuse) }),
  };
}

function refillsOf(refills: unknown, name: string, refuse: Refuse): { t: number }[] {
  if (!Array.isArray(refills)) refuse(`the "refills" of ${quoted(name)} are not a list`);
  const times = refills.map((refill: unknown, at) => {
    const point = { ...(isRecord(refill) && refill), x: 0, y: 0 };
    return timedPointOf(point, `refill ${at + 1} of ${quoted(name)}`, refuse).t;
  });
  return times.sort((a, b) => a - b).map((t) => ({ t }));
}

function strokesOf(strokes: unknown, name: string, refuse: Refuse): Stroke[] {
  if (!Array.isArray(strokes)) refuse(`the "strokes" of ${quoted(name)} are not a list`);
  let latest = -Infinity;
  return strokes.map((stroke: unknown, index) => {
    const own = `stroke ${index + 1} of ${quoted(name)}`;
    if (!Array.isArray(stroke) || stroke.length === 0) refuse(`${own} is not a list of points`);
    return stroke.map((given: unknown, at) => {
      const point = timedPointOf(given, `point ${at + 1} of ${own}`, refuse);
      if (point.t < latest) refuse(`point ${at + 1} of ${own} is earlier than the one before it`);
      latest = point.t;
      return point;
    });
  });
}

function timedPointOf(point: unknown, place: string, refuse: Refuse): TimedPoint {
  const [x, y, t] = ["x", "y", "t"].map((key) => numberAt(point, key, place, refuse));
  return { x, y, t };
}

function numberAt(point: unknown, key: string, place: string, refuse: Refuse): number {
  const value = isRecord(point) ? point[key] : undefined;
  return typeof value === "number" && Math.abs(value) <= 10 * LIMITS.coordinate
    ? value
    : refuse(`"${key}" of ${place} is ${quoted(value ?? "missing")}, not a number in range`);
}
