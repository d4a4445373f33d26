/**
 * Metres held back from the sensor's and the nozzle's reach. What is built keeps a wider margin than is later asked of
 * it, so rounding never leaves a hairline to mend; what is asked leaves room to untangle and cut the finished path.
 */
export const SENSOR_MARGIN = { built: 0.02, tightened: 0.012, asked: 0.006 } as const;
export const NOZZLE_MARGIN = { built: 0.0015, asked: 0.001 } as const;
