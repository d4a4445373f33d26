import { clamp } from "../../geometry/point.js";
import { clockTime } from "../wording.js";
import { allOf, byId } from "./dom.js";
import type { PageData } from "./pageData.js";

/** Once the robots have stopped, the wait for the cure plays in at most so many seconds. */
const CURING_PLAY_S = 6;

/** Keeps the mission's time, as the play button, the scrubber, the timelines and the keys move it. */
export class Player {
  private readonly button = byId("play");
  private readonly scrubber = byId<HTMLInputElement>("scrubber");
  private readonly duration: number;
  private readonly drivingTime: number;
  private time: number;
  private playing = false;
  private framePending = false;
  private lastFrameMs = 0;

  constructor(
    { duration, drivingTime }: PageData,
    private readonly onTime: (time: number) => void,
  ) {
    [this.duration, this.drivingTime, this.time] = [duration, drivingTime, duration];
    addEventListener("hashchange", () => this.followLink());
    this.button.onclick = () => this.toggle();
    this.scrubber.oninput = () => this.seek(this.scrubber.valueAsNumber);
    for (const button of allOf("[data-time]")) button.onclick = () => this.seek(Number(button.dataset.time));
    for (const bar of allOf(".bar")) {
      bar.onpointerdown = bar.onpointermove = (event) => {
        const { left, width } = bar.getBoundingClientRect();
        if (event.buttons === 1) this.seek((drivingTime * (event.x - left)) / width);
      };
    }
    addEventListener("keydown", (event) => {
      if (event.key !== " " || (event.target !== document.body && event.target !== this.scrubber)) return;
      event.preventDefault();
      this.toggle();
    });
    this.followLink();
  }

  /** The page opens on the finished mission, unless its address ends in a time such as "#t=42". */
  private followLink(): void {
    this.seek(Number(/^#t=(\d+(\.\d+)?)$/.exec(location.hash)?.[1] ?? this.time));
  }

  private seek(time: number): void {
    this.time = clamp(time, 0, this.duration);
    this.requestFrame();
  }

  private toggle(): void {
    this.playing = !this.playing;
    this.lastFrameMs = performance.now();
    this.seek(this.playing && this.time >= this.duration ? 0 : this.time);
  }

  /** However fast the scrubber is dragged, the map is drawn once a frame. */
  private requestFrame(): void {
    if (!this.framePending) requestAnimationFrame(() => this.frame());
    this.framePending = true;
  }

  private frame(): void {
    this.framePending = false;
    if (this.playing) {
      const nowMs = performance.now();
      const curing = this.time > this.drivingTime ? (this.duration - this.drivingTime) / CURING_PLAY_S : 0;
      const speed = Math.max(curing, Number(byId<HTMLSelectElement>("speed").value));
      this.seek(this.time + (speed * (nowMs - this.lastFrameMs)) / 1000);
      this.lastFrameMs = nowMs;
      this.playing = this.time < this.duration;
    }
    this.button.ariaLabel = this.playing ? "Pause" : "Play";
    this.scrubber.valueAsNumber = this.time;
    byId("clock").textContent = clockTime(this.time);
    byId("lanes").style.setProperty("--played", String(Math.min(1, this.time / (this.drivingTime || 1))));
    this.onTime(this.time);
  }
}
