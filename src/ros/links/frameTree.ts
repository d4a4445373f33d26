import { secondsOf, type Transform, type TransformStamped } from "../client/messages.js";
import { compose, dotOf, interpolate, invert, matrixOf, type Matrix } from "./transforms.js";

/** tf2's own limits: the seconds of transforms that it keeps, and how far a quaternion's squared length may be from 1. */
const CACHE_TIME = 10;
const NORMALISATION_TOLERANCE = 0.01;

interface Sample {
  /** Infinity for a static transform, which holds at any time. */
  readonly stamp: number;
  readonly parent: string;
  readonly transform: Transform;
}

/** What takes coordinates from one frame to another, and the stamp of the oldest transform that went into it. */
export interface Placement {
  /** None between a frame and itself. */
  readonly matrix?: Matrix;
  readonly stamp: number;
}

/** ROS 1 tools begin frame names with a slash. */
export const frameName = (name: string): string => (name.startsWith("/") ? name.slice(1) : name);

/**
 * The recent transforms between each frame and its parent, by tf2's rules: a malformed one is ignored, the rest are
 * ordered by their stamps, and a look-up interpolates. Where tf2 would wait for a transform that is new enough, the
 * newest is taken and its age passed on.
 */
export class FrameTree {
  /** Oldest first. */
  private readonly samples = new Map<string, Sample[]>();
  private readonly flaws = new Map<string, string>();

  /** A transform counts within `timeout` seconds of its stamp. Frames that this tree lacks are looked for in `shared`. */
  constructor(
    private readonly timeout: number,
    private readonly shared?: FrameTree,
  ) {}

  /** `now` is when it arrives on /tf; a static transform has none. */
  add({ header, child_frame_id: childName, transform }: TransformStamped, now?: number): void {
    const child = frameName(childName);
    const sample = {
      stamp: now === undefined ? Infinity : secondsOf(header.stamp),
      parent: frameName(header.frame_id),
      transform,
    };
    const flaw = this.flawOf(child, sample, now);
    if (flaw) return void this.flaws.set(child, flaw);
    this.flaws.delete(child);
    const samples = (now !== undefined && this.samples.get(child)) || [];
    this.samples.set(child, samples);
    // What lies far ahead is from before the clock jumped back.
    while (now !== undefined && (samples.at(-1)?.stamp ?? now) > now + this.timeout) samples.pop();
    const before = samples.findLastIndex(({ stamp }) => stamp <= sample.stamp);
    if (samples[before]?.stamp !== sample.stamp) samples.splice(before + 1, 0, sample);
    while (samples[0].stamp < samples[samples.length - 1].stamp - CACHE_TIME) samples.shift();
  }

  /** What takes coordinates in `source` to `target` at `time`, or else why nothing does. */
  find(target: string, source: string, time: number): Placement | string {
    const aboveSource = this.ancestorsOf(source, time, target);
    const direct = aboveSource.get(target);
    if (direct) return direct;
    const aboveTarget = this.ancestorsOf(target, time);
    for (const [frame, up] of aboveSource) {
      const down = aboveTarget.get(frame);
      if (down?.matrix) return chain({ matrix: invert(down.matrix), stamp: down.stamp }, up);
    }
    const ends = [aboveSource, aboveTarget].flatMap((frames) => [...frames.keys()].slice(-1));
    const flaw = ends.map((frame) => this.flaws.get(frame) ?? this.shared?.flaws.get(frame)).find(Boolean);
    return `there is no recent transform from "${source}" to "${target}" on /tf or /tf_static${flaw ? ` (${flaw})` : ""}`;
  }

  private flawOf(child: string, { stamp, parent, transform }: Sample, now: number | undefined): string | undefined {
    const { translation, rotation } = transform;
    const squaredLength = dotOf(rotation, rotation);
    const ignored = (why: string) => `the last one for "${child}" was ignored: ${why}`;
    if (child === "" || parent === "" || child === parent) return ignored("it does not name two frames");
    if (!Number.isFinite(translation.x + translation.y + translation.z + squaredLength)) {
      return ignored("it holds a number that is not finite");
    }
    if (Math.abs(squaredLength - 1) >= NORMALISATION_TOLERANCE) return ignored("its quaternion is not normalised");
    const isUntimely = now !== undefined && Math.abs(stamp - now) > this.timeout;
    return isUntimely ? ignored("its stamp is further than transform_timeout from this node's clock") : undefined;
  }

  /** The frame and each one above it, nearest first and as far as `last`, with the placement into it. */
  private ancestorsOf(frame: string, time: number, last?: string): Map<string, Placement> {
    const ancestors = new Map<string, Placement>([[frame, { stamp: Infinity }]]);
    for (const [name, soFar] of ancestors) {
      const link = name === last ? undefined : (this.sampleAt(name, time) ?? this.shared?.sampleAt(name, time));
      if (!link || ancestors.has(link.parent)) break;
      ancestors.set(link.parent, chain({ matrix: matrixOf(link.transform), stamp: link.stamp }, soFar));
    }
    return ancestors;
  }

  private sampleAt(frame: string, time: number): Sample | undefined {
    const samples = this.samples.get(frame) ?? [];
    if (samples.at(0)?.stamp === Infinity) return samples[0];
    const index = samples.findLastIndex(({ stamp }) => stamp <= time);
    if (index < 0) return undefined;
    const [before, after] = [samples[index], samples.at(index + 1)];
    if (after?.parent !== before.parent) return time - before.stamp <= this.timeout ? before : undefined;
    const share = (time - before.stamp) / (after.stamp - before.stamp);
    return { stamp: time, parent: before.parent, transform: interpolate(before.transform, after.transform, share) };
  }
}

const chain = (outer: Required<Placement>, inner: Placement): Placement => ({
  matrix: inner.matrix ? compose(outer.matrix, inner.matrix) : outer.matrix,
  stamp: Math.min(outer.stamp, inner.stamp),
});
