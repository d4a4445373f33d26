/** The mission report. */
export const reportSettings = {};
