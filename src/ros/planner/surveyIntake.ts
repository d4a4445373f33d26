import { reasonOf } from "../../model/inputFile.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import type { Grid } from "../../survey/grid.js";
import type { MessageType } from "../client/messages.js";
import type { RosNode } from "../client/rosNode.js";
import type { TaskPool } from "./taskPool.js";

const TOPICS = {
  crack_map: "nav_msgs/OccupancyGrid",
  cracks: "crackfleet/CrackMap",
  map: "nav_msgs/OccupancyGrid",
} as const satisfies Record<string, MessageType>;

type Topic = keyof typeof TOPICS;

const MAX_WAITING = 8;

/** Turns what comes on the survey topics into sites, one message at a time. A bad message changes nothing. */
export class SurveyIntake {
  /** Why the latest message could not be read; empty when it could. */
  error = "";
  private site: Site | undefined;
  private obstacles: Grid | undefined;
  private waiting: { topic: Topic; bytes: Buffer }[] = [];
  private isReading = false;

  /** `deliver` says whether the mission takes the site. */
  constructor(
    private readonly node: RosNode,
    private readonly settings: Settings,
    private readonly tasks: TaskPool,
    private readonly deliver: (site: Site) => boolean,
  ) {
    for (const topic of Object.keys(TOPICS) as Topic[]) {
      // No one subscription gets both what was latched earlier and what a volatile publisher sends. So there are
      // two, and a latched message may come on both. One that comes again on the same was sent again.
      let last: { readonly bytes: Buffer; readonly copies: number[] } | undefined;
      (["latched", "reliable"] as const).forEach((quality, own) => {
        node.subscribeToBytes(TOPICS[topic], topic, quality, (bytes) => {
          if (!last?.bytes.equals(bytes)) last = { bytes, copies: [0, 0] };
          if (++last.copies[own] > last.copies[1 - own]) this.enqueue(topic, bytes);
        });
      });
    }
  }

  private enqueue(topic: Topic, bytes: Buffer): void {
    // Each survey may add cracks, but an obstacle map replaces those before it.
    if (topic === "map") this.waiting = this.waiting.filter((message) => message.topic !== "map");
    else if (this.waiting.length >= MAX_WAITING) return this.refuse(topic, "Surveys come faster than they are read.");
    this.waiting.push({ topic, bytes });
    if (!this.isReading) void this.readAll();
  }

  private async readAll(): Promise<void> {
    this.isReading = true;
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
      try {
        await this.read(next.topic, next.bytes);
      } catch (error) {
        this.refuse(next.topic, reasonOf(error));
      }
    }
    this.isReading = false;
  }

  private async read(topic: Topic, bytes: Buffer): Promise<void> {
    const received = { bytes, settings: this.settings };
    let { site, obstacles } = this;
    if (topic === "map") {
      obstacles = await this.tasks.run("readGrid", received);
    } else {
      const survey = await this.tasks.run(topic === "cracks" ? "readCrackMap" : "readCrackGrid", received);
      for (const note of survey.notes) this.node.log.info(note);
      site = survey.site;
    }
    const whole = site && obstacles ? await this.tasks.run("addObstacles", { site, grid: obstacles }) : site;
    this.error = "";
    if (!whole || this.deliver(whole)) [this.site, this.obstacles] = [site, obstacles];
  }

  private refuse(topic: Topic, reason: string): void {
    this.error = `The message on ${topic} was refused. ${reason}`;
    this.node.log.error(this.error);
  }
}
