import type { Mission } from "../../mission/mission.js";
import { InputError } from "../../model/inputError.js";
import { reasonOf } from "../../model/inputFile.js";
import type { Settings } from "../../settings/schema.js";
import { withContract, type Contract } from "../../survey/contractFiles.js";
import { codecOf } from "../client/codec.js";
import type { MessageType } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import type { Frames } from "../links/frames.js";
import type { Received } from "./received.js";
import type { TaskPool } from "./taskPool.js";

const GRID = "nav_msgs/OccupancyGrid";
const MAX_WAITING = 8;

interface Parts {
  readonly tasks: TaskPool;
  readonly mission: Mission;
  readonly frames: Frames;
  readonly contract: Contract;
}

/** Hands the mission its surveys, obstacle maps and keep-out masks, read on other threads. A bad message changes nothing. */
export class MapIntake {
  private readonly inboxes: readonly Inbox[];

  constructor(node: RosNode, settings: Settings, { tasks, mission, frames, contract }: Parts) {
    // What takes ground away does not wait behind a survey. Each survey may add cracks, but a map replaces the last.
    const [surveys, maps, masks] = (this.inboxes = [false, true, true].map((replaces) => new Inbox(node, replaces)));
    // Each of these messages begins with its header.
    const receive = async (bytes: Buffer): Promise<Received> => ({
      bytes,
      settings,
      placement: await frames.placementOf(codecOf("std_msgs/Header").decode(bytes)),
    });
    const readSurvey = (task: "readCrackGrid" | "readCrackMap" | "readCrackSurvey") => async (bytes: Buffer) => {
      const received = await receive(bytes);
      const { site, notes } = await tasks.run(task, received);
      for (const note of notes) node.log.info(note);
      mission.receiveSurvey(withContract(site, contract, received.placement));
    };
    surveys.hear(GRID, "crack_map", readSurvey("readCrackGrid"));
    surveys.hear("crackfleet/CrackMap", "cracks", readSurvey("readCrackMap"));
    surveys.hear("crackfleet/CrackSurvey", "crack_survey", readSurvey("readCrackSurvey"));
    maps.hear(GRID, "map", async (bytes) => {
      const { success, message } = mission.receiveObstacles(await tasks.run("readObstacles", await receive(bytes)));
      if (!success) throw new InputError(message);
    });
    masks.hear(GRID, "keep_out_mask", async (bytes) => {
      mission.receiveMask(await tasks.run("readMask", await receive(bytes)));
    });
  }

  /** Why the latest message of any kind could not be read; empty when all could. */
  get error(): string {
    return this.inboxes.flatMap(({ error }) => error || []).join(" ");
  }
}

/** Has messages read one at a time. */
class Inbox {
  error = "";
  private waiting: { readonly topic: string; readonly read: () => Promise<void> }[] = [];
  private isReading = false;

  constructor(
    private readonly node: RosNode,
    private readonly keepsOnlyNewest: boolean,
  ) {}

  hear(type: MessageType, topic: string, read: (bytes: Buffer) => Promise<void>): void {
    // No one subscription gets both what was latched earlier and what a volatile publisher sends. So there are
    // two, and a latched message may come on both. One that comes again on the same was sent again.
    let last: { readonly bytes: Buffer; readonly copies: number[] } | undefined;
    (["latched", "reliable"] as const).forEach((quality, own) => {
      this.node.subscribeToBytes(type, topic, quality, (bytes) => {
        if (!last?.bytes.equals(bytes)) last = { bytes, copies: [0, 0] };
        if (++last.copies[own] > last.copies[1 - own]) this.enqueue(topic, () => read(bytes));
      });
    });
  }

  private enqueue(topic: string, read: () => Promise<void>): void {
    if (this.keepsOnlyNewest) this.waiting = [];
    if (this.waiting.length >= MAX_WAITING) return this.refuse(topic, "Surveys come faster than they are read.");
    this.waiting.push({ topic, read });
    if (!this.isReading) void this.readAll();
  }

  private async readAll(): Promise<void> {
    this.isReading = true;
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
      try {
        await next.read();
        this.error = "";
      } catch (error) {
        this.refuse(next.topic, reasonOf(error));
      }
    }
    this.isReading = false;
  }

  private refuse(topic: string, reason: string): void {
    this.error = `The message on ${topic} was refused. ${reason}`;
    this.node.log.error(this.error);
  }
}
