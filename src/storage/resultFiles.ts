import type { MissionEvent } from "../mission/status.js";
import type { Plan } from "../model/plan.js";
import type { Site } from "../model/site.js";
import { builtSvg } from "../report/builtSvg.js";
import { missionPage } from "../report/missionPage.js";
import { quantitiesIn, type DrivenMission } from "../report/page/missionReport.js";
import { planSvg } from "../report/planSvg.js";
import type { Settings } from "../settings/schema.js";
import { asBuilt } from "./asBuilt.js";
import { eventsCsv, isoTime } from "./eventsFile.js";
import { routesCsv, routesGeoJson } from "./exports.js";
import { cracksDocument, planText } from "./planFile.js";
import { leftGeoJson, quantitiesCsv } from "./quantityFiles.js";
import { cracksGeoJson, sensedGeoJson } from "./sensedFiles.js";

export interface Driven extends Omit<DrivenMission, "events"> {
  /** Holds, faults and replans. A program of the user's need give only `t` and `text`. */
  readonly events?: readonly (Partial<MissionEvent> & Pick<MissionEvent, "t" | "text">)[];
  /** Further keys for driven.json. */
  readonly record?: object;
}

export interface Results {
  readonly site: Site;
  readonly settings: Settings;
  /** A journal holds none. */
  readonly plan?: Plan;
  readonly driven?: Driven;
  /** Heads the report. */
  readonly title?: string;
}

/**
 * "plan": it stays for as long as its mission goes on. "record": it tells of work done, is written only once robots
 * have driven, and is set aside for another run's results. "view": it is made anew each time.
 */
export const ROLES = ["plan", "record", "view"] as const;
export type Role = (typeof ROLES)[number];

export interface ResultFile {
  readonly name: string;
  readonly role: Role;
  /** It is written only when `export` has this format. */
  readonly format?: Settings["export"][number];
  /** How it begins. By this it is known in a folder that has no ledger, such as an earlier release's. */
  readonly begins: RegExp;
  text(results: Results, folder: string): string | undefined;
}

export const TRACKS = /^\{\n {2}"format": 1,\n {2}"frame_id": .*\n {2}"(georeference|figures|robots)"/;
export const PICTURE = /^<svg xmlns="[^"]+" width="[\d.]+" height="[\d.]+" viewBox="0 0 [\d. ]+" font-family=/;
const FEATURES = /^\{ "type": "FeatureCollection",.* "features": \[\n(\n|\{"type":"Feature","properties":\{"robot":)/;
const LEFT = /^\{ "type": "FeatureCollection",.* "features": \[\n(\n|\{"type":"Feature","properties":\{"crack":)/;
const SURVEY = /^\{ "type": "FeatureCollection",.* "features": \[\n\{"type":"Feature","properties":\{"role":"deck"\},/;
const WAYPOINTS = /^robot,t,(x,y|longitude,latitude),mode\r\n/;

/** Every file of a run's results. To add one, add it here. */
export const RESULT_FILES: readonly ResultFile[] = [
  {
    name: "plan.json",
    role: "plan",
    begins: TRACKS,
    text: ({ plan, site, settings }, folder) => plan && planText(plan, { site, settings, folder }),
  },
  {
    name: "plan.svg",
    role: "plan",
    begins: PICTURE,
    text: ({ plan, site, settings }) => plan && planSvg(site, plan, settings),
  },
  { name: "report.html", role: "view", begins: /^<!doctype html>\n.* · crackfleet<\/title>/, text: missionPage },
  {
    name: "quantities.csv",
    role: "view",
    begins: /^crack,zone,width_mm,length_m,sealed_m,litres,left_m,reason/,
    text: (results) => quantitiesCsv(quantitiesIn(results), results.settings),
  },
  {
    name: "left.geojson",
    role: "view",
    begins: LEFT,
    text: (results) => leftGeoJson(quantitiesIn(results), results.site),
  },
  { name: "driven.json", role: "record", begins: TRACKS, text: drivenText },
  { name: "as-built.geojson", role: "record", begins: FEATURES, text: (results) => asBuiltOf(results)?.geojson },
  {
    name: "as-built.csv",
    role: "record",
    begins: /^robot,start_s,end_s,metres,litres,WKT/,
    text: (results) => asBuiltOf(results)?.csv,
  },
  { name: "as-built.svg", role: "record", begins: PICTURE, text: (results) => results.driven && builtSvg(results) },
  {
    name: "cracks.geojson",
    role: "record",
    begins: SURVEY,
    text: ({ driven, site }) => driven && cracksGeoJson(site, driven.cracks?.known, driven.startedAt),
  },
  {
    name: "sensed.geojson",
    role: "record",
    begins: FEATURES,
    text: ({ driven, site, settings }) => driven && sensedGeoJson(site, driven.tracks, settings),
  },
  { name: "events.csv", role: "record", begins: /^time,elapsed_s,robot,x,y,kind,text/, text: eventsText },
  ...routeExports("geojson", FEATURES, routesGeoJson),
  ...routeExports("csv", WAYPOINTS, routesCsv),
];

/** The files that a run writes. */
export const filesOfRun = (settings: Settings, isDriven: boolean): ResultFile[] =>
  RESULT_FILES.filter(
    ({ role, format }) => (isDriven || role !== "record") && (!format || settings.export.includes(format)),
  );

function routeExports(format: ResultFile["format"], begins: RegExp, write: typeof routesCsv): ResultFile[] {
  return [
    {
      name: `plan.${format}`,
      role: "plan",
      format,
      begins,
      text: ({ plan, site }) => plan && write(plan.robots, site),
    },
    {
      name: `driven.${format}`,
      role: "record",
      format,
      begins,
      text: ({ driven, site }) => driven && write(driven.tracks, site),
    },
  ];
}

function drivenText({ driven, site, settings }: Results, folder: string): string | undefined {
  if (!driven) return undefined;
  const { tracks, assessment, events, cracks } = driven;
  const startedAt = driven.startedAt === undefined ? undefined : isoTime(driven.startedAt);
  const record = { startedAt, ...driven.record, cracks: cracks && cracksDocument(cracks), events };
  return planText({ ...assessment, robots: tracks }, { site, settings, folder, record });
}

function eventsText({ driven }: Results): string | undefined {
  if (!driven) return undefined;
  const { events = [], startedAt = 0 } = driven;
  return eventsCsv(events.map((event) => ({ time: startedAt + event.t, level: "info", kind: "note", ...event })));
}

function asBuiltOf({ driven, site, settings }: Results) {
  return driven && asBuilt(driven.tracks, driven.site ?? site, settings, driven.startedAt);
}
