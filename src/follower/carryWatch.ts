import { add, magnitude, ORIGIN, type Point } from "../geometry/point.js";

/** In seconds: the time over which moves are added up. */
const MEMORY = 3;
/** In metres: more than a shove, or than a localiser corrects at once. */
const CARRIED_WAY = 0.5;

/** Tells that a robot is carried, dragged or driven by hand, from the moves that its commands do not explain. */
export class CarryWatch {
  private moves: { readonly move: Point; readonly time: number }[] = [];
  private wasFar = false;

  constructor(private readonly strayDistance: number) {}

  /** Returns true each time that the robot has been carried a good way. One wild pose comes back with the next move. */
  observe(move: Point, time: number): boolean {
    this.moves = [...this.moves.filter((earlier) => time - earlier.time < MEMORY), { move, time }];
    const way = magnitude(this.moves.reduce((sum, each) => add(sum, each.move), ORIGIN));
    const isFar = way > Math.max(CARRIED_WAY, this.strayDistance);
    const isCarried = isFar && this.wasFar;
    // A wild pose is forgotten with its return, or that would be left in the sum alone.
    if (this.wasFar) this.moves = [];
    this.wasFar = isFar && !isCarried;
    return isCarried;
  }
}
