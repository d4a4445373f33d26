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
  poseRate: z.number().nonnegative().default(0).meta({
    unit: "Hz",
    description: "How often a simulated robot reports its pose; 0 for every control period",
  }),
  poseJump: z.number().nonnegative().max(1).default(0).meta({
    unit: "m",
    description: "Simulated odometry drifts as the robot drives, and is corrected by jumps of up to this much",
  }),
  poseBias: z.number().nonnegative().max(1).default(0).meta({
    unit: "m",
    description: "A simulated robot's poses are steadily off by this much, each robot's in a direction of its own",
  }),
  motorLag: z.number().nonnegative().max(5).default(0).meta({
    unit: "s",
    description: "Time constant with which a simulated base follows its commands",
  }),
  sidewaysShare: z.number().min(0.1).max(1).default(1).meta({
    description: "The share of a sideways command that a simulated base delivers",
  }),
  deadBand: z.number().nonnegative().default(0).meta({
    unit: "m/s",
    description: "A simulated base ignores a forward or sideways command that is slower than this",
  }),
  headingDrift: z.number().nonnegative().max(1).default(0).meta({
    unit: "rad/s",
    description: "Above 0, each simulated robot faces a way of its own, and turns at up to this rate as it drives",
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
