/** Reading a survey. */
export const surveySettings = {};
