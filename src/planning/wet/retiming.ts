import { distance } from "../../geometry/point.js";
import type { Route, Track, Waypoint } from "../../model/route.js";
import { MeasuredPath } from "../../motion/measuredPath.js";
import type { Scene, Schedule } from "../schedule/attempt.js";
import { HEADWAY } from "../schedule/passages.js";
import { stepsOf, trackOf, type Step } from "../schedule/steps.js";
import { placeBetween } from "../../verify/legs.js";

/** In metres. */
const ROUNDING = 1e-9;

/** Gives a schedule's ways new speeds and waits. Robots pass each place in the same order, so they still keep apart. */
export class Retiming {
  /** Each robot's steps without its stands: the legs of the routes that `timed` takes. */
  readonly legs: readonly (readonly Step[])[];
  private readonly inOrder: readonly Step[];
  private readonly earlier = new Map<Step, readonly Step[]>();
  private readonly next = new Map<Step, Step | undefined>();

  constructor(
    private readonly schedule: Schedule,
    private readonly scene: Scene,
  ) {
    const { held, bookings } = schedule;
    this.legs = held.map((steps) => steps.filter(({ isStand }) => !isStand));
    this.inOrder = held.flat().sort((a, b) => a.enter - b.enter);
    for (const steps of held) steps.forEach((step, at) => this.next.set(step, steps.at(at + 1)));
    for (const step of this.legs.flat()) {
      this.earlier.set(
        step,
        bookings.clashes(step, "booked").filter(({ leave }) => leave <= step.enter),
      );
    }
  }

  /** The pieces that each leg is now driven in. `routes` have the corners of `legs`, and maybe more between. */
  piecesOf(routes: readonly Route[]): Map<Step, Step[]> {
    const { robots, settings } = this.scene;
    const pieces = new Map(this.legs.flat().map((leg): [Step, Step[]] => [leg, []]));
    this.legs.forEach((legs, robot) => {
      if (legs.length === 0) return;
      const path = new MeasuredPath([...legs.map(({ from }) => from), legs[legs.length - 1].to]);
      let along = 0;
      for (const piece of stepsOf(routes[robot], robot, robots[robot], settings)) {
        const length = distance(piece.from, piece.to);
        pieces.get(legs[path.legAt(along + length / 2 + ROUNDING)])?.push(piece);
        along += length;
      }
    });
    return pieces;
  }

  /** Sets when each piece is entered: no sooner than before, nor than `notBefore` says, nor than the way is free. */
  timed(pieces: ReadonlyMap<Step, readonly Step[]>, notBefore: ReadonlyMap<Step, number>): Track[] {
    const enters = new Map<Step | undefined, number>();
    const arrivals = this.legs.map(() => 0);
    for (const step of this.inOrder) {
      let t = Math.max(
        arrivals[step.robot],
        notBefore.get(step) ?? 0,
        step === this.legs[step.robot][0] ? step.enter : 0,
      );
      for (const other of this.earlier.get(step) ?? []) {
        t = Math.max(t, (enters.get(this.next.get(other)) ?? this.leaveOf(other, pieces)) + HEADWAY);
      }
      enters.set(step, t);
      for (const piece of pieces.get(step) ?? []) [piece.enter, t] = [t, t + piece.duration];
      arrivals[step.robot] = t;
    }
    return this.schedule.tracks.map((given, robot) => {
      const steps = this.legs[robot].flatMap((leg) => pieces.get(leg) ?? []);
      if (steps.length === 0) return given;
      const track = trackOf(given.name, steps[0].from, steps);
      return { ...track, waypoints: withoutEvenCorners(track.waypoints) };
    });
  }

  /** For a robot's last step, or a step of its lead. */
  private leaveOf(step: Step, pieces: ReadonlyMap<Step, readonly Step[]>): number {
    const last = pieces.get(step)?.at(-1);
    return last ? last.enter + last.duration : step.leave;
  }
}

/** Drops the waypoints at which nothing changes. */
function withoutEvenCorners(waypoints: readonly Waypoint[]): Waypoint[] {
  const kept = waypoints.slice(0, 1);
  waypoints.slice(1).forEach((waypoint, before) => {
    const [last, next] = [kept[kept.length - 1], waypoints.at(before + 2)];
    const isEven =
      next && last.mode === waypoint.mode && distance(placeBetween(last, next, waypoint.t), waypoint) < ROUNDING;
    if (!isEven) kept.push(waypoint);
  });
  return kept;
}
