import { secondsOf, type Quaternion, type Transform, type TransformStamped, type Vector3 } from "../client/messages.js";

interface Link {
  readonly parent: string;
  readonly transform: Transform;
  /** Infinity for a static transform, which never grows old. */
  readonly stamp: number;
}

const IDENTITY: Transform = { translation: { x: 0, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 1 } };

/** ROS 1 tools begin frame names with a slash. */
export const frameName = (name: string): string => (name.startsWith("/") ? name.slice(1) : name);

/** The latest transform between each frame and its parent. */
export class FrameTree {
  private readonly links = new Map<string, Link>();

  /** Frames that this tree lacks are looked for in `shared`. */
  constructor(private readonly shared?: FrameTree) {}

  add({ header, child_frame_id: child, transform }: TransformStamped, isStatic: boolean): void {
    const stamp = isStatic ? Infinity : secondsOf(header.stamp);
    this.links.set(frameName(child), { parent: frameName(header.frame_id), transform, stamp });
  }

  /** What takes coordinates in `source` to `target`, by transforms stamped no earlier than `notBefore`. */
  find(target: string, source: string, notBefore: number): Transform | undefined {
    const aboveTarget = this.ancestorsOf(target, notBefore);
    for (const [frame, fromSource] of this.ancestorsOf(source, notBefore)) {
      const fromTarget = aboveTarget.get(frame);
      if (fromTarget) return compose(invert(fromTarget), fromSource);
    }
    return undefined;
  }

  /** The frame and each one above it, nearest first, with the transform into it. */
  private ancestorsOf(frame: string, notBefore: number): Map<string, Transform> {
    const ancestors = new Map([[frame, IDENTITY]]);
    for (const [name, soFar] of ancestors) {
      const link = this.links.get(name) ?? this.shared?.links.get(name);
      if (!link || link.stamp < notBefore || ancestors.has(link.parent)) break;
      ancestors.set(link.parent, compose(link.transform, soFar));
    }
    return ancestors;
  }
}

/** `inner` first, then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  const [turned, shift] = [turn(outer.rotation, inner.translation), outer.translation];
  return {
    translation: { x: turned.x + shift.x, y: turned.y + shift.y, z: turned.z + shift.z },
    rotation: multiply(outer.rotation, inner.rotation),
  };
}

/** Holds for a quaternion of any length. All zeros, which careless publishers send, gives 0. */
export const yawOf = ({ x, y, z, w }: Quaternion): number =>
  Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);

function invert({ translation: { x, y, z }, rotation }: Transform): Transform {
  return { translation: turn(conjugate(rotation), { x: -x, y: -y, z: -z }), rotation: conjugate(rotation) };
}

/** Dividing by the squared length keeps a rounded quaternion from scaling map coordinates. */
function turn(rotation: Quaternion, vector: Vector3): Vector3 {
  const { x, y, z } = multiply(multiply(rotation, { ...vector, w: 0 }), conjugate(rotation));
  const scale = rotation.x ** 2 + rotation.y ** 2 + rotation.z ** 2 + rotation.w ** 2;
  return { x: x / scale, y: y / scale, z: z / scale };
}

const conjugate = ({ x, y, z, w }: Quaternion): Quaternion => ({ x: -x, y: -y, z: -z, w });

const multiply = (a: Quaternion, b: Quaternion): Quaternion => ({
  x: a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
  y: a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
  z: a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
  w: a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
});
