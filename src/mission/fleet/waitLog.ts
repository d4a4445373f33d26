import type { Notice, RobotCondition } from "../status.js";
import type { FleetRobot } from "./fleetRobot.js";
import { conditionOf, reasonOf } from "./robotCondition.js";

/** In seconds. A shorter hold is part of driving. */
const NOTABLE_HOLD = 1;

/** Tells when a robot begins to give way, to wait for a cure or to stall, and for how long it did. */
export class WaitLog {
  private readonly spells = new Map<FleetRobot, { condition: RobotCondition; since: number; isTold: boolean }>();

  constructor(private readonly notify: (notice: Notice) => void) {}

  watch(robots: readonly FleetRobot[], now: number): void {
    for (const robot of robots) {
      const [condition, spell] = [conditionOf(robot, now), this.spells.get(robot)];
      const tell = (level: Notice["level"], message: string) =>
        this.notify({ level, kind: spell?.condition, robot: robot.name, message });
      if (spell?.condition !== condition) {
        if (spell?.isTold && spell.condition !== "stalled") {
          tell("info", `${robot.name} has waited for ${(now - spell.since).toFixed(1)} s.`);
        }
        this.spells.set(robot, { condition, since: now, isTold: false });
      } else if (!spell.isTold && now - spell.since >= (condition === "stalled" ? 0 : NOTABLE_HOLD)) {
        const words = wordsFor(robot, condition, now);
        if (words) tell(condition === "stalled" ? "warning" : "info", words);
        spell.isTold = words !== undefined;
      }
    }
  }
}

function wordsFor(robot: FleetRobot, condition: RobotCondition, now: number): string | undefined {
  if (condition === "holding") return `${robot.name} gives way to ${robot.assignment?.blocker?.robot.name}.`;
  if (condition === "curing") return `${robot.name} waits for sealant to cure.`;
  return condition === "stalled" ? reasonOf(robot, now) : undefined;
}
