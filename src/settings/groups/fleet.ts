import { z } from "zod";

/** The robots. */
export const fleetSettings = {
  robots: z.int().min(1).max(200).default(3).meta({ description: "Number of robots, named robot_1, robot_2, …" }),
  robotNames: z.array(z.string()).default([]).meta({ description: "The robots' names; sets their number too" }),
  sensorRadius: z.number().positive().default(1.52).meta({ unit: "m", description: "Radius of the sensed disc, r" }),
  nozzleRadius: z.number().positive().default(0.44).meta({ unit: "m", description: "Reach of the nozzle, a" }),
  bodyRadius: z.number().positive().default(0.5).meta({
    unit: "m",
    description: "Centres stay this far from edges and obstacles, and twice this apart",
  }),
  exploreSpeed: z.number().positive().default(1.2).meta({ unit: "m/s", description: "Speed when not filling" }),
  fillSpeed: z.number().positive().default(0.4).meta({ unit: "m/s", description: "Speed when filling" }),
  exploreSpeeds: z.array(z.number().positive()).default([]).meta({
    unit: "m/s",
    description: "Each robot's own explore speed, in the fleet's order",
  }),
  fillSpeeds: z.array(z.number().positive()).default([]).meta({
    unit: "m/s",
    description: "Each robot's own fill speed, in the fleet's order",
  }),
  trackingMargin: z.number().nonnegative().default(0).meta({
    unit: "m",
    drivingDefault: 0.04,
    description: "How far a robot may stray from its path: taken off r and a, and added to the body",
  }),
  accelerationLimit: z.number().nonnegative().default(0).meta({
    unit: "m/s^2",
    drivingDefault: 1.5,
    description: "Greatest acceleration; 0 for no limit",
  }),
  nozzleSwitchTime: z.number().nonnegative().default(0).meta({
    unit: "s",
    description: "Time that the nozzle takes to open or shut; the robot stands meanwhile",
  }),
};
