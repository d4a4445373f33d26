import { add, rotate, type Point } from "../../src/geometry/point.js";
import type { Polyline } from "../../src/geometry/polyline.js";
import { Random } from "../../src/geometry/random.js";
import type { Site } from "../../src/model/site.js";
import { planMission } from "../../src/planning/planMission.js";
import { startsOf } from "../../src/settings/fleet.js";
import { parkingPlaces } from "../../src/settings/parking.js";
import { makeSettings, type Settings } from "../../src/settings/schema.js";
import { simulateMission } from "../../src/sim/simulateMission.js";
import { wheelsFor } from "./missions.js";
import { box, siteOf } from "./sites.js";

/** A contractor's job: a lane or a deck, and a fleet at a crew's speeds. */
export interface Night {
  readonly site: Site;
  readonly settings: Settings;
}

/** Perfect robots may take this many times the plan's time, and so many seconds more. */
const [MOST_SLOWER, SPARE_SECONDS] = [1.15, 5];

/** Cracks across a deck, along it and anyhow, with a few scuppers by one kerb. It lies at any angle, far from the origin. */
export function crackedDeck(length: number, width: number, random: Random): Site {
  const crack = (from: Point, heading: number, metres: number): Polyline => {
    const line = [from];
    for (let left = metres; left > 0; left -= 0.4) {
      line.push(add(line[line.length - 1], rotate({ x: 0.4, y: 0 }, heading + random.between(-0.3, 0.3))));
    }
    return line;
  };
  const cracks = Array.from({ length: Math.ceil((length * width) / 10) }, () => {
    const [x, y, kind] = [random.between(1, length - 1), random.between(0, width), random.below(4)];
    if (kind === 0) return crack({ x, y: 0 }, Math.PI / 2, width);
    return crack({ x, y }, [Math.PI / 2, 0, random.between(0, 2 * Math.PI)][kind - 1], random.between(0.4, 5));
  });
  const scuppers = Array.from({ length: Math.floor(length / 15) }, (_, at) =>
    box(12 + 15 * at, 0, 12.5 + 15 * at, 0.3),
  );
  const [angle, shift] = [random.between(0, 2 * Math.PI), { x: 585_000, y: 4_477_000 }];
  const placed = (line: Polyline) => line.map((point) => add(rotate(point, angle), shift));
  const site = siteOf({
    decks: [placed(box(0, 0, length, width))],
    obstacles: scuppers.map(placed),
    cracks: cracks.map(placed),
  });
  return { ...site, crackWidths: cracks.map(() => random.between(0.005, 0.02)) };
}

/** Even seeds plan for driving. */
export function nightOf(seed: number): Night {
  const random = new Random(seed, 21);
  const pick = <Item>(...items: Item[]) => items[random.below(items.length)];
  const [length, width] = pick(
    [random.between(15, 50), random.between(3.6, 6)],
    [random.between(8, 18), random.between(7, 12)],
  );
  const site = crackedDeck(length, width, random);
  const nozzleRadius = pick(0.15, 0.2, 0.3, 0.44);
  const given = makeSettings(
    {
      seed,
      effort: "quick",
      threads: 1,
      robots: 1 + random.below(5),
      job: pick("fill", "fill", "fill", "both", "both", "sense"),
      bodyRadius: pick(0.4, 0.5, 0.62),
      nozzleRadius,
      sensorRadius: pick(0.8, 1, 1.52),
      exploreSpeed: pick(0.5, 0.8, 1.2),
      fillSpeed: pick(0.1, 0.2, 0.4),
      sealSpeed: pick(0, 0.04, 0.1, 0.1, 0.13),
      nozzleSpeed: pick(0, 0.3, 0.5, 1.5),
      nozzleSwitchTime: pick(0, 0, 0.5),
      beadWidth: pick(0.04, 0.05, 0.1),
      tankVolume: pick(0, 0, 1.5, 3, 6, 20),
      refillTime: pick(0, 60, 300),
      cureTime: pick(0, 60, 900, 1800, 7200),
      returnHome: pick(false, true, true),
    },
    seed % 2 ? "planning" : "driving",
  );
  const starts = random.next() < 0.8 ? parkingPlaces(site, given) : [];
  const wheels = random.next() < 1 / 3 ? wheelsFor(given) : [];
  const turnRate = pick(0.3, 1, 1);
  return { site, settings: { ...given, wheels, turnRate, startPoses: starts.flatMap(({ x, y }) => [x, y]) } };
}

export async function planFailures({ site, settings }: Night): Promise<string[]> {
  return (await planMission(site, settings)).faults.map(({ message }) => message);
}

/** What goes wrong when perfect robots drive the night. */
export async function drivingFailures({ site, settings }: Night): Promise<string[]> {
  const { plan, assessment, status } = await simulateMission(site, settings, { starts: startsOf(settings) });
  const [planned, driven] = [plan, assessment].map(({ figures }) => figures.taskTimeS);
  return [
    ...[...plan.faults, ...assessment.faults].map(({ message }) => message),
    ...(status.state === "complete" ? [] : [`The mission is ${status.state}. ${status.problem}`]),
    ...(status.replans > 0 ? [`It takes ${status.replans} replans.`] : []),
    ...(driven > MOST_SLOWER * planned + SPARE_SECONDS
      ? [`It takes ${driven.toFixed(0)} s, and was planned for ${planned.toFixed(0)}.`]
      : []),
  ];
}
