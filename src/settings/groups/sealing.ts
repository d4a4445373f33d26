import { z } from "zod";

const speedLimit = z
  .number()
  .max(100)
  .refine((speed) => speed === 0 || speed >= 0.001, "must be 0, or 0.001 or more")
  .default(0);

/** The job, the nozzle and the sealant. */
export const sealingSettings = {
  job: z.enum(["both", "fill", "sense"]).default("both").meta({
    description: "fill seals the surveyed cracks and senses nothing on purpose; sense only surveys the ground",
  }),
  beadWidth: z.number().min(0.005).max(1).default(0.1).meta({
    unit: "m",
    description: "Width of the band that a stroke seals",
  }),
  sealSpeed: speedLimit.meta({
    unit: "m/s",
    description: "Greatest speed of the open nozzle over the deck; 0 for no limit",
  }),
  nozzleSpeed: speedLimit.meta({
    unit: "m/s",
    description: "Greatest speed of the nozzle against the body, open or shut; 0 for no limit",
  }),
  crackWidth: z.number().positive().default(0.01).meta({
    unit: "m",
    description: "Width of a crack, for reckoning sealant, where the survey gives none",
  }),
  crackDepth: z.number().positive().default(0.02).meta({
    unit: "m",
    description: "Depth that is filled, for reckoning sealant",
  }),
  tankVolume: z.number().nonnegative().default(0).meta({
    unit: "L",
    description: "Sealant that a robot carries; 0 for no limit",
  }),
  depot: z.array(z.number()).default([]).meta({
    unit: "m",
    placeholder: "X,Y",
    description: "Where robots refill and charge, standing within 3 m; by default each robot's start",
  }),
  refillTime: z.number().nonnegative().default(0).meta({ unit: "s", description: "Time that a refill takes" }),
  cureTime: z.number().nonnegative().default(0).meta({
    unit: "s",
    description: "No robot crosses a stroke that is younger than this; 0 to avoid wet strokes only where that is cheap",
  }),
};
