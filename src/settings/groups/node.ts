/** The ROS nodes. */
export const nodeSettings = {};
