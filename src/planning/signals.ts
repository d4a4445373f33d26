const [STOP, MOVES] = [0, 1];
const POLL_MILLISECONDS = 50;

/** What the threads of one search tell each other while they run, through shared memory. */
export class Signals {
  private readonly words: BigInt64Array;

  constructor(readonly buffer = new SharedArrayBuffer(2 * BigInt64Array.BYTES_PER_ELEMENT)) {
    this.words = new BigInt64Array(buffer);
  }

  get isStopped(): boolean {
    return Atomics.load(this.words, STOP) !== 0n;
  }

  /** Awaits work on other threads, and meanwhile tells them once `poll` answers that they should stop. */
  async relayDuring<Result>(work: () => Promise<Result>, poll: () => boolean): Promise<Result> {
    const relay = () => poll() && Atomics.store(this.words, STOP, 1n);
    const timer = setInterval(relay, POLL_MILLISECONDS);
    try {
      relay();
      return await work();
    } finally {
      clearInterval(timer);
    }
  }

  get movesMade(): number {
    return Number(Atomics.load(this.words, MOVES));
  }

  countMoves(moves: number): void {
    Atomics.add(this.words, MOVES, BigInt(moves));
  }
}
