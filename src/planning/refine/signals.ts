const [STOP, MOVES] = [0, 1];

/** What the threads of one refinement tell each other while they run, through shared memory. */
export class Signals {
  private readonly words: BigInt64Array;

  constructor(readonly buffer = new SharedArrayBuffer(2 * BigInt64Array.BYTES_PER_ELEMENT)) {
    this.words = new BigInt64Array(buffer);
  }

  get isStopped(): boolean {
    return Atomics.load(this.words, STOP) !== 0n;
  }

  stop(): void {
    Atomics.store(this.words, STOP, 1n);
  }

  get movesMade(): number {
    return Number(Atomics.load(this.words, MOVES));
  }

  countMoves(moves: number): void {
    Atomics.add(this.words, MOVES, BigInt(moves));
  }
}
