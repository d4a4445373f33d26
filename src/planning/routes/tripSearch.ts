import { clamp } from "../../geometry/point.js";
import type { Random } from "../../geometry/random.js";

/**
 * A vehicle routing problem with reloads. A visit is a piece of work in one direction: 2p enters piece p at place 2p and
 * leaves at place 2p + 1, and 2p + 1 goes the other way. Robots' own places come after those.
 */
export interface TripTask {
  readonly pieces: readonly { readonly litres: number; readonly seconds: number }[];
  readonly robots: readonly TripRobot[];
  readonly wayBetween: (from: number, to: number) => number;
  /** For each piece, the others, nearest first. */
  readonly neighbours: (piece: number) => readonly number[];
  readonly alpha: number;
  /** What a refill costs in metres, besides its trip and its seconds. */
  readonly refill: { readonly metres: number; readonly seconds: number };
}

export interface TripRobot {
  readonly start: number;
  readonly depot: number;
  readonly home: number;
  /** What it can lay on its first trip, and on each other. */
  readonly litres: number;
  readonly capacity: number;
  readonly speed: number;
  /** Its seconds for each second of a piece. */
  readonly pace: number;
}

/** The visits of each trip of each robot. Only a first trip may be empty: the robot then refills before it works. */
export type Trips = readonly (readonly (readonly number[])[])[];

/** The most trips that lose a string of visits at a time, and the most visits in a string. */
const [MOST_RUINED, LONGEST_STRING] = [4, 12];
/** The share of places that recreating overlooks, and that of the tries which only have two trips change robots. */
const [BLINK, TRADES] = [0.01, 0.05];
/** In metres. */
const [HOT, COLD] = [4, 0.2];
/** The mean robot's time counts this much beside the last's, which alone gives no slope to the others. */
const MEAN_SHARE = 0.1;

/**
 * Ruin and recreate under simulated annealing (slack induction by string removals: Christiaens and Vanden Berghe, 2020).
 * The cost is length + α × the last robot's time, and no trip holds more than its tank.
 */
export function searchTrips(
  task: TripTask,
  first: Trips,
  tries: number,
  random: Random,
  shouldStop: () => boolean,
): Trips {
  let current = new Routing(task, first);
  let best = current;
  for (let done = 0; done < tries && (done % 256 > 0 || !shouldStop()); done++) {
    const next = new Routing(task, current.trips, current);
    if (random.next() < TRADES) next.trade(random);
    else next.recreate(next.ruin(random), random);
    const temperature = HOT * (COLD / HOT) ** (done / tries);
    if (next.cost < current.cost - temperature * Math.log(1 - random.next())) current = next;
    if (current.cost < best.cost) best = current;
  }
  return best.trips;
}

class Routing {
  readonly trips: (readonly number[])[][];
  private readonly loads: number[][];
  private readonly lengths: number[];
  private readonly times: number[];

  constructor(
    private readonly task: TripTask,
    trips: Trips,
    measured?: Routing,
  ) {
    this.trips = trips.map((own) => [...own]);
    [this.loads, this.lengths, this.times] = [
      [...(measured?.loads ?? [])],
      [...(measured?.lengths ?? [])],
      [...(measured?.times ?? [])],
    ];
    if (!measured) trips.forEach((_, robot) => this.measure(robot));
  }

  get cost(): number {
    const { lengths, times, task } = this;
    const timeCost = (task.alpha * MEAN_SHARE) / times.length;
    return lengths.reduce(
      (sum, length, robot) => sum + length + timeCost * times[robot],
      task.alpha * Math.max(...times),
    );
  }

  /** Takes a string of visits out of each of a few trips about one place. Returns their pieces. */
  ruin(random: Random): number[] {
    const { trips, task } = this;
    const taken: number[] = [];
    const holders: (readonly number[])[] = [];
    for (const visits of trips.flat()) for (const visit of visits) holders[visit >> 1] = visits;
    const ruined = new Set<readonly number[]>();
    const wanted = 1 + random.below(MOST_RUINED);
    for (const piece of task.neighbours(random.below(task.pieces.length))) {
      const visits = holders[piece];
      if (ruined.has(visits)) continue;
      const count = 1 + random.below(Math.min(LONGEST_STRING, visits.length));
      const from = clamp(
        visits.findIndex((visit) => visit >> 1 === piece) - random.below(count),
        0,
        visits.length - count,
      );
      const robot = trips.findIndex((own) => own.includes(visits));
      trips[robot][trips[robot].indexOf(visits)] = visits.toSpliced(from, count);
      this.measure(robot);
      taken.push(...visits.slice(from, from + count).map((visit) => visit >> 1));
      if (ruined.add(visits).size === wanted) break;
    }
    return taken;
  }

  /** Puts each piece where it costs least, which may be on a new trip. */
  recreate(pieces: readonly number[], random: Random): void {
    const { wayBetween: way, robots, alpha, refill } = this.task;
    const farthest = [0, 1, 1, -1][random.below(4)];
    const inTurn = random
      .shuffled(pieces)
      .sort((a, b) => farthest * (way(robots[0].depot, 2 * b) - way(robots[0].depot, 2 * a)));
    for (const piece of inTurn) {
      const { litres, seconds } = this.task.pieces[piece];
      const latest = Math.max(...this.times);
      let best = { cost: Infinity, robot: 0, trip: this.trips[0].length, at: 0, visit: 2 * piece };
      robots.forEach((own, robot) => {
        const trips = this.trips[robot];
        for (let trip = 0; trip <= trips.length; trip++) {
          const [visits, isNew] = [trips[trip] ?? [], trip === trips.length];
          if (!isNew && this.loads[robot][trip] + litres > (trip > 0 ? own.capacity : own.litres)) continue;
          const end = trip < trips.length - 1 ? own.depot : own.home;
          const last = isNew ? exitOf(trips[trip - 1], trip > 1 ? own.depot : own.start) : 0;
          const toDepot = isNew ? way(last, own.depot) - way(last, own.home) + way(own.depot, own.home) : 0;
          for (let at = 0, from = trip > 0 ? own.depot : own.start; at <= visits.length; from = visits[at++] ^ 1) {
            const to = at < visits.length ? visits[at] : end;
            const [forward, backward] = [
              way(from, 2 * piece) + way(2 * piece + 1, to),
              way(from, 2 * piece + 1) + way(2 * piece, to),
            ];
            const metres = Math.min(forward, backward) - way(from, to) + toDepot;
            if (metres >= best.cost || (!isNew && random.next() < BLINK)) continue;
            const time = this.times[robot] + metres / own.speed + seconds * own.pace + (isNew ? refill.seconds : 0);
            const cost = metres + (isNew ? refill.metres : 0) + alpha * Math.max(0, time - latest);
            if (cost < best.cost) best = { cost, robot, trip, at, visit: 2 * piece + Number(backward < forward) };
          }
        }
      });
      const { robot, trip, at, visit } = best;
      this.trips[robot][trip] = (this.trips[robot][trip] ?? []).toSpliced(at, 0, visit);
      this.measure(robot);
    }
  }

  /** Swaps two trips, or hands one over, where the tanks allow. */
  trade(random: Random): void {
    const { trips, loads, task } = this;
    const [one, other] = [0, 1].map((extra) => {
      const robot = random.below(trips.length);
      const trip = random.below(trips[robot].length + extra);
      const { litres, capacity } = task.robots[robot];
      return {
        robot,
        trip,
        visits: trips[robot][trip] ?? [],
        load: loads[robot][trip] ?? 0,
        most: trip > 0 ? capacity : litres,
      };
    });
    if (one.load > other.most || other.load > one.most) return;
    trips[one.robot][one.trip] = other.visits;
    trips[other.robot][other.trip] = random.below(2) ? one.visits : one.visits.map((visit) => visit ^ 1).reverse();
    for (const { robot } of [one, other]) this.measure(robot);
  }

  private measure(robot: number): void {
    const { wayBetween: way, pieces, robots, refill } = this.task;
    const { start, depot, home, speed, pace } = robots[robot];
    const trips = (this.trips[robot] = this.trips[robot].filter((visits, trip) => trip === 0 || visits.length > 0));
    let [metres, seconds] = [0, 0];
    this.loads[robot] = trips.map((visits, trip) => {
      let [from, litres] = [trip > 0 ? depot : start, 0];
      for (const visit of visits) {
        metres += way(from, visit);
        seconds += pieces[visit >> 1].seconds;
        litres += pieces[visit >> 1].litres;
        from = visit ^ 1;
      }
      metres += way(from, trip < trips.length - 1 ? depot : home);
      return litres;
    });
    this.lengths[robot] = metres + (trips.length - 1) * refill.metres;
    this.times[robot] = metres / speed + seconds * pace + (trips.length - 1) * refill.seconds;
  }
}

const exitOf = (visits: readonly number[], start: number): number =>
  visits.length > 0 ? visits[visits.length - 1] ^ 1 : start;
