import { z } from "zod";

// The least values are far below any real robot's; nearer to zero, a plan would have no end of lanes or of seconds.
const radius = z.number().min(0.01).max(100);
const speed = z.number().min(0.001).max(100);

/** The robots. */
export const fleetSettings = {
  robots: z.int().min(1).max(200).default(3).meta({ description: "Number of robots, named robot_1, robot_2, …" }),
  robotNames: z
    .array(z.string())
    .max(200)
    .default([])
    .meta({ description: "The robots' names; sets their number too" }),
  startPoses: z.array(z.number()).default([]).meta({
    unit: "m",
    placeholder: "X,Y,…",
    description: "Where the robots stand in the map frame: x1, y1, x2, y2, … in the fleet's order",
  }),
  sensorRadius: radius.default(1.52).meta({ unit: "m", description: "Radius of the sensed disc, r" }),
  nozzleRadius: radius.default(0.44).meta({ unit: "m", description: "Reach of the nozzle, a" }),
  bodyRadius: radius.default(0.5).meta({
    unit: "m",
    description: "Centres stay this far from edges and obstacles, and twice this apart",
  }),
  wheels: z.array(z.number()).max(32).default([]).meta({
    unit: "m",
    placeholder: "X,Y,…",
    description: "Where the wheels touch the deck, in the robot's frame. With none, a robot never turns",
  }),
  wheelWidth: z.number().min(0).max(1).default(0.08).meta({ unit: "m", description: "Width of a wheel's track" }),
  turnRate: z.number().min(0.01).max(20).default(1).meta({
    unit: "rad/s",
    description: "Fastest turn of a robot with wheels",
  }),
  exploreSpeed: speed.default(1.2).meta({ unit: "m/s", description: "Speed when not filling" }),
  fillSpeed: speed.default(0.4).meta({ unit: "m/s", description: "Speed when filling" }),
  exploreSpeeds: z.array(speed).default([]).meta({
    unit: "m/s",
    description: "Each robot's own explore speed, in the fleet's order",
  }),
  fillSpeeds: z.array(speed).default([]).meta({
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
