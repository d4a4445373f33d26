import { distance } from "../../geometry/point.js";
import { polylineLength } from "../../geometry/polyline.js";
import type { Mode, Track } from "../../model/route.js";
import type { PageData } from "../browser/pageData.js";
import { element, rounded } from "../svg/markup.js";
import { robotColour } from "../svg/palette.js";
import { niceStep } from "../svg/viewport.js";
import { clockTime, figure } from "../wording.js";
import { voidElement, words } from "./html.js";
import type { MissionEvent } from "./missionReport.js";

type Activity = Mode | "wait";

const ACTIVITIES: readonly Activity[] = ["explore", "fill", "transit", "wait"];
/** In m/s: measured tracks are never quite still. */
const STANDING_SPEED = 0.02;
const PLAY_SPEEDS = [1, 4, 16, 64];

/** The player's controls, and under them a bar for each robot that shows what it does when. */
export function timeline(
  tracks: readonly Track[],
  { duration, drivingTime, played }: PageData,
  events: readonly MissionEvent[],
): string {
  const speed = PLAY_SPEEDS.find((factor) => drivingTime / factor < 45) ?? PLAY_SPEEDS.at(-1);
  const speeds = PLAY_SPEEDS.map((factor) =>
    words("option", `${factor}×`, { value: factor, selected: factor === speed ? "" : undefined }),
  );
  const scrubber = {
    id: "scrubber",
    type: "range",
    min: 0,
    max: duration,
    step: "any",
    value: duration,
    "aria-label": "Mission time",
  };
  return element(
    "div",
    { id: "player" },
    element(
      "div",
      { class: "lane" },
      element(
        "div",
        { class: "controls" },
        element("button", { id: "play", "aria-label": "Play" }),
        element("select", { id: "speed", "aria-label": "Speed" }, ...speeds),
        words("output", clockTime(duration), { id: "clock" }),
      ),
      voidElement("input", scrubber),
      element("output", { id: "filled", class: "totals" }),
    ),
    element(
      "div",
      { id: "lanes" },
      ...tracks.map((track, index) => robotLane(track, index, drivingTime, played[index].outSince)),
    ),
    element("div", { class: "lane" }, element("span"), axis(drivingTime, events)),
    element("div", { class: "key" }, ...ACTIVITIES.map((activity) => words("span", activity, { class: activity }))),
  );
}

function robotLane(track: Track, index: number, duration: number, outSince?: number): string {
  const paths = activityPaths(track);
  const bars = ACTIVITIES.map(
    (activity) => paths[activity] && element("path", { class: activity, d: paths[activity] }),
  );
  const end = track.waypoints.at(-1);
  const ending = outSince === undefined ? clockTime(end?.t ?? 0) : `out at ${clockTime(outSince)}`;
  const totals = end ? `${figure(polylineLength(track.waypoints), 1)} m · ${ending}` : "not needed";
  return element(
    "div",
    { class: "lane robot", style: `--robot:${robotColour(index)}` },
    element("div", { class: "name", title: track.name }, words("i", String(index + 1)), words("span", track.name)),
    element(
      "div",
      { class: "bar" },
      element("svg", { viewBox: `0 0 ${duration || 1} 1`, preserveAspectRatio: "none" }, ...bars),
    ),
    words("span", totals, { class: "totals" }),
  );
}

/** Path data in seconds, with one rectangle for each unbroken spell of an activity. */
function activityPaths({ waypoints }: Track): Record<Activity, string> {
  const activities = waypoints.slice(1).map((to, leg): Activity => {
    const from = waypoints[leg];
    return from.mode !== "fill" && distance(from, to) < STANDING_SPEED * (to.t - from.t) ? "wait" : from.mode;
  });
  const paths = { explore: "", fill: "", transit: "", wait: "" };
  let first = 0;
  activities.forEach((activity, leg) => {
    if (activity === activities[leg + 1]) return;
    const [start, end] = [rounded(waypoints[first].t), rounded(waypoints[leg + 1].t)];
    paths[activity] += `M${start} 0H${end}V1H${start}Z`;
    first = leg + 1;
  });
  return paths;
}

function axis(duration: number, events: readonly MissionEvent[]): string {
  const at = (t: number): string => `left:${rounded(100 * Math.min(1, t / (duration || 1)))}%`;
  const step = [1, 2, 5, 10, 15, 30, 60].find((seconds) => duration / seconds < 8) ?? 60 * niceStep(duration / 240);
  const ticks = Array.from({ length: 1 + Math.floor(duration / step) }, (_, tick) =>
    words("span", clockTime(tick * step), { style: at(tick * step) }),
  );
  const marks = events.flatMap(({ t, level = "info", text }, index) =>
    level === "info"
      ? []
      : element("button", { class: level, style: at(t), "data-time": t, "data-event": index, title: text }),
  );
  return element("div", { class: "axis" }, ...ticks, marks.join(""));
}
