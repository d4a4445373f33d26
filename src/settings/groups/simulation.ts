/** The simulated fleet. */
export const simulationSettings = {};
