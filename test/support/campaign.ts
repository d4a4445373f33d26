import { joinClouds } from "../../src/geometry/joinClouds.js";
import { add, rotate, type Point } from "../../src/geometry/point.js";
import { toCloud } from "../../src/geometry/pointCloud.js";
import { polylineLength, samplePolyline, type Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { rectangle, regionArea, regionBounds } from "../../src/geometry/region.js";
import { RegionIndex } from "../../src/geometry/regionIndex.js";
import { InputError } from "../../src/model/inputError.js";
import { sealantMeter } from "../../src/model/sealant.js";
import { CRACK_SAMPLE_SPACING, type Site } from "../../src/model/site.js";
import { PROTECTIVE_DELAY } from "../../src/model/stops.js";
import { accelerationOf } from "../../src/motion/braking.js";
import { TimedPath } from "../../src/motion/timedPath.js";
import { parkingPlaces } from "../../src/settings/parking.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { faultsOf, pausesOf } from "../../src/sim/faults.js";
import { simulateMission, type SimulatedMission, type SimulateOptions } from "../../src/sim/simulateMission.js";
import { REAL_BASE, wheelsFor } from "./missions.js";
import { flownOver } from "./sites.js";

/** A deck gets no more robots than it has this many square metres for, but always two. */
const AREA_PER_ROBOT = 12;

export interface Scenario extends Pick<SimulateOptions, "starts" | "surveys" | "keepOuts" | "truth"> {
  /** What the drone delivers. */
  readonly survey: Site;
  readonly settings: Settings;
}

/** A mission with 2 to 12 robots and a seeded mix of flawed bases, latency, stalls, lost links, breakdowns, new surveys and people. */
export function scenarioOf(site: Site, seed: number): Scenario {
  const random = new Random(seed, 6);
  const chance = (share: number) => random.next() < share;
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)];
  const area = regionArea(site.ground);
  const robots = Math.max(2, Math.min(2 + random.below(11), Math.floor(area / AREA_PER_ROBOT)));
  const roughSeconds = 5 + area / 2 / robots;
  const when = () => random.between(2, roughSeconds);
  const names = random.shuffled(Array.from({ length: robots }, (_, index) => `robot_${index + 1}`));
  const spells = (count: number, longest: number) =>
    Array.from(
      { length: count },
      () => `${pick(names)}@${when().toFixed(2)}:${random.between(0.3, longest).toFixed(2)}`,
    );
  // A cramped deck takes only one robot, which must not break down.
  const isCramped = area < 2 * AREA_PER_ROBOT;
  const breakdowns = Math.min(isCramped ? 0 : robots - 1, pick([0, 0, 0, 1, 1, 2]));
  const base = makeSettings(
    {
      robots,
      seed,
      effort: "quick",
      threads: 1,
      ...flawsOf(random),
      latency: pick([0, 0.02, 0.06, 0.12]),
      stall: [...spells(random.below(4), 15), ...spells(chance(0.15) ? 1 : 0, 90)],
      dropout: spells(pick([0, 0, 1, 2]), 6),
      fail: names.slice(0, breakdowns).map((name) => `${name}@${when().toFixed(2)}`),
      nozzleSwitchTime: pick([0, 0, 0.3]),
      ...pick([{}, {}, { sealSpeed: 0.5, nozzleSpeed: 1.5 }, { sealSpeed: 0.25, nozzleSpeed: 1 }]),
      returnHome: chance(0.2),
      exploreSpeeds: chance(0.2) ? names.map(() => random.between(0.8, 1.2)) : [],
    },
    "driving",
  );
  const surveys = chance(0.3) ? [{ t: when(), site: withNewCracks(site, random) }] : [];
  const starts = chance(0.5) && !isCramped ? parkedIfRoom(site, base) : undefined;
  const spare = isCramped ? [] : names.slice(breakdowns + 1);
  const { keepOuts, ...operated } = peopleOf(site, names, spare, roughSeconds, new Random(seed, 9));
  const supplies = suppliesOf(site, base, roughSeconds, new Random(seed, 7));
  const settings = { ...base, ...supplies, ...operated, ...machinesOf(base, new Random(seed, 10)) };
  const scenario = { survey: site, settings, surveys, keepOuts, starts };
  // A mission with detectors plans by the second, which takes long on a large deck.
  const eyes = new Random(seed, 8);
  return eyes.next() < (area < 300 ? 0.07 : area < 1000 ? 0.01 : 0) ? withDetectors(scenario, eyes) : scenario;
}

/** A quarter of the fleets have wheels, and a seventh gantries that lag and tell their place. */
const machinesOf = (settings: Settings, random: Random): Partial<Settings> => ({
  ...(random.next() < 0.25 && { wheels: wheelsFor(settings) }),
  ...(random.next() < 0.15 && { gantryLag: random.between(0.02, 0.12) }),
});

/** A third of the fleets have protective stops, and a fifth each a pause, a keep-out that is removed again, and a robot withdrawn. */
function peopleOf(
  site: Site,
  names: readonly string[],
  spare: readonly string[],
  roughSeconds: number,
  random: Random,
) {
  const some = <Item>(share: number, make: () => Item[]) => (random.next() < share ? make() : []);
  const when = () => Number(random.between(2, roughSeconds).toFixed(2));
  const span = (longest: number) => `${when()}:${random.between(0.1, longest).toFixed(2)}`;
  const keepOut = () => {
    const { minX, minY, maxX, maxY } = regionBounds(site.ground);
    const [x, y, t] = [random.between(minX, maxX), random.between(minY, maxY), when()];
    // Half of them reach across the deck.
    const reach = random.below(2) ? 1.5 : maxY - minY;
    const region = rectangle({ minX: x - 0.75, maxX: x + 0.75, minY: y - reach, maxY: y + reach });
    return [
      { t, name: "crew", region },
      { t: t + random.between(1, 2 * roughSeconds), name: "crew", region: [] },
    ];
  };
  return {
    halt: some(1 / 3, () => [4, 60].map((longest) => `${names[random.below(names.length)]}@${span(longest)}`)),
    pause: some(0.2, () => [span(20)]),
    withdraw: some(0.2, () => spare.slice(0, 1).map((name) => `${name}@${span(5)}`)),
    keepOuts: some(0.2, keepOut),
  };
}

/** About a seventh of the fleets have small tanks, as many have batteries, and as many a cure time. Some lose a part at once. */
function suppliesOf(site: Site, settings: Settings, roughSeconds: number, random: Random): Partial<Settings> {
  const chance = (share: number) => random.next() < share;
  const loss = (most: number) =>
    chance(0.5)
      ? [
          `${1 + random.below(settings.robots)}@${random.between(2, roughSeconds).toFixed(2)}:${random.between(0, most).toFixed(2)}`,
        ]
      : [];
  const litres = (site.crackLines ?? []).map(sealantMeter(site, settings)).reduce((sum, one) => sum + one, 0);
  const { minX, minY, maxX, maxY } = regionBounds(site.ground);
  const acrossS = Math.hypot(maxX - minX, maxY - minY) / settings.exploreSpeed;
  const tank = {
    tankVolume: Math.max(0.4, (random.between(0.3, 1) * litres) / settings.robots),
    refillTime: random.below(3) * 4,
  };
  const battery = { batteryLife: 60 + 5 * acrossS + random.between(0, 1) * roughSeconds };
  const cure = { cureTime: random.between(10, 120) };
  return {
    ...(chance(0.15) && { ...tank, leak: loss(0.9) }),
    ...(chance(0.15) && { ...battery, drain: loss(0.6) }),
    ...(chance(0.15) && cure),
  };
}

/** The drone misses none, half or all of the cracks, and half of its maps lie up to 25 cm off. */
function withDetectors({ survey, surveys = [], settings, ...others }: Scenario, random: Random): Scenario {
  const missed = [0, 0.5, 1][random.below(3)];
  const offset = rotate({ x: random.below(2) * random.between(0, 0.25), y: 0 }, random.between(0, 2 * Math.PI));
  const flown = (site: Site) => flownOver(site, missed, offset);
  const flaws = {
    detectionNoise: random.between(0, 0.01),
    missedShare: random.between(0, 0.1),
    falseShare: random.between(0, 0.1),
  };
  return {
    ...others,
    survey: flown(survey),
    surveys: surveys.map(({ t, site }) => ({ t, site: flown(site) })),
    truth: surveys.at(0)?.site ?? survey,
    settings: { ...settings, ...flaws },
  };
}

/** A quarter of the fleets have perfect bases. Of the rest, half have poses that jump, and half of those a bias too. */
function flawsOf(random: Random): Partial<Settings> {
  const share = random.next();
  if (share < 0.25) return { poseNoise: [0, 0.005, 0.01, 0.02][random.below(4)] };
  const base = { ...REAL_BASE, motorLag: random.between(0.05, 0.3), poseNoise: [0, 0.002, 0.005][random.below(3)] };
  if (share < 0.625) return base;
  const poseJump = random.between(0.02, 0.1);
  const poseBias = share < 0.8125 ? 0 : random.between(0.01, 0.03);
  // As the manual advises: the margin is sized from what is known of the robots' localisation.
  return { ...base, poseJump, poseBias, trackingMargin: 0.04 + poseJump + poseBias };
}

/**
 * What the true tracks did that people had forbidden: moving or sealing under a protective stop, a pause or a withdrawal,
 * or entering a keep-out. A robot has the time and the way that it needs to stop.
 */
export function breachesOf({ settings, keepOuts = [] }: Scenario, { driven }: SimulatedMission): string[] {
  const grace =
    settings.heartbeatTimeout + settings.exploreSpeed / accelerationOf(settings) + 8 * settings.motorLag + 0.2;
  const stops = faultsOf(settings).filter(({ kind }) => kind === "halt" || kind === "withdraw");
  return driven.flatMap(({ name, waypoints, strokes = [] }) => {
    const own = stops.filter(({ robot }) => robot === name);
    const spans = [
      ...pausesOf(settings),
      ...own.map(({ kind, from, until }) => ({ from, until: kind === "halt" ? until + PROTECTIVE_DELAY : Infinity })),
    ];
    const placesIn = (from: number, until: number) => waypoints.filter(({ t }) => t > from && t < until);
    const breaches: string[] = [];
    for (const { from, until } of spans) {
      const seals = strokes
        .flat()
        .some(({ t }) => t > from + settings.heartbeatTimeout + settings.latency + 0.1 && t < until);
      if (seals || polylineLength(placesIn(from + grace, until)) > 0.01)
        breaches.push(`${name} works on after the stop at ${from} s.`);
    }
    keepOuts.forEach(({ t: from, region }, at) => {
      const until = keepOuts.at(at + 1)?.t ?? Infinity;
      if (region.length === 0 || waypoints.length === 0 || until < from + grace) return;
      const index = new RegionIndex(region);
      const path = new TimedPath(waypoints);
      const way = path.piece(path.distanceAt(from + grace), path.distanceAt(until));
      const gaps = samplePolyline(way, 0.02).map((place) => index.distanceTo(place));
      if (Math.min(...gaps) < Math.min(settings.bodyRadius, gaps[0] - 0.01))
        breaches.push(`${name} enters a keep-out.`);
    });
    return breaches;
  });
}

export const runScenario = ({ survey, settings, ...options }: Scenario): Promise<SimulatedMission> =>
  simulateMission(survey, settings, options);

/** What went wrong on the true tracks: any broken promise, no end, a flat battery, or a valve open on an empty tank. */
export function failuresOf({ status, assessment, supplies }: SimulatedMission): string[] {
  const faults = assessment.faults.map(({ message }) => message);
  if (supplies.leastCharge === 0) faults.push("A robot is stranded with a flat battery.");
  if (supplies.dryM > 0) faults.push(`Valves are open on empty tanks for ${supplies.dryM.toFixed(2)} m.`);
  return status.state === "complete" ? faults : [`The mission is ${status.state}. ${status.problem}`, ...faults];
}

function parkedIfRoom(site: Site, settings: Settings): Point[] | undefined {
  try {
    return parkingPlaces(site, settings);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function withNewCracks(site: Site, random: Random): Site {
  const { minX, minY, maxX, maxY } = regionBounds(site.ground);
  const cracks = Array.from({ length: 3 }, (): Polyline => {
    const start = { x: random.between(minX, maxX), y: random.between(minY, maxY) };
    return [start, add(start, rotate({ x: random.between(0.2, 4), y: 0 }, random.between(0, 2 * Math.PI)))];
  });
  const added = toCloud(cracks.flatMap((crack) => samplePolyline(crack, CRACK_SAMPLE_SPACING)));
  const crackPoints = joinClouds(site.crackPoints, added);
  return { ...site, crackPoints, crackLines: site.crackLines?.concat(cracks) };
}
