/** Seeing a mission through. */
export const missionSettings = {};
