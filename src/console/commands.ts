import { z } from "zod";
import type { Mission } from "../mission/mission.js";
import type { Reply } from "../mission/status.js";

const text = z.string().max(200).default("");
const corner = z.object({ x: z.number().default(0), y: z.number().default(0) });
const plain = z.object({});

/** What may be posted to /api/NAME: the request of the planner's service of that name. */
export const REQUESTS = {
  start: plain,
  pause: plain,
  resume: plain,
  abort: plain,
  go_home: plain,
  command_robot: z.object({ robot: text, command: text, redo_seconds: z.number().default(0) }),
  keep_out: z.object({ name: text, outline: z.object({ points: z.array(corner).default([]) }).prefault({}) }),
};

export type CommandName = keyof typeof REQUESTS;

export type ConsoleCommand = {
  [Name in CommandName]: { readonly name: Name; readonly request: z.output<(typeof REQUESTS)[Name]> };
}[CommandName];

export function obey(mission: Mission, { name, request }: ConsoleCommand): Reply {
  if (name === "command_robot") return mission.commandRobot(request.robot, request.command, request.redo_seconds);
  return name === "keep_out" ? mission.keepOut(request.name, request.outline.points) : mission.command(name);
}
