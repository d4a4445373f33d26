/** Wall time for which a peer that has fallen behind is waited for, before it is taken for dead. */
const PATIENCE_MS = 3000;
/** Wall time for which a prompt answer to the latest step is waited for. */
const GRACE_MS = 20;

interface Peer {
  /** Simulated time up to which the peer has answered. */
  readonly heard: number;
  /** Simulated seconds by which the clock may run on without an answer. */
  readonly allowance: number;
  /** Whether it answers every step. */
  readonly isPrompt: boolean;
}

/**
 * Holds simulated time back for the nodes that it drives. On a busy machine a mission then runs slower, instead of
 * with delays that no real fleet has.
 */
export class Pacer {
  private readonly peers = new Map<string, Peer>();
  private wake: (() => void) | undefined;

  hear(name: string, peer: Peer): void {
    this.peers.set(name, peer);
    this.wake?.();
  }

  /** Resolves when the clock may move on from `now`. */
  async waitAt(now: number): Promise<void> {
    const isBehind = (peer: Peer) => now - peer.heard > peer.allowance;
    await this.waitWhileAny((peer) => peer.isPrompt && peer.heard < now, GRACE_MS);
    await this.waitWhileAny(isBehind, PATIENCE_MS);
    for (const [name, peer] of this.peers) if (isBehind(peer)) this.peers.delete(name);
  }

  private async waitWhileAny(holdsBack: (peer: Peer) => boolean, limitMs: number): Promise<void> {
    const isHeld = () => [...this.peers.values()].some(holdsBack);
    if (!isHeld()) return;
    await new Promise<void>((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        this.wake = undefined;
        resolve();
      };
      const timer = setTimeout(finish, limitMs);
      this.wake = () => {
        if (!isHeld()) finish();
      };
    });
  }
}
