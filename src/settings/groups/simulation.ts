import { z } from "zod";

/** The simulated fleet. */
export const simulationSettings = {
  poseNoise: z.number().nonnegative().default(0).meta({
    unit: "m",
    description: "Standard deviation of the simulated poses, on each axis",
  }),
  latency: z.number().nonnegative().default(0).meta({
    unit: "s",
    description: "Delay of each message between the mission and a robot, in `crackfleet simulate`",
  }),
  stall: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T:SECONDS",
    description: "A simulated robot's wheels stop at time T for so long",
  }),
  fail: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T",
    description: "A simulated robot stops and falls silent at time T, for good",
  }),
  dropout: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T:SECONDS",
    description: "A simulated robot loses its link at time T for so long",
  }),
};
