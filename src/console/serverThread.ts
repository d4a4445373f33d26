// Serves the console from a thread of its own, so that no request can hold up the mission's.
import type { AddressInfo } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import { refused, type Reply } from "../mission/status.js";
import { reasonOf } from "../model/inputFile.js";
import type { Settings } from "../settings/schema.js";
import { CommandQueue } from "./commandQueue.js";
import type { ConsoleCommand } from "./commands.js";
import { DocumentCache, type DocumentName, type Reading } from "./documentCache.js";
import { consoleServer } from "./server.js";

export interface ServerSetup {
  readonly settings: Settings;
  readonly token: string;
  readonly folder: string;
}

/** The thread's first message is its port. The others are questions, which are answered in their order. */
export type Question = DocumentName | ConsoleCommand;
export type Answer = { readonly value: Reading | Reply } | { readonly failure: string };

const { settings, token, folder } = workerData as ServerSetup;
const unanswered: ((answer: Answer) => void)[] = [];

async function ask<Value>(question: Question): Promise<Value> {
  parentPort?.postMessage(question);
  const answer = await new Promise<Answer>((resolve) => unanswered.push(resolve));
  if ("failure" in answer) throw new Error(answer.failure);
  return answer.value as Value;
}

parentPort?.on("message", (answer: Answer) => unanswered.shift()?.(answer));
const documents = new DocumentCache(settings, ask<Reading>);
const commands = new CommandQueue((command) => ask<Reply>(command).catch((error) => refused(reasonOf(error))));
const server = consoleServer({ host: settings.consoleHost, token, folder, documents, commands });
server.listen(settings.consolePort, settings.consoleHost, () =>
  parentPort?.postMessage((server.address() as AddressInfo).port),
);
