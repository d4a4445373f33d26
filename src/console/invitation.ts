import { isIPv6 } from "node:net";
import { networkInterfaces } from "node:os";
import { generate } from "lean-qr";

/** In modules. */
const QUIET_ZONE = 4;
/** A camera needs dark on light, whatever the terminal's own colours are. */
const [BLACK_ON_WHITE, PLAIN] = ["\x1b[30;107m", "\x1b[0m"];

/** The console's address as text and as a QR code. Served on every address, it is given by those that a tablet can reach. */
export function invitation(host: string, port: number, token: string): string {
  const hosts = host === "0.0.0.0" || host === "::" ? outsideAddresses() : [host];
  const [address, ...others] = (hosts.length > 0 ? hosts : ["127.0.0.1"]).map(
    (name) => `http://${isIPv6(name) ? `[${name}]` : name}:${port}/#token=${token}`,
  );
  const isLocal = /^(127\.|::1$|localhost$)/.test(host);
  return [
    `The console is at ${address}`,
    ...qrLines(address),
    ...others.map((other) => `It is also at ${other}`),
    ...(isLocal
      ? ["Only this computer can open it. For a tablet, set console_host to the address on its network."]
      : []),
  ].join("\n");
}

const outsideAddresses = (): string[] =>
  Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === "IPv4")
    .map(({ address }) => address);

/** Two rows of modules to a line, which makes them square. */
function qrLines(text: string): string[] {
  const code = generate(text);
  const places = Array.from({ length: code.size + 2 * QUIET_ZONE }, (_, at) => at - QUIET_ZONE);
  const block = (x: number, y: number) => " ▀▄█"[Number(code.get(x, y)) + 2 * Number(code.get(x, y + 1))];
  const rows = places.filter((_, at) => at % 2 === 0);
  return rows.map((y) => BLACK_ON_WHITE + places.map((x) => block(x, y)).join("") + PLAIN);
}
