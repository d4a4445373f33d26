import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type Server } from "node:http";
import { join } from "node:path";
import { refused } from "../mission/status.js";
import { reasonOf } from "../model/inputFile.js";
import { bundled } from "../report/bundles.js";
import type { CommandQueue } from "./commandQueue.js";
import { REQUESTS, type CommandName, type ConsoleCommand } from "./commands.js";
import { DOCUMENT_NAMES, type DocumentCache } from "./documentCache.js";
import { checkSender, checkToken, jsonBodyOf, Refusal } from "./guards.js";

/** The process needs file descriptors for its journal too. */
const MOST_CONNECTIONS = 500;
const SLOWEST_REQUEST_MS = 10_000;
const JSON_TYPE = "application/json";
const HEADERS: OutgoingHttpHeaders = {
  "Cache-Control": "no-store",
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};
const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>crackfleet console</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="console.css">
<script defer src="console.js"></script>
<body><noscript>The console needs JavaScript.</noscript>
`;

export interface Served {
  readonly host: string;
  readonly token: string;
  /** Where the files are that the work document names. */
  readonly folder: string;
  readonly documents: DocumentCache;
  readonly commands: CommandQueue;
}

type Answer = readonly [type: string, body: string | Buffer];

export function consoleServer(served: Served): Server {
  const page = new Map<string, Answer>([
    ["/", ["text/html; charset=utf-8", PAGE]],
    ["/console.js", ["text/javascript; charset=utf-8", bundled("console.js")]],
    ["/console.css", ["text/css; charset=utf-8", bundled("console.css")]],
  ]);
  const answer = async (request: IncomingMessage): Promise<Answer> => {
    checkSender(request, served.host);
    const [path] = (request.url ?? "").split("?");
    if (/^\/api(\/|$)/.test(path)) return answerApi(request, path.slice("/api/".length), served);
    return page.get(path) ?? notFound();
  };
  const limits = { requestTimeout: SLOWEST_REQUEST_MS, headersTimeout: SLOWEST_REQUEST_MS };
  const server = createServer({ ...limits, connectionsCheckingInterval: 1000 }, (request, response) => {
    const send = (status: number, [type, body]: Answer) => {
      const challenge = status === 401 && { "WWW-Authenticate": "Bearer" };
      response.writeHead(status, { ...HEADERS, ...challenge, "Content-Type": type }).end(body);
    };
    answer(request).then(
      (found) => send(200, found),
      (error) =>
        send(error instanceof Refusal ? error.status : 500, [JSON_TYPE, JSON.stringify(refused(reasonOf(error)))]),
    );
  });
  server.maxConnections = MOST_CONNECTIONS;
  return server.setTimeout(3 * SLOWEST_REQUEST_MS);
}

async function answerApi(request: IncomingMessage, name: string, served: Served): Promise<Answer> {
  checkToken(request, served.token);
  const isCommand = Object.hasOwn(REQUESTS, name);
  const method = isCommand ? "POST" : "GET";
  const document = DOCUMENT_NAMES.find((other) => other === name);
  if (!isCommand && !document && !name.startsWith("files/")) notFound();
  if (request.method !== method) throw new Refusal(405, `Ask for this with ${method}.`);
  if (document) return [JSON_TYPE, await served.documents.text(document)];
  if (isCommand) return carryOut(name as CommandName, await jsonBodyOf(request), served);
  const file = (await served.documents.source("work")).files.find((file) => `files/${file}` === name) ?? notFound();
  return ["application/octet-stream", await readFile(join(served.folder, file)).catch(notFound)];
}

async function carryOut(name: CommandName, body: unknown, { commands, documents }: Served): Promise<Answer> {
  const { data: request, error } = REQUESTS[name].safeParse(body);
  if (error) throw new Refusal(400, `${error.issues[0].path.join(".") || "The body"}: ${error.issues[0].message}.`);
  const reply = await commands.add({ name, request } as ConsoleCommand);
  if (!reply) throw new Refusal(429, "Too many commands are waiting. Try again.");
  documents.forgetChanging();
  return [JSON_TYPE, JSON.stringify(reply)];
}

function notFound(): never {
  throw new Refusal(404, "There is nothing at this address.");
}
