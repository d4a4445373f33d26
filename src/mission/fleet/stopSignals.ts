import { PROTECTIVE_DELAY, type Halt, type StopKind } from "../../model/stops.js";

/** What is heard of one robot's stops: on their own topics, and from its follower, which may hear what the planner misses. */
export class StopSignals {
  /** Undefined for a topic that has not been heard. */
  private readonly topics: Partial<Record<StopKind, boolean>> = {};
  /** Only an IDLE ends this, so the robot is sent nothing else meanwhile. */
  followerHalt: Halt | undefined;
  /** Unknown until the stop or the follower has been heard, as after a restart. */
  private protectedUntil: number | undefined;

  takeTopic(kind: StopKind, isRaised: boolean, now: number): void {
    if (kind === "protective_stop" && (isRaised || this.topics[kind] !== false)) {
      this.protectedUntil = isRaised ? Infinity : now + PROTECTIVE_DELAY;
    }
    this.topics[kind] = isRaised;
  }

  /** Returns whether the halt is a new one. */
  takeHalt(halt: Halt | undefined): boolean {
    const isNew = halt !== this.followerHalt;
    this.followerHalt = halt;
    return isNew;
  }

  /** A follower ends its halt a moment after the topic is false, so the topic's word counts first. */
  get isEmergencyRaised(): boolean {
    return this.topics.emergency_stop ?? this.followerHalt === "emergency_stop";
  }

  /** Whether a protective stop is in force. `was` is the last answer, and stands while nothing is heard. */
  protects(now: number, was: boolean): boolean {
    if (this.topics.protective_stop || this.followerHalt === "protective_stop") {
      this.protectedUntil ??= now;
      return true;
    }
    return was && now < (this.protectedUntil ?? Infinity);
  }

  /** On the operator's word: a protective stop from before a restart, which has not been heard since, is over. */
  forgetUnheard(now: number): void {
    this.protectedUntil ??= now;
  }
}
