import type { Plan } from "../../src/model/plan.js";
import type { Site } from "../../src/model/site.js";
import { planMission } from "../../src/planning/planMission.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";

export interface TimedPlan extends Plan {
  /** Wall time for planning, scheduling and verifying. */
  readonly seconds: number;
}

export async function timedPlan(site: Site, settings: Partial<Settings>): Promise<TimedPlan> {
  const startedAt = performance.now();
  const plan = await planMission(site, makeSettings(settings));
  return { ...plan, seconds: (performance.now() - startedAt) / 1000 };
}

export const overBound = ({ figures, bounds }: Plan): number => figures.lengthM / bounds.lengthM;
