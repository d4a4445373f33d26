import { z } from "zod";

/** The mission report. */
export const reportSettings = {
  crackWidth: z.number().positive().default(0.01).meta({
    unit: "m",
    description: "Mean width of a crack, for the report's estimate of sealant",
  }),
  crackDepth: z.number().positive().default(0.02).meta({
    unit: "m",
    description: "Mean depth that is filled, for the report's estimate of sealant",
  }),
};
