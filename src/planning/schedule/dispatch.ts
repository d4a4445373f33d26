import { Random } from "../../geometry/random.js";
import type { Track } from "../../model/route.js";
import { wetCrossings } from "../../verify/crossings.js";
import { legsOf, totalLength } from "../../verify/legs.js";
import { drivenAs, lengthOf, modeOf, type Leg, type Schedule } from "../leg.js";
import type { Scene } from "../scene.js";
import { attempt, scheduleOf, type Booked, type Choices } from "./attempt.js";
import { WET_CROSSING_SECONDS } from "./directions.js";

/** The effort allowed for each robot. A million is some 20 ms. */
const BUDGET_PER_ROBOT = { quick: 250_000, normal: 750_000, best: 3_000_000 };
/** Finding any schedule at all is worth more than bettering one. */
const FIRST_SCHEDULE_BUDGET_PER_ROBOT = 5_000_000;
const MOST_FAILURES = 12;
const FEW_CHANGES = 16;
/** Every late robot counts a little, so that mending one of two equally late robots is a gain. */
const LATENESS_WEIGHT = 0.2;
/** A smaller gain, in metres or seconds, is not worth an attempt. */
const TRIFLE = 0.01;

/** A robot's work, in the one direction or the other. */
export type LegsFor = (robot: number, isReversed: boolean) => readonly Leg[];

interface Directed extends Choices {
  readonly reversed: readonly number[];
}

interface Priced {
  readonly booked: readonly Booked[];
  readonly choices: Directed;
  readonly cost: number;
  /** The robots that lose time or cross a filled crack, worst first. */
  readonly troubled: readonly number[];
}

/**
 * Orders the robots' legs so that no two bodies touch, and adds their ways out, aside and home. This is a local search
 * over directions, priorities and parking, aimed at the robots in trouble. Undefined when no schedule was found.
 */
export function dispatch(scene: Scene, legsFor: LegsFor): Schedule | undefined {
  const { robots, settings, effort } = scene;
  effort.spent = 0;
  const times = robots.map((robot, index) =>
    drivenAs(legsFor(index, false), robot, settings)
      .flat()
      .reduce((sum, { seconds }) => sum + seconds, 0),
  );
  const judged = (choices: Directed) => {
    const legs = robots.map((_, robot) => legsFor(robot, choices.reversed.includes(robot)));
    const booked = attempt(scene, legs, choices);
    return booked && { booked, choices, ...priceOf(booked, legs, Math.max(...times), scene) };
  };
  const priority = robots.map((_, index) => index).sort((a, b) => times[b] - times[a]);

  let best = judged({ reversed: [], priority, parkers: [] });
  const random = new Random(settings.seed);
  for (let failures = 1; !best; failures++) {
    if (failures === MOST_FAILURES || effort.spent > FIRST_SCHEDULE_BUDGET_PER_ROBOT * robots.length) return undefined;
    best = judged({
      reversed: priority.filter(() => random.next() < 0.5),
      priority: random.shuffled(priority),
      parkers: [],
    });
  }

  const budget = BUDGET_PER_ROBOT[settings.effort] * (robots.length + 3);
  const tried = new Set<string>();
  while (effort.spent < budget) {
    const change = changesTo(best).find(({ name }) => !tried.has(name));
    if (!change) break;
    tried.add(change.name);
    const candidate = judged({ ...best.choices, ...change.make() });
    if (!candidate || candidate.cost > best.cost - TRIFLE) continue;
    best = candidate;
    // With many robots a gain here changes little elsewhere, so what failed there is not tried again.
    if (tried.size < FEW_CHANGES) tried.clear();
    tried.add(change.name);
  }
  return scheduleOf(best.booked, scene);
}

function priceOf(booked: readonly Booked[], work: readonly (readonly Leg[])[], idealTime: number, { settings }: Scene) {
  const legs = booked.map(trackOf).map(legsOf);
  const finishes = booked.map(({ steps }) => steps.at(-1)?.enter ?? 0);
  const lateness = finishes.map((finish) => Math.max(0, finish - idealTime));
  const troubles = legs.map((own, robot) =>
    work[robot].reduce((left, leg) => left - lengthOf(leg), lateness[robot] + totalLength(own)),
  );
  const wet = wetCrossings(legs.flat());
  for (const { robot } of wet.flat()) troubles[robot] += WET_CROSSING_SECONDS / 2;
  const seconds =
    Math.max(...finishes) + LATENESS_WEIGHT * lateness.reduce((a, b) => a + b) + WET_CROSSING_SECONDS * wet.length;
  return {
    cost: totalLength(legs.flat()) + Math.max(1, settings.alpha) * seconds,
    troubled: [...troubles.keys()]
      .filter((robot) => troubles[robot] > TRIFLE)
      .sort((a, b) => troubles[b] - troubles[a]),
  };
}

/** Enough of a track to price it by. The steps of one leg share their ends, and make one leg again. */
const trackOf = ({ steps }: Booked): Track => ({
  name: "",
  waypoints: steps
    .filter(({ from }, at) => from !== steps[at - 1]?.to)
    .map(({ from, enter, leg }) => ({ x: from.x, y: from.y, t: enter, mode: modeOf(leg) })),
});

interface Change {
  readonly name: string;
  readonly make: () => Partial<Directed>;
}

/** The changes worth trying, likeliest first. */
function changesTo({ choices, troubled, booked }: Priced): Change[] {
  const { reversed, priority, parkers } = choices;
  const toggled = (list: readonly number[], robots: readonly number[]) =>
    priority.filter((robot) => list.includes(robot) !== robots.includes(robot));
  const reverse = (robots: readonly number[]): Change => ({
    name: `reverse ${robots.toSorted().join()}`,
    make: () => ({ reversed: toggled(reversed, robots) }),
  });
  const promote = (robot: number): Change => ({
    name: `promote ${robot}`,
    make: () => ({ priority: [robot, ...priority.filter((other) => other !== robot)] }),
  });
  const park = (robot: number): Change => ({
    name: `park ${robot}`,
    make: () => ({ parkers: toggled(parkers, [robot]) }),
  });
  const changes = troubled.flatMap((robot) => {
    const { met } = booked[robot];
    return [
      reverse([robot]),
      ...(met.length > 0 ? [promote(robot), park(robot)] : []),
      ...met.flatMap((other) => [reverse([other]), reverse([robot, other]), promote(other)]),
    ];
  });
  return troubled.length > 0 ? [...changes, reverse(priority)] : [];
}
