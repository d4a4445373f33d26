import type { Point } from "../geometry/point.js";
import { wheelsOf } from "../model/wheels.js";
import type { Settings } from "../settings/schema.js";

/** What a page needs to draw a robot and its bead. */
export interface RobotShape {
  readonly sensorRadius: number;
  readonly nozzleRadius: number;
  readonly beadWidth: number;
  readonly bodyRadius: number;
  /** In the robot's frame; empty for robots that never turn. */
  readonly wheels: readonly Point[];
  readonly wheelWidth: number;
}

export function robotShapeOf(settings: Settings): RobotShape {
  const { sensorRadius, nozzleRadius, beadWidth, bodyRadius, wheelWidth } = settings;
  return { sensorRadius, nozzleRadius, beadWidth, bodyRadius, wheels: wheelsOf(settings), wheelWidth };
}
