import { z } from "zod";

/** The ROS nodes. */
export const nodeSettings = {
  frameId: z.string().min(1).default("map").meta({ description: "The frame of surveys, paths and markers" }),
  outputFolder: z.string().default("").meta({
    path: true,
    description: "Where the journal, plan and report go; by default crackfleet/ under ROS_HOME (~/.ros)",
  }),
  resume: z.boolean().default(true).meta({ description: "Take up the mission in the output folder's journal" }),
  autoActivate: z.boolean().default(true).meta({
    description: "The planner configures and activates itself; false leaves that to a lifecycle manager",
  }),
  map: z.string().default("").meta({ path: true, description: "The file that the survey node publishes" }),
  robot: z.array(z.string()).default([]).meta({
    description: "The robot that a follower drives, or several; by default the one that its namespace names",
  }),
  topics: z.array(z.string()).default([]).meta({
    placeholder: "[ROBOT/]NAME=TOPIC",
    description: "Renames a topic of every robot, or of one. TOPIC lies under the robot's name unless it begins with /",
  }),
  crackClass: z.int().min(0).max(255).default(0).meta({
    description: "The value of a crack pixel in a detector's masks; 0 for any value from 128 up",
  }),
  controlRate: z.number().min(10).max(200).default(50).meta({
    unit: "Hz",
    description: "Rate of the mission's checks, of cmd_vel and of simulated odometry",
  }),
  stampedCmdVel: z
    .boolean()
    .default(false)
    .meta({ description: "Always send cmd_vel as TwistStamped, not only when all its subscribers take that" }),
  transformTimeout: z.number().positive().default(2).meta({
    unit: "s",
    description: "A transform on /tf is ignored when its stamp is further than this from the node's clock",
  }),
};
