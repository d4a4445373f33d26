import { InputError } from "../../model/inputError.js";
import type { Settings } from "../../settings/schema.js";
import { gridOfMessage, type Grid } from "../../survey/grid.js";
import { codecOf } from "../client/codec.js";
import type { MessageOf } from "../client/messages.js";
import { frameName } from "../links/frameTree.js";

/** A message on its way to the thread that reads it. */
export interface Received {
  readonly bytes: Uint8Array;
  readonly settings: Settings;
}

export const gridIn = (received: Received): Grid => gridOfMessage(decode("nav_msgs/OccupancyGrid", received));

export function decode<Type extends "crackfleet/CrackMap" | "nav_msgs/OccupancyGrid">(
  type: Type,
  { bytes, settings }: Received,
): MessageOf[Type] {
  const message = codecOf(type).decode(bytes);
  const frame = frameName(message.header.frame_id);
  if (frame === "" || frame === settings.frameId) return message;
  throw new InputError(`It is in the frame "${frame}", not "${settings.frameId}". Publish it there, or set frame_id.`);
}
