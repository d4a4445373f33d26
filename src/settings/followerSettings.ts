import { snakeCase } from "./catalogue.js";
import type { Robot } from "./fleet.js";
import type { Settings } from "./schema.js";

/** A plan is driven as it was made only if its follower has the same of these, */
const SAME = [
  "frameId",
  "exploreSpeed",
  "fillSpeed",
  "accelerationLimit",
  "nozzleRadius",
  "sealSpeed",
  "nozzleSpeed",
  "nozzleSwitchTime",
  "wheels",
  "turnRate",
] as const;
/** and no more of these. */
const NO_MORE = ["trackingMargin", "offTrackDistance", "heartbeatTimeout", "poseTimeout"] as const;

/** The settings that a robot's follower reports. */
export function followerSettings(settings: Settings, robot: Robot): Record<string, string> {
  const own = { ...settings, ...robot };
  return Object.fromEntries([...SAME, ...NO_MORE].map((key) => [snakeCase(key), String(own[key])]));
}

/** A phrase for each reported setting with which the robot would not drive as planned. One that is left out passes. */
export function disagreements(reported: Readonly<Record<string, string>>, settings: Settings, robot: Robot): string[] {
  return Object.entries(followerSettings(settings, robot)).flatMap(([name, planned]) => {
    const given = reported[name] ?? planned;
    const mayBeLess = NO_MORE.some((key) => snakeCase(key) === name);
    const excess = Number(given) - Number(planned);
    const agrees = given === planned || (mayBeLess ? excess : Math.abs(excess)) < 1e-9;
    return agrees ? [] : `${name} ${given || "unset"} where the planner has ${planned || "none"}`;
  });
}
