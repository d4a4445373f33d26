import { z } from "zod";

/** The search for a plan. */
export const planningSettings = {
  planner: z.enum(["auto", "hcmr", "g-mscc", "s-mscc", "mgreedy"]).default("auto").meta({
    description: "auto is HCMR followed by refinement; the last three are the paper's baselines",
  }),
  effort: z.enum(["quick", "normal", "best"]).default("normal").meta({ description: "How long to search" }),
  timeLimit: z.number().nonnegative().default(0).meta({
    unit: "s",
    description: "Stop searching after this long and keep the best plan so far; 0 for no limit",
  }),
  seed: z.int().nonnegative().default(1).meta({ description: "The same input, settings and seed give the same plan" }),
  alpha: z.number().nonnegative().default(1).meta({
    unit: "m/s",
    description: "Cost is total length + alpha × the last robot's time",
  }),
  threads: z.int().nonnegative().default(0).meta({
    description: "Threads to plan on; 0 for up to one a core. The plan is the same on any number",
  }),
  returnHome: z.boolean().default(false).meta({ description: "Drive back to the start poses afterwards" }),
};
