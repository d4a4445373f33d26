import { z } from "zod";

/** What the client pays for, and when the deck is to be handed back. */
export const contractSettings = {
  sealWidths: z.array(z.number().nonnegative()).default([]).meta({
    unit: "m",
    placeholder: "MIN,MAX",
    description: "A crack whose width is known and lies outside these is not sealed",
  }),
  minCrackLength: z.number().nonnegative().default(0).meta({
    unit: "m",
    description: "A crack that is shorter than this, as surveyed, is not sealed",
  }),
  sealFound: z.boolean().default(true).meta({
    description: "Seal cracks that only the robots have seen; false lets detections only correct surveyed ones",
  }),
  zones: z.string().default("").meta({
    path: true,
    description: "A file of polygons with a name each, such as lanes or spans, by which quantities are split",
  }),
  done: z.array(z.string()).default([]).meta({
    path: true,
    description: "The as-built.geojson files of earlier nights; what they hold is not sealed again",
  }),
  reopenBy: z.union([z.number(), z.string()]).default("").meta({
    placeholder: "TIME",
    description: "By when all has cured and every robot is home: a time from the start, or a time of day such as 05:00",
  }),
  sealantDensity: z.number().nonnegative().max(10).default(0).meta({
    unit: "kg/L",
    description: "Above 0, sealant is also given by weight",
  }),
  wasteShare: z.number().nonnegative().max(10).default(0).meta({
    description: "Sealant that is used beyond what fills the crack, as a share of that: 0.15 for 15%",
  }),
};
