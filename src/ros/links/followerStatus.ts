import { HALTS, type FollowerStatus } from "../../model/stops.js";
import type { Header, MessageOf } from "../client/messages.js";

type Message = MessageOf["crackfleet/FollowerStatus"];

export const followerStatusMessage = (header: Header, status: FollowerStatus): Message => ({
  header,
  halt: status.halt ?? "",
  base_listening: status.isBaseListening,
  settings: Object.entries(status.settings).map(([name, value]) => ({ name, value })),
});

/** A halt that is not known is taken for the gravest. */
export const followerStatusOf = ({ halt, base_listening: isBaseListening, settings }: Message): FollowerStatus => ({
  halt: halt ? (HALTS.find((known) => known === halt) ?? "emergency_stop") : undefined,
  isBaseListening,
  settings: Object.fromEntries(settings.map(({ name, value }) => [name, value])),
});
