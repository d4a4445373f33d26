import { fork, type ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { packageFile } from "../../model/packageFile.js";

export type Executable =
  "planner" | "follower" | "simulator" | "survey" | "detector" | "gazebo_gantry" | "gazebo_camera";

export type Parameters = Readonly<Record<string, string | number | boolean | readonly (string | number)[]>>;

/** ROS arguments that put a node, and the topics that are usually global, into a namespace. */
export const namespaceArguments = (namespace: string): string[] => [
  "--ros-args",
  ...["-r", `__ns:=${namespace}`],
  ...["/clock", "/tf", "/tf_static", "/diagnostics"].flatMap((topic) => ["-r", `${topic}:=${namespace}${topic}`]),
];

export const parameterArguments = (parameters: Parameters): string[] =>
  Object.entries(parameters).flatMap(([name, value]) => ["-p", `${name}:=${JSON.stringify(value)}`]);

/** One of the package's executables, as a child that ends when this process does. */
export class NodeProcess {
  /** What it has printed, a line each. */
  readonly log: string[] = [];
  /** Resolves with the exit status, or null after a kill. */
  readonly ended: Promise<number | null>;
  private readonly child: ChildProcess;

  constructor(
    readonly executable: Executable,
    args: readonly string[],
    onLine?: (line: string) => void,
  ) {
    const entry = packageFile(`dist/ros/bin/${executable}.js`);
    this.child = fork(entry, args, { execArgv: [], silent: true });
    for (const input of [this.child.stdout, this.child.stderr].filter((stream) => stream !== null)) {
      createInterface({ input }).on("line", (line) => {
        this.log.push(line);
        onLine?.(line);
      });
    }
    this.ended = new Promise((resolve) => this.child.once("close", resolve));
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  stop(signal: NodeJS.Signals = "SIGINT"): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }
}
