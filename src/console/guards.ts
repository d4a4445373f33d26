import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";

const MOST_BODY_BYTES = 1_000_000;

/** A request that is turned away, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Another site's page must not reach the console, be it from its own address or by pointing its name at this one. */
export function checkSender({ headers: { host = "", origin } }: IncomingMessage, servedOn: string): void {
  const [, bracketed, plain] = /^(?:\[(.+)\]|([^:]+))(?::\d+)?$/.exec(host) ?? [];
  const name = (bracketed ?? plain ?? "").toLowerCase();
  const own = ["localhost", hostname(), `${hostname()}.local`, servedOn].map((each) => each.toLowerCase());
  if (!isIP(name) && !own.includes(name))
    throw new Refusal(403, "Open the console by this computer's address or name.");
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`)
    throw new Refusal(403, "Only the console's own page may ask this.");
}

export function checkToken({ headers: { authorization = "" } }: IncomingMessage, token: string): void {
  const digest = (text: string) => createHash("sha256").update(text).digest();
  if (timingSafeEqual(digest(/^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? ""), digest(token))) return;
  throw new Refusal(401, "The token is missing or wrong. Open the address that this run has printed.");
}

/** An empty body is an empty object. */
export async function jsonBodyOf(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  // All of it is read, as a sender that is cut off would not get the answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes <= MOST_BODY_BYTES) chunks.push(chunk);
  }
  if (bytes > MOST_BODY_BYTES) throw new Refusal(413, "The body is over 1 MB.");
  try {
    return bytes > 0 ? JSON.parse(Buffer.concat(chunks).toString()) : {};
  } catch {
    throw new Refusal(400, "The body is not JSON.");
  }
}
