import type { Point } from "../../geometry/point.js";
import { wheelLines } from "../../model/wheels.js";
import type { RobotShape } from "../robotShape.js";
import { COLOURS } from "../svg/palette.js";
import type { Painter } from "./painter.js";

export interface DrawnRobot extends Point {
  readonly heading?: number;
  /** Its place in the fleet, from 1. */
  readonly number: number;
  readonly colour: string;
  readonly isOut: boolean;
  readonly isFilling: boolean;
  readonly nozzle?: Point & { readonly isOpen: boolean };
}

/** A robot is never drawn too small for its number. */
export function drawRobot(painter: Painter, robot: DrawnRobot, shape: RobotShape): void {
  const { colour, number, nozzle } = robot;
  const body = Math.max(shape.bodyRadius, 8 * painter.pixel);
  if (robot.isOut) {
    painter.disc(robot, body, COLOURS.muted, COLOURS.fault, 3);
    return painter.label(`${number}×`, robot, COLOURS.paper);
  }
  painter.disc(robot, shape.sensorRadius, `${colour}1c`, `${colour}99`);
  painter.disc(robot, body, colour, COLOURS.paper, 1.5);
  for (const line of wheelLines(shape.wheels, robot, robot.heading ?? 0, shape.bodyRadius))
    painter.line(line, COLOURS.ink, shape.wheelWidth);
  if (robot.isFilling) painter.disc(robot, shape.nozzleRadius, "#ffffff40", COLOURS.paper);
  const size = Math.max(0.7 * shape.beadWidth, 3 * painter.pixel);
  if (nozzle) painter.disc(nozzle, size, nozzle.isOpen ? COLOURS.hold : COLOURS.paper, COLOURS.crack);
  // On a body that is drawn large, the number stands clear of the nozzle.
  const clear = body > 22 * painter.pixel ? 0.7 * body : 0;
  painter.label(String(number), { x: robot.x, y: robot.y + clear }, COLOURS.paper);
}
