import { add, distance, subtract, type Point } from "../../geometry/point.js";
import { lengthOfAll } from "../../geometry/polyline.js";
import { InputError } from "../../model/inputError.js";
import { sealantMeter, tankSpare } from "../../model/sealant.js";
import type { Site } from "../../model/site.js";
import { DEPOT_RADIUS, fullTank } from "../../model/supply.js";
import { depotOf, fleetOf } from "../../settings/fleet.js";
import type { PlanOptions } from "../options.js";
import type { Problem } from "./problem.js";

/** The shares of a tank that the search leaves: for errors of its estimate, and for gates. */
const [ESTIMATE_SHARE, GATE_SHARE] = [0.015, 0.1];
/** A tank must last for so many metres of bead, and a plan may have so many refills. */
const [LEAST_BEAD, MOST_REFILLS] = [0.2, 1000];

/** The problem with its robots' tanks, if one of those may run dry. `origin` is its place in the map frame. */
export function withTanks(problem: Problem, site: Site, origin: Point, options: PlanOptions): Problem {
  const { beadLines, settings, space } = problem;
  const names = fleetOf(settings).map(({ name }) => name);
  const supplies = problem.robots.map(({ name }) => options.supplies?.[names.indexOf(name)] ?? fullTank(settings));
  const capacity = Math.min(...supplies.map(({ capacity }) => capacity));
  if (capacity === Infinity) return problem;
  const litresOf = sealantMeter(site, settings);
  const beadLitres = beadLines.map((line) => litresOf(line.map((point) => add(point, origin))));
  const needed = beadLitres.reduce((sum, litres) => sum + litres, 0);
  const least = needed && needed / Math.min(MOST_REFILLS, lengthOfAll(beadLines) / LEAST_BEAD);
  if (capacity < Math.min(least, needed)) {
    throw new InputError(
      `A tank of ${capacity} L is too small for ${needed.toFixed(1)} L of sealant: it would take ` +
        `${Math.ceil(needed / capacity)} refills. tank_volume is in litres, and must be ${least.toPrecision(2)} or more here.`,
    );
  }

  const kept = ESTIMATE_SHARE + (settings.cureTime > 0 ? GATE_SHARE : 0);
  const robots = problem.robots.map((robot, at) => {
    const { litres, capacity, home = robot.start && add(robot.start, origin) } = supplies[at];
    const given = depotOf(settings) ?? home;
    const berth = given && home && distance(home, given) < DEPOT_RADIUS ? home : given;
    const depot = berth && space.nearest(subtract(berth, origin));
    const usable = (held: number) => Math.max(0, (1 - kept) * held - tankSpare(capacity, settings));
    return { ...robot, tank: { litres: usable(litres), capacity: usable(capacity), depot } };
  });
  // A robot with neither a start nor a depot refills where its route begins, which the search cannot know.
  return robots.some(({ tank }) => tank.depot && tank.litres < needed) ? { ...problem, robots, beadLitres } : problem;
}
