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
  gantryLag: z.number().nonnegative().max(5).default(0).meta({
    unit: "s",
    description: "Time constant with which a simulated gantry follows its commands. A flawed one reports nozzle_state",
  }),
  gantryAcceleration: z.number().nonnegative().default(0).meta({
    unit: "m/s^2",
    description: "Greatest acceleration of a simulated gantry; 0 for no limit",
  }),
  gantrySpeed: z.number().nonnegative().default(0).meta({
    unit: "m/s",
    description: "True top speed of a simulated gantry, which its follower is not told; 0 for nozzle_speed",
  }),
  gazeboRobot: z.enum(["wheeled", "imperfect", "ideal"]).default("wheeled").meta({
    description: "Gazebo's robots: on mecanum wheels with a gantry, the same with flawed wheels, or one ideal body",
  }),
  truth: z.string().default("").meta({
    path: true,
    description: "A survey file of the real cracks. Simulated robots get detectors, which alone read it",
  }),
  detectionNoise: z.number().nonnegative().max(1).default(0).meta({
    unit: "m",
    description: "Standard deviation of each point of a simulated detection, on each axis",
  }),
  missedShare: z.number().nonnegative().max(1).default(0).meta({
    description: "The chance that a simulated detector misses a crack in one look",
  }),
  falseShare: z.number().nonnegative().max(1).default(0).meta({
    description: "The chance that one look of a simulated detector has a crack that is not there",
  }),
  batteryLife: z.number().nonnegative().default(0).meta({
    unit: "s",
    description: "For how long a simulated battery lasts at work; 0 for no battery. It charges four times as fast",
  }),
  leak: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T:SHARE",
    description: "A simulated robot loses this share of the sealant that it has at time T",
  }),
  drain: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T:SHARE",
    description: "A simulated robot loses this share of the charge that it has at time T",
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
  halt: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T:SECONDS",
    description: "A simulated robot has a protective stop at time T for so long",
  }),
  pause: z.array(z.string()).default([]).meta({
    placeholder: "T:SECONDS",
    description: "`crackfleet simulate` pauses the mission at time T for so long",
  }),
  keepOut: z.array(z.string()).default([]).meta({
    placeholder: "FILE@T",
    description: "`crackfleet simulate` sets a keep-out at time T, from a file as for `obstacles`",
  }),
  withdraw: z.array(z.string()).default([]).meta({
    placeholder: "ROBOT@T:REDO_SECONDS",
    description: "`crackfleet simulate` withdraws a robot at time T, and has its last seconds of bead done again",
  }),
  realTimeFactor: z.number().positive().default(1).meta({
    description: "The most that a simulated clock outruns real time, under use_sim_time or with `console`",
  }),
};
