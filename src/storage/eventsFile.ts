import type { MissionEvent } from "../mission/status.js";
import { textCell } from "./exports.js";

/** A time on the host's clock, in ISO 8601. */
export const isoTime = (seconds: number): string => new Date(Math.round(1000 * seconds)).toISOString();

/** The text of events.csv. Places are in the map frame. */
export function eventsCsv(events: readonly MissionEvent[]): string {
  const rows = events.map(({ time, t, robot = "", place, kind, text }) =>
    [isoTime(time), t.toFixed(2), textCell(robot), place?.x.toFixed(3), place?.y.toFixed(3), kind, textCell(text)].join(
      ",",
    ),
  );
  return ["time,elapsed_s,robot,x,y,kind,text", ...rows, ""].join("\r\n");
}
