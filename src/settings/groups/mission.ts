import { z } from "zod";

const seconds = (fallback: number, description: string) =>
  z.number().positive().default(fallback).meta({ unit: "s", description });

/** Seeing a mission through. */
export const missionSettings = {
  autoStart: z.boolean().default(false).meta({ description: "Start as soon as a plan stands" }),
  speedShare: z.number().min(0.1).max(1).default(1).meta({
    description: "Robots drive at this share of their speeds; it can be set while a mission runs",
  }),
  offDeck: z.array(z.string()).default([]).meta({
    description: "Robots that are known to be off the deck until they send a pose; the mission may start without them",
  }),
  tiles: z.boolean().default(false).meta({
    description: "Surveys are tiles of one deck: each adds its ground and its cracks, and replaces none",
  }),
  matchDistance: z.number().nonnegative().max(3).default(0.3).meta({
    unit: "m",
    description: "A detection, or a crack of a later survey, that is this near a known crack is that crack",
  }),
  sealUnseen: z.boolean().default(true).meta({
    description: "Seal a surveyed crack even if robots with detectors come near and do not see it",
  }),
  heartbeatPeriod: seconds(0.1, "Time between repeats of a robot's task mode"),
  heartbeatTimeout: seconds(0.5, "A follower stops when it has heard no task mode for this long"),
  poseTimeout: seconds(0.5, "A robot is stopped, and its nozzle shut, when its latest pose is this old"),
  reactionTime: seconds(0.3, "Longest time from a pose being measured to the robot acting on the answer"),
  modeDelay: z.number().nonnegative().default(0.05).meta({
    unit: "s",
    description: "Usual time from a pose to the robot acting on the answer; FILL is sent to a moving robot this early",
  }),
  silentTimeout: seconds(3, "A robot that sends no pose for this long becomes an obstacle"),
  stuckTimeout: seconds(20, "A robot that should move and does not for this long becomes an obstacle"),
  rejoinDelay: seconds(60, "A stuck or straying robot is given work again after this long"),
  offTrackDistance: z.number().positive().default(0.1).meta({
    unit: "m",
    description: "The nozzle is shut when a robot is this far from its path",
  }),
  strayDistance: z.number().positive().default(0.3).meta({
    unit: "m",
    description: "A robot this far from its path stops the fleet and becomes an obstacle",
  }),
  batteryReserve: z.number().min(0).max(0.8).default(0.15).meta({
    description: "The share of its charge that a robot should have left when it reaches the depot",
  }),
  replanEffort: z.enum(["quick", "normal", "best"]).default("quick").meta({
    description: "How long to search for a new plan in mid-mission",
  }),
};
