import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Mission } from "../mission/mission.js";
import { InputError } from "../model/inputError.js";
import { reasonOf } from "../model/inputFile.js";
import { packageFile } from "../model/packageFile.js";
import type { Settings } from "../settings/schema.js";
import { obey } from "./commands.js";
import { invitation } from "./invitation.js";
import { MissionView } from "./missionView.js";
import type { Answer, Question, ServerSetup } from "./serverThread.js";

/** Tests run the source, and a thread needs what is compiled. */
const SERVER_THREAD = packageFile("dist/console/serverThread.js");
const TOKEN_BYTES = 16;

export interface OpenConsole {
  /** For the terminal: the address, and its QR code. */
  readonly invitation: string;
  /** Requests wait until there is a mission. `files` names those of the folder that may be fetched. */
  attach(mission: Mission, files: () => readonly string[]): void;
  close(): Promise<void>;
}

/** Serves the console. `onFailure` hears of a fault in it, which is no reason to end a mission. */
export async function openConsole(
  settings: Settings,
  folder: string,
  onFailure: (message: string) => void,
): Promise<OpenConsole> {
  const setup: ServerSetup = { settings, folder, token: randomBytes(TOKEN_BYTES).toString("base64url") };
  const thread = new Worker(SERVER_THREAD, { workerData: setup, execArgv: [] });
  const [port] = (await once(thread, "message").catch((error) => refuseAddress(error, settings))) as [number];
  thread.on("error", (error) => onFailure(`The console has stopped: ${reasonOf(error)}.`));
  const early: Question[] = [];
  let reply = (question: Question): void => void early.push(question);
  thread.on("message", (question: Question) => reply(question));
  return {
    invitation: invitation(settings.consoleHost, port, setup.token),
    attach(mission, files) {
      const view = new MissionView(mission, settings, files);
      reply = (question) => thread.postMessage(answerTo(question, mission, view));
      early.splice(0).forEach(reply);
    },
    close: async () => void (await thread.terminate()),
  };
}

function answerTo(question: Question, mission: Mission, view: MissionView): Answer {
  if (typeof question !== "string") return { value: obey(mission, question) };
  const began = performance.now();
  try {
    return { value: { source: view[question](), tookMs: performance.now() - began } };
  } catch (error) {
    // A picture is not worth a mission.
    return { failure: reasonOf(error) };
  }
}

function refuseAddress(error: NodeJS.ErrnoException, { consoleHost, consolePort }: Settings): never {
  if (error.code === "EADDRINUSE" || error.code === "EACCES") {
    const why = error.code === "EACCES" ? "needs more rights" : "is in use";
    throw new InputError(`The console's port ${consolePort} ${why}. Set console_port to another, or to 0 for any.`);
  }
  if (error.syscall !== "listen" && error.syscall !== "getaddrinfo") throw error;
  throw new InputError(
    `console_host is ${consoleHost}, which is no address of this computer. Give one that is, or 0.0.0.0 for all of them.`,
  );
}
