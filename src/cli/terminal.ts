export interface Terminal {
  readonly out: NodeJS.WritableStream;
  readonly err: NodeJS.WritableStream & { readonly isTTY?: boolean };
}

export const EXIT = { done: 0, brokenPromise: 1, badInput: 2, bug: 3, interrupted: 130 } as const;

/** What a command has to say: as text for people, and as data for `--json`. */
export interface Verdict {
  readonly ok: boolean;
  readonly lines: readonly string[];
  readonly data: object;
}

/** Where a running command speaks. Under `--json`, standard output is kept for the one final object. */
export class Output {
  private readonly notes: string[] = [];

  constructor(
    readonly terminal: Terminal,
    readonly isJson: boolean,
  ) {}

  note(...notes: readonly string[]): void {
    this.notes.push(...notes);
    if (!this.isJson) for (const note of notes) this.terminal.out.write(`${note}\n`);
  }

  conclude({ ok, lines, data }: Verdict): number {
    const text = this.isJson
      ? JSON.stringify({ ok, ...data, notes: this.notes }, null, 2)
      : [...(this.notes.length ? [""] : []), ...lines].join("\n");
    this.terminal.out.write(`${text}\n`);
    return ok ? EXIT.done : EXIT.brokenPromise;
  }

  refuse(message: string): void {
    this.terminal.err.write(`crackfleet: ${message}\n`);
    if (this.isJson) this.terminal.out.write(`${JSON.stringify({ ok: false, error: message }, null, 2)}\n`);
  }
}
