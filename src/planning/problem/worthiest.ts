import { distance, type Point } from "../../geometry/point.js";
import { polylineLength, type Polyline } from "../../geometry/polyline.js";

/** So many pieces that follow each other are weighed together, as a far cluster is only dear as a whole. */
const LONGEST_RUN = 8;
/** The ranges from home that are tried, as shares of the farthest piece's distance. */
const RANGES = [1, 0.85, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1];
/** Each further robot drives this share of the way to the farthest piece, and back. */
const SHARED_WAY = 0.6;
const MOST_SWEEPS = 4;

/** What a rough tour takes its time from. */
export interface Rates {
  readonly robots: number;
  /** In metres a second. */
  readonly sealing: number;
  readonly driving: number;
  /** The seconds that each piece costs to begin and to end. */
  readonly perPiece: number;
}

/** Some of the pieces: all of `order` from `first` on. */
interface Choice {
  readonly order: readonly number[];
  readonly first: number;
  readonly seconds: number;
  readonly metres: number;
}

interface Visit {
  readonly piece: number;
  from: Point;
  to: Point;
}

/**
 * An orienteering problem: which pieces of crack give the most metres in some time. One rough tour through all that lie
 * within a range of home is thinned, a piece at a time, at the run of pieces that seals the least for the seconds that it saves.
 */
export class Worthiest {
  private readonly choices: Choice[] = [];
  private readonly lengths: readonly number[];

  constructor(
    private readonly pieces: readonly Polyline[],
    private readonly home: Point,
    private readonly rates: Rates,
  ) {
    this.lengths = pieces.map(polylineLength);
    const away = pieces.map((line) => Math.max(distance(home, line[0]), distance(home, line[line.length - 1])));
    const farthest = away.reduce((most, metres) => Math.max(most, metres), 0);
    for (const range of RANGES)
      this.thin(
        [...away.keys()].filter((piece) => away[piece] <= range * farthest),
        away,
      );
  }

  /** The rough seconds for all pieces. */
  get seconds(): number {
    return this.choices.at(0)?.seconds ?? 0;
  }

  /** The pieces that seal the most in so many rough seconds, and the seconds that they take. */
  within(seconds: number): { kept: Set<number>; seconds: number } {
    let best: Choice = { order: [], first: 0, seconds: 0, metres: -1 };
    for (const choice of this.choices) if (choice.seconds <= seconds && choice.metres > best.metres) best = choice;
    return { kept: new Set(best.order.slice(best.first)), seconds: best.seconds };
  }

  private thin(chosen: readonly number[], away: readonly number[]): void {
    const [{ home, lengths }, { robots, sealing, driving, perPiece }] = [this, this.rates];
    const tour = this.tourOf(chosen);
    const gap = (before: number, after: number) =>
      distance(tour[before]?.to ?? home, tour[after]?.from ?? home) / driving;
    const work = (at: number) => gap(at - 1, at) + perPiece + lengths[tour[at].piece] / sealing;
    const worstRunAt = (first: number) => {
      let [least, metres, seconds] = [Infinity, 0, 0];
      for (let last = first; last < Math.min(tour.length, first + LONGEST_RUN); last++) {
        [metres, seconds] = [metres + lengths[tour[last].piece], seconds + work(last)];
        least = Math.min(least, metres / (seconds + gap(last, last + 1) - gap(first - 1, last + 1)));
      }
      return least;
    };
    const [runs, order] = [tour.map((_, at) => worstRunAt(at)), [] as number[]];
    while (tour.length > 0) {
      let [seconds, metres, farthest, worst] = [gap(tour.length - 1, -1), 0, 0, 0];
      tour.forEach(({ piece }, at) => {
        seconds += work(at);
        metres += lengths[piece];
        farthest = Math.max(farthest, away[piece]);
        if (runs[at] < runs[worst]) worst = at;
      });
      seconds += (2 * SHARED_WAY * (robots - 1) * farthest) / driving;
      this.choices.push({ order, first: order.length, seconds: seconds / robots, metres });
      // What is left of the run is then dearer still, and goes next.
      order.push(tour.splice(worst, 1)[0].piece);
      runs.splice(worst, 1);
      for (let at = Math.max(0, worst - LONGEST_RUN); at <= Math.min(worst, tour.length - 1); at++)
        runs[at] = worstRunAt(at);
    }
  }

  /** Nearest neighbour, and then 2-opt. */
  private tourOf(chosen: readonly number[]): Visit[] {
    const { pieces, home } = this;
    const tour = chosen.map((piece): Visit => ({
      piece,
      from: pieces[piece][0],
      to: pieces[piece][pieces[piece].length - 1],
    }));
    const reverse = (first: number, last: number) => {
      const part = tour.slice(first, last + 1).reverse();
      part.forEach(({ piece, from, to }, at) => (tour[first + at] = { piece, from: to, to: from }));
    };
    for (let next = 0; next < tour.length; next++) {
      const place = tour[next - 1]?.to ?? home;
      let [nearest, least] = [next, Infinity];
      for (let at = next; at < tour.length; at++) {
        const way = Math.min(distance(place, tour[at].from), distance(place, tour[at].to));
        if (way < least) [nearest, least] = [at, way];
      }
      [tour[next], tour[nearest]] = [tour[nearest], tour[next]];
      if (distance(place, tour[next].from) > least) reverse(next, next);
    }
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      for (let first = 0; first < tour.length; first++) {
        const before = tour[first - 1]?.to ?? home;
        for (let last = first; last < tour.length; last++) {
          const after = tour[last + 1]?.from ?? home;
          const now = distance(before, tour[first].from) + distance(tour[last].to, after);
          if (distance(before, tour[last].to) + distance(tour[first].from, after) < now - 1e-9) reverse(first, last);
        }
      }
    }
    return tour;
  }
}
