import type { NozzleCommand, NozzleState } from "../../model/strokeOrders.js";
import { headerOf, secondsOf, type MessageOf } from "../client/messages.js";
import { bodyFrameOf } from "./velocity.js";

/** One type serves `nozzle_command` and `nozzle_state`. */
type Message = MessageOf["crackfleet/NozzleCommand"];

export const nozzleMessage = (robot: string, stamp: number, { offset, rate, isOpen }: NozzleCommand): Message => ({
  header: headerOf(stamp, bodyFrameOf(robot)),
  x: offset.x,
  y: offset.y,
  x_rate: rate.x,
  y_rate: rate.y,
  open: isOpen,
});

export const nozzleOf = ({ header, x, y, x_rate, y_rate, open }: Message): NozzleState => ({
  stamp: secondsOf(header.stamp),
  offset: { x, y },
  rate: { x: x_rate, y: y_rate },
  isOpen: open,
});
