import { placeName, type Georeference } from "../../model/georeference.js";
import type { Finding } from "../findings.js";
import { element } from "../svg/markup.js";
import { clockTime, figure } from "../wording.js";
import { card, words } from "./html.js";
import type { MissionEvent } from "./missionReport.js";

const MOST_ROWS = 200;
const LABELS = { fault: "Fault", unreachable: "Out of reach", unseen: "Not seen" };

/** A finding with a place is a button that takes the map there. */
export function findingsCard(findings: readonly Finding[], georeference?: Georeference): string {
  const rows = findings.slice(0, MOST_ROWS).map(({ kind, message, places }, index) => {
    const place = places.at(0);
    const parts = [
      words("b", LABELS[kind], { class: kind === "fault" ? kind : "unreachable" }),
      words("span", message),
    ];
    if (!place) return element("div", { class: "entry" }, ...parts);
    const where = words("small", placeName(place, georeference).slice(1, -1));
    return element("button", { class: "entry", "data-finding": index, title: "Show on the map" }, ...parts, where);
  });
  const allClear = words("p", "Nothing was missed, and nothing is out of reach.", { class: "clear" });
  return card("findings", "Missed or out of reach", findings.length ? list(rows, findings.length) : allClear);
}

/** A line of the log is a button that takes the player to its time. */
export function logCard(events: readonly MissionEvent[]): string {
  if (events.length === 0) return "";
  const rows = events
    .slice(0, MOST_ROWS)
    .map(({ t, level = "info", text }, index) =>
      element(
        "button",
        { class: "entry", "data-time": t, "data-event": index },
        words("b", clockTime(Math.max(0, t)), { class: level }),
        words("span", text),
      ),
    );
  return card("log", "Log", list(rows, events.length));
}

function list(rows: readonly string[], total: number): string {
  const rest = total > rows.length ? words("p", `and ${figure(total - rows.length)} more`, { class: "note" }) : "";
  return element("div", { class: "list" }, ...rows, rest);
}
