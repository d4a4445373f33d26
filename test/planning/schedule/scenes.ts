import { offsetRegion } from "../../../src/geometry/clipping.js";
import { FreeSpace } from "../../../src/geometry/freeSpace.js";
import { add, distance, lerp, rotate, type Point } from "../../../src/geometry/point.js";
import { toCloud } from "../../../src/geometry/pointCloud.js";
import {
  distanceToPolyline,
  polylineLength,
  samplePolyline,
  segmentsOf,
  type Polyline,
} from "../../../src/geometry/polyline.js";
import { Random } from "../../../src/geometry/random.js";
import { regionBounds } from "../../../src/geometry/region.js";
import type { Mode, Route, RoutePoint, Track } from "../../../src/model/route.js";
import type { Site } from "../../../src/model/site.js";
import type { ScheduleRequest } from "../../../src/planning/scene.js";
import { fleetOf } from "../../../src/settings/fleet.js";
import { makeSettings, type Settings } from "../../../src/settings/schema.js";
import { robotApproaches } from "../../../src/verify/clearances.js";
import { verifyTracks } from "../../../src/verify/verifyTracks.js";
import { randomSite } from "../../support/sites.js";

export interface TestScene extends ScheduleRequest {
  readonly site: Site;
}

type Places = Pick<ScheduleRequest, "starts" | "homes">;

const spaceOf = (site: Site, { bodyRadius, trackingMargin }: Settings): FreeSpace =>
  new FreeSpace(offsetRegion(site.ground, -bodyRadius - trackingMargin - 0.0015));

export function sceneOf(
  site: Site,
  routes: readonly Route[],
  given: Partial<Settings> = {},
  places: Places = {},
): TestScene {
  const settings = makeSettings({ robots: places.starts?.length ?? routes.length, ...given });
  // A crack lies along each fill leg, or the robot would not fill there.
  const beadLines = routes.flatMap((route) =>
    segmentsOf(route).flatMap((leg, at) => (route[at].mode === "fill" ? [samplePolyline(leg, 0.1)] : [])),
  );
  const sealing = { beadLines, crackPoints: toCloud(beadLines.flat()), litresOf: () => 0 };
  return { site, routes, robots: fleetOf(settings), space: spaceOf(site, settings), settings, ...sealing, ...places };
}

/** `modes` has a letter for each leg, e for explore and f for fill; legs past its end explore. */
export const routeOf = (path: Polyline, modes = ""): Route =>
  path.map((point, leg) => ({ ...point, mode: modes[leg] === "f" ? "fill" : "explore" }));

/** Lanes 3 m apart over a rectangle. */
export function zigzag(width: number, height: number): Route {
  const lanes = Array.from({ length: Math.ceil(width / 3) }, (_, lane) => Math.min(1.5 + 3 * lane, width - 1));
  return routeOf(lanes.flatMap((x, lane) => (lane % 2 ? [height - 1, 1] : [1, height - 1]).map((y) => ({ x, y }))));
}

/** Routes of equal length, each ending a centimetre short of where the next begins. */
export function cutEvenly(path: Route, count: number): Route[] {
  const share = polylineLength(path) / count;
  const routes: RoutePoint[][] = [[path[0]]];
  let left = share;
  for (const corner of path.slice(1)) {
    let from = routes[routes.length - 1].at(-1) ?? corner;
    while (distance(from, corner) > left + 0.02 && routes.length < count) {
      const along = (metres: number) => lerp(from, corner, metres / distance(from, corner));
      routes[routes.length - 1].push({ ...along(left), mode: "explore" });
      from = { ...along(left + 0.01), mode: from.mode };
      routes.push([from]);
      left = share;
    }
    left = Math.max(0.01, left - distance(from, corner));
    routes[routes.length - 1].push(corner);
  }
  return routes;
}

/** Up to `count` places in a block, or in a row if it has one `rank`, as near `corner` as the space has room. */
export function parkedBlock(space: FreeSpace, corner: Point, count: number, { pitch = 1.02, files = count, turn = 0 }) {
  const places: Point[] = [];
  for (let index = 0; places.length < count && index < 50 * count; index++) {
    const place = add(corner, rotate({ x: (index % files) * pitch, y: Math.floor(index / files) * pitch }, turn));
    if (space.contains(place)) places.push(place);
  }
  return places;
}

/** Routes that cross each other and end anywhere, with fleets that start anywhere: far worse than a planner's. */
export function tangledScene(seed: number): TestScene {
  const random = new Random(seed, 7);
  const size = random.between(12, 24);
  const site = randomSite(seed, { size, cracks: 0 });
  const robots = 2 + random.below(Math.floor(size / 2.5));
  const given: Partial<Settings> = {
    effort: "quick",
    trackingMargin: 0.04 * random.below(2),
    accelerationLimit: 1.5 * random.below(2),
    nozzleSwitchTime: 0.3 * random.below(2),
    returnHome: random.below(2) === 0,
  };
  const space = spaceOf(site, makeSettings(given));
  const anywhere = (within: FreeSpace): Point => {
    const { minX, minY, maxX, maxY } = regionBounds(within.region);
    const point = { x: random.between(minX, maxX), y: random.between(minY, maxY) };
    return within.contains(point) ? point : anywhere(within);
  };
  const wander = (): Route => {
    const points: RoutePoint[] = [];
    let here = anywhere(space);
    for (let legs = random.below(5); legs > 0; legs--) {
      const mode: Mode = random.below(3) === 0 ? "fill" : "explore";
      const there = anywhere(space);
      points.push(...(space.shortestPath(here, there) ?? []).slice(0, -1).map(({ x, y }) => ({ x, y, mode })));
      here = there;
    }
    return [...points, { ...here, mode: "explore" }];
  };

  const standing = spaceOf(site, makeSettings());
  const scattered = () =>
    Array.from({ length: 4 * robots }, () => anywhere(standing))
      .filter((point, index, all) => all.slice(0, index).every((other) => distance(point, other) > 1.001))
      .slice(0, robots);
  const block = () =>
    parkedBlock(standing, anywhere(standing), robots, {
      pitch: random.between(1.001, 1.3),
      files: 1 + random.below(robots),
      turn: random.between(0, 7),
    });
  const starts = [() => undefined, scattered, block][seed % 3]();
  const homes = random.below(3) === 0 ? block() : undefined;
  const count = starts?.length ?? robots;
  const routes = Array.from({ length: count }, (_, index) => (index > 0 && random.below(5) === 0 ? [] : wander()));
  const exploreSpeeds = routes.map(() => random.between(0.6, 1.5));
  return sceneOf(
    site,
    routes,
    { ...given, exploreSpeeds },
    { starts, homes: homes?.length === count ? homes : undefined },
  );
}

/** Every way in which the tracks fail the scene. */
export function complaintsAbout(tracks: readonly Track[] | undefined, scene: TestScene): string[] {
  if (!tracks) return ["no schedule"];
  const { site, settings, routes, starts } = scene;
  const homes = settings.returnHome && starts ? (scene.homes ?? starts) : undefined;
  const complaints = verifyTracks({ ...site, crackPoints: scene.crackPoints }, tracks, settings, {
    sensed: site.ground,
  })
    .faults.filter(({ kind }) =>
      ["closest_robots_m", "edge_clearance_m", "hurried_legs", "unfilled_points", "dry_fill_runs"].includes(kind),
    )
    .map(({ message }) => message);

  const separation = 2 * (settings.bodyRadius + settings.trackingMargin);
  const moving = tracks.filter(({ waypoints }) => waypoints.length > 0);
  for (const { names, gap } of robotApproaches(moving, separation)) {
    const [one, other] = names.map((name) => tracks.findIndex((track) => track.name === name));
    const parked = [starts, homes].map((places) => (places ? distance(places[one], places[other]) : Infinity));
    if (gap < Math.min(separation, ...parked) - 0.001) complaints.push(`${names.join(" and ")} come ${gap} m near`);
  }
  tracks.forEach(({ name, waypoints }, index) => {
    if (starts && distance(waypoints[0], starts[index]) > 0) complaints.push(`${name} begins elsewhere`);
    if (homes && distance(waypoints[waypoints.length - 1], homes[index]) > 0) complaints.push(`${name} is not home`);
  });
  routes.forEach((route, index) => {
    const isDriven = (corner: Point) => tracks.some(({ waypoints }) => distanceToPolyline(corner, waypoints) < 1e-5);
    if (!route.every(isDriven)) complaints.push(`route ${index} is not driven`);
  });
  return complaints;
}
