import { joinClouds } from "../../src/geometry/joinClouds.js";
import { add, rotate, type Point } from "../../src/geometry/point.js";
import { toCloud } from "../../src/geometry/pointCloud.js";
import { samplePolyline, type Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import { regionArea, regionBounds } from "../../src/geometry/region.js";
import { InputError } from "../../src/model/inputError.js";
import { CRACK_SAMPLE_SPACING, type Site } from "../../src/model/site.js";
import { parkingPlaces } from "../../src/settings/parking.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { simulateMission, type SimulatedMission, type SimulateOptions } from "../../src/sim/simulateMission.js";
import { REAL_BASE } from "./missions.js";

/** A deck gets no more robots than it has this many square metres for, but always two. */
const AREA_PER_ROBOT = 12;

export interface Scenario extends Pick<SimulateOptions, "starts" | "surveys"> {
  readonly settings: Settings;
}

/** A mission with 2 to 12 robots and a seeded mix of flawed bases, latency, stalls, lost links, breakdowns and new surveys. */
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
  const settings = makeSettings(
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
  const isParked = chance(0.5) && !isCramped;
  return { settings, surveys, starts: isParked ? parkedIfRoom(site, settings) : undefined };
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

export const runScenario = (site: Site, { settings, ...options }: Scenario): Promise<SimulatedMission> =>
  simulateMission(site, settings, options);

/** What went wrong on the true tracks: contact, a body off the deck, no end, work left undone, or a bead out of place. */
export function failuresOf({ status, assessment }: SimulatedMission): string[] {
  const counted = [
    "closest_robots_m",
    "edge_clearance_m",
    "unsensed_m2",
    "unfilled_points",
    "unsealed_points",
    "off_crack_m",
    "sealed_twice_m",
    "beyond_reach",
    "outside_fill",
  ];
  const faults = assessment.faults.filter(({ kind }) => counted.includes(kind)).map(({ message }) => message);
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
