import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { InputError } from "../../model/inputError.js";
import type { Draft, MessageOf, MessageType } from "./messages.js";

const require = createRequire(import.meta.url);
const { parse } = require("@foxglove/rosmsg") as typeof import("@foxglove/rosmsg");
const { MessageReader, MessageWriter } =
  require("@foxglove/rosmsg2-serialization") as typeof import("@foxglove/rosmsg2-serialization");

type Definition = ReturnType<typeof parse>[number];

/** Turns messages into the bytes on the wire and back, some 25 times faster than rclnodejs's message objects. */
export interface Codec<Type extends MessageType> {
  encode(message: Draft<MessageOf[Type]>): Buffer;
  /** Arrays of numbers in the message may share the memory of `bytes`. */
  decode(bytes: Uint8Array): MessageOf[Type];
}

const definitions = new Map<string, Definition[]>();

/** The layout is read from the sourced ROS, so it is right on every distribution. */
export function codecOf<Type extends MessageType>(type: Type): Codec<Type> {
  const layout = definitions.get(type) ?? readDefinitions(type);
  definitions.set(type, layout);
  const [reader, writer] = [new MessageReader(layout), new MessageWriter(layout)];
  const padText = textPadder(layout, type);
  return {
    encode(message) {
      const { buffer, byteOffset, byteLength } = writer.writeMessage(padText?.(message) ?? message);
      return Buffer.from(buffer, byteOffset, byteLength);
    },
    decode: (bytes) => reader.readMessage<MessageOf[Type]>(bytes),
  };
}

/**
 * The writer allows a string one byte a character, which would cut "3 × 4" short, even within a character. Padding
 * each string to its length in bytes makes the room; the padding itself does not fit, and is not sent.
 */
function textPadder(layout: readonly Definition[], type: string): ((value: unknown) => unknown) | undefined {
  if (type === "string") return (text) => String(text).padEnd(Buffer.byteLength(String(text)));
  const fields = (layout.find(({ name }) => name === type)?.definitions ?? []).flatMap(({ name, type: inner }) => {
    const pad = textPadder(layout, inner);
    return pad ? [{ name, pad }] : [];
  });
  if (!fields.length) return undefined;
  return (message) => {
    const copy: Record<string, unknown> = { ...(message as object) };
    for (const { name, pad } of fields) {
      const value = copy[name];
      if (value !== undefined) copy[name] = Array.isArray(value) ? value.map(pad) : pad(value);
    }
    return copy;
  };
}

/** A message's definition, followed by those of all the messages within it. */
function readDefinitions(root: string): Definition[] {
  const types = new Set([root]);
  const found: Definition[] = [];
  for (const type of types) {
    const [owner] = type.split("/");
    const [{ definitions: fields }] = parse(readMessageFile(type), { ros2: true, skipTypeFixup: true });
    for (const field of fields.filter(({ isComplex }) => isComplex)) {
      if (!field.type.includes("/")) field.type = `${owner}/${field.type}`;
      types.add(field.type);
    }
    found.push({ name: type, definitions: fields });
  }
  return found;
}

function readMessageFile(type: string): string {
  const [owner, name] = type.split("/");
  const path = (process.env.AMENT_PREFIX_PATH ?? "")
    .split(delimiter)
    .map((prefix) => join(prefix, "share", owner, "msg", `${name}.msg`))
    .find((candidate) => existsSync(candidate));
  if (!path) throw new InputError(`The message ${type} was not found: install ${owner}, and source its workspace.`);
  return readFileSync(path, "utf8");
}
