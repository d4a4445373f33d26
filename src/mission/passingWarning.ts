import type { Notice } from "./status.js";

/** In seconds: between repeats of a warning, and without its fault before that counts as over. */
const [REPEAT_PERIOD, QUIET_TIME] = [5, 2];

/** Warns of a fault that may come with every message: seldom while it lasts, and with a last word when it has passed. */
export class PassingWarning {
  private spell: { readonly since: number; latest: number; warnedAt: number } | undefined;

  /** A fault that lasts for under `patienceS` is never mentioned. */
  constructor(
    private readonly notify: (notice: Notice) => void,
    private readonly patienceS = 0,
  ) {}

  raise(message: string, now: number): void {
    const spell = (this.spell ??= { since: now, latest: now, warnedAt: -Infinity });
    spell.latest = now;
    if (now - spell.since < this.patienceS || now - spell.warnedAt < REPEAT_PERIOD) return;
    spell.warnedAt = now;
    this.notify({ level: "warning", message });
  }

  /** Call for each message that is sound. */
  clear(message: string, now: number): void {
    const { spell } = this;
    if (!spell || now - spell.latest < QUIET_TIME) return;
    this.spell = undefined;
    if (spell.warnedAt > -Infinity) this.notify({ level: "info", message });
  }
}
