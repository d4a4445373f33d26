import { execFile, spawn, spawnSync, type ChildProcess } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** What protobuf's JSON makes of a message: a field that has its default is left out. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type GzMessage = Record<string, any>;

const PIPE_SOURCE = fileURLToPath(new URL("pipe.cpp", import.meta.url));

/** The folder that Harmonic is installed in, if a `gz` on the path is Harmonic's. */
export const HARMONIC = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "gz"))
  .filter((path) => existsSync(path))
  .map((path) => dirname(dirname(realpathSync(path))))
  .find((prefix) => existsSync(join(prefix, "include/gz/transport13")));

/** Without ROS's libraries, which would be taken for Gazebo's own. */
function environmentFor(prefix: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    ...{ LD_LIBRARY_PATH: "", PYTHONPATH: "", PATH: `${join(prefix, "bin")}${delimiter}${process.env.PATH}` },
    PKG_CONFIG_PATH: join(prefix, "lib/pkgconfig"),
    OGRE2_RESOURCE_PATH: process.env.OGRE2_RESOURCE_PATH ?? join(prefix, "lib/OGRE-Next"),
  };
}

/** Gazebo's topics and services, through a program that is built here from pipe.cpp. */
export class GzTransport {
  private readonly listeners = new Map<string, ((message: GzMessage) => void)[]>();

  static async open(prefix: string, folder: string): Promise<GzTransport> {
    const [env, program] = [environmentFor(prefix), join(folder, "gz-pipe")];
    const asked = spawnSync("pkg-config", ["--cflags", "--libs", "gz-transport13", "protobuf"], {
      env,
      encoding: "utf8",
    });
    if (asked.status !== 0) throw new Error(`pkg-config does not find Harmonic in ${prefix}. ${asked.stderr}`);
    const flags = [...asked.stdout.trim().split(/\s+/), `-Wl,-rpath,${join(prefix, "lib")}`];
    await promisify(execFile)("c++", ["-std=c++17", PIPE_SOURCE, "-o", program, ...flags], { env });
    return new GzTransport(spawn(program, { env, stdio: ["pipe", "pipe", "inherit"] }));
  }

  private constructor(private readonly pipe: ChildProcess) {
    if (!pipe.stdout) return;
    createInterface({ input: pipe.stdout }).on("line", (line) => {
      const gap = line.indexOf(" ");
      const message = JSON.parse(line.slice(gap));
      for (const listener of this.listeners.get(line.slice(0, gap)) ?? []) listener(message);
    });
  }

  hear(topic: string, listener: (message: GzMessage) => void): void {
    if (!this.listeners.has(topic)) this.pipe.stdin?.write(`hear ${topic}\n`);
    this.listeners.set(topic, [...(this.listeners.get(topic) ?? []), listener]);
  }

  send(topic: string, type: string, message: object, verb: "send" | "call" = "send"): void {
    this.pipe.stdin?.write(`${verb} ${topic} ${type} ${JSON.stringify(message)}\n`);
  }

  close(): void {
    this.pipe.stdin?.destroy();
    this.pipe.kill();
  }
}

/** Starts the server alone, paused. Returns what it has printed, and what ends it. */
export function startServer(prefix: string, world: string, home: string) {
  const env = { ...environmentFor(prefix), HOME: home };
  const server = spawn("gz", ["sim", "-s", "--headless-rendering", "-v", "2", world], { env });
  const log: string[] = [];
  for (const input of [server.stdout, server.stderr]) createInterface({ input }).on("line", (line) => log.push(line));
  return { log, stop: () => void server.kill("SIGKILL") };
}
