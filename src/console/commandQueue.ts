import { setTimeout as sleep } from "node:timers/promises";
import { refused, type Reply } from "../mission/status.js";
import type { CommandName, ConsoleCommand } from "./commands.js";

const GAP_MS = 40;
const MOST_WAITING = 25;
const STOPS: readonly CommandName[] = ["pause", "abort"];
const SETS_GOING: readonly CommandName[] = ["start", "resume", "go_home"];

interface Waiting {
  readonly command: ConsoleCommand;
  readonly reply: Promise<Reply>;
  readonly answer: (reply: Reply) => void;
}

/** Passes commands on one at a time, so that a flood of them leaves the mission its time. A stop goes first. */
export class CommandQueue {
  private waiting: Waiting[] = [];
  private isWorking = false;

  constructor(private readonly carryOut: (command: ConsoleCommand) => Promise<Reply>) {}

  /** Undefined if too many wait. That never holds for a stop. */
  add(command: ConsoleCommand): Promise<Reply> | undefined {
    const isStop = STOPS.includes(command.name);
    if (isStop) this.overrule(command.name);
    const same = isStop && this.waiting.find((other) => other.command.name === command.name);
    if (same) return same.reply;
    if (!isStop && this.waiting.length >= MOST_WAITING) return undefined;
    let answer: Waiting["answer"] = () => undefined;
    const reply = new Promise<Reply>((resolve) => (answer = resolve));
    this.waiting[isStop ? "unshift" : "push"]({ command, reply, answer });
    if (!this.isWorking) void this.work();
    return reply;
  }

  /** What a stop overtakes must not undo it. */
  private overrule(stop: CommandName): void {
    const undoing = this.waiting.filter(({ command }) => SETS_GOING.includes(command.name));
    for (const { command, answer } of undoing) answer(refused(`Cannot ${command.name}: ${stop} came after it.`));
    this.waiting = this.waiting.filter((other) => !undoing.includes(other));
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
      next.answer(await this.carryOut(next.command));
      await sleep(GAP_MS);
    }
    this.isWorking = false;
  }
}
