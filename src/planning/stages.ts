import { polylineLength } from "../geometry/polyline.js";
import type { Route, RoutePoint, Track, Waypoint } from "../model/route.js";
import { shortestGap } from "../motion/runs.js";
import { aimLegs, reversedLegs } from "./aim/aimLegs.js";
import { fillRunsFor } from "./aim/fillRuns.js";
import { shareCorners } from "./aim/shareCorners.js";
import { legsAlong, type Leg, type Schedule } from "./leg.js";
import { withCureEdges } from "./legs/cureEdges.js";
import { withGates } from "./legs/gates.js";
import { withHeadings } from "./legs/headings.js";
import { tracksOf } from "./legs/time.js";
import { excessesOf, withTrips } from "./legs/trips.js";
import { sceneOf, type Scene, type ScheduleRequest } from "./scene.js";
import { drierDirection } from "./schedule/directions.js";
import { dispatch, type LegsFor } from "./schedule/dispatch.js";
import { matchRoutes } from "./schedule/matchRoutes.js";
import { shareWithIdle } from "./schedule/shareWithIdle.js";

/** Changes what legs do, and when, but not where they go or who passes first. */
type Stage = (schedule: Schedule, scene: Scene, isLastRound: boolean) => Schedule;

/** Routes are aimed, given trips and dispatched. These follow in order, and then come times and headings. */
const STAGES: readonly Stage[] = [withGates, withCureEdges];

/** Gates take sealant, and trips pass gates. So trips are placed anew this often, with a reserve for the gates. */
const ROUNDS = 3;
/** A robot's reserve grows by so many times its lack, and this share of its tank. It takes at most that share. */
const [RESERVE_GROWTH, LEAST_GROWTH, MOST_RESERVE] = [1.3, 0.02, 0.6];

/**
 * Takes routes to tracks on which no two bodies touch. Routes may be reversed, and with `starts` swapped among robots
 * or, as a last resort, cut. Undefined when no schedule was found.
 */
export function scheduleRoutes(request: ScheduleRequest): Track[] | undefined {
  const { robots, space, starts, leads } = request;
  const scene = sceneOf(request);
  if (!starts) {
    const tracks = staged(
      robots.map((_, index) => drierDirection(request.routes.at(index) ?? [])),
      scene,
    );
    return tracks && request.settings.returnHome ? withWaysHome(tracks, request) : tracks;
  }

  // Robots that are under way are near their routes, where straight lines will do.
  const matched = matchRoutes(request.routes, starts, leads ? { ...scene, ways: undefined } : scene, space.region);
  const tracks = matched && staged(matched, scene);
  if (tracks || !matched?.some((route) => route.length === 0)) return tracks;
  const shared = matchRoutes(shareWithIdle(matched, starts, scene.ways), starts, scene, space.region);
  return shared && staged(shared, scene);
}

/** Robots that may start anywhere have their homes where they do. One with no work is not on the deck. */
function withWaysHome(tracks: readonly Track[], request: ScheduleRequest): Track[] {
  const works = (_: unknown, robot: number) => tracks[robot].waypoints.length > 0;
  const [routes, robots] = [
    tracks.map((_, robot) => request.routes[robot]).filter(works),
    request.robots.filter(works),
  ];
  const starts = tracks.filter(works).map(({ waypoints: [{ x, y }] }) => ({ x, y }));
  const homing = scheduleRoutes({ ...request, routes, robots, starts, supplies: request.supplies?.filter(works) });
  return tracks.map((track) => homing?.find(({ name }) => name === track.name) ?? track);
}

function staged(routes: readonly Route[], scene: Scene): Track[] | undefined {
  const aimed = aim(routes, scene);
  let reserves = routes.map(() => 0);
  for (let round = 1; ; round++) {
    const dispatched = dispatch(
      scene,
      remembered((robot, isReversed) => withTrips(aimed(robot, isReversed), robot, reserves[robot], scene)),
    );
    if (!dispatched) return undefined;
    const schedule = STAGES.reduce((before, stage) => stage(before, scene, round === ROUNDS), dispatched);
    const lacks = schedule.legs.map((legs, robot) => Math.max(0, ...excessesOf(legs, robot, scene)));
    if (round === ROUNDS || lacks.every((lack) => lack === 0)) return withHeadings(tracksOf(schedule, scene), scene);
    reserves = scene.supplies.map(({ capacity }, robot) => {
      const growth = lacks[robot] && RESERVE_GROWTH * lacks[robot] + LEAST_GROWTH * capacity;
      return Math.min(MOST_RESERVE * capacity, reserves[robot] + growth);
    });
  }
}

/** Only the directions that are asked for are paced. */
function aim(routes: readonly Route[], scene: Scene): LegsFor {
  const { beadLines, robots, settings, leads, dryWays } = scene;
  const legs = routes.map((route, robot) => legsAlong(dryWays.before.skirting(joined(route, leads?.[robot], scene))));
  const claimed = fillRunsFor(legs, shareCorners(legs, beadLines, settings), scene);
  return remembered((robot, isReversed) =>
    aimLegs(isReversed ? reversedLegs(claimed[robot]) : claimed[robot], robots[robot], settings).flat(),
  );
}

/**
 * The route with true ways for its transit legs. A robot that is under way works on from the end of its lead, and does
 * not shut its valve for a short gap.
 */
function joined(route: Route, lead: readonly Waypoint[] = [], { ways, settings }: Scene): Route {
  const wayOf = (from: RoutePoint, to?: RoutePoint) => (to && ways.direct(from, to)?.slice(0, -1)) ?? [from];
  const own = route.flatMap((from, leg): Route => {
    return from.mode === "transit"
      ? wayOf(from, route.at(leg + 1)).map(({ x, y }) => ({ x, y, mode: "transit" }))
      : [from];
  });
  const way = lead.length > 1 && own.length > 0 ? ways.direct(lead[lead.length - 1], own[0]) : undefined;
  if (!way) return own;
  const fillsOn = lead[lead.length - 2].mode === "fill" && own[0].mode === "fill";
  const mode = fillsOn && polylineLength(way) < shortestGap(settings) ? "fill" : "explore";
  return [...way.slice(0, -1).map(({ x, y }): RoutePoint => ({ x, y, mode })), ...own];
}

function remembered(legsFor: LegsFor): LegsFor {
  const known: (readonly Leg[])[] = [];
  return (robot, isReversed) => (known[2 * robot + Number(isReversed)] ??= legsFor(robot, isReversed));
}
