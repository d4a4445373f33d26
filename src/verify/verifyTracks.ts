import { difference } from "../geometry/clipping.js";
import { marksNear } from "../geometry/cutLines.js";
import { joinClouds } from "../geometry/joinClouds.js";
import { cross, dot, subtract } from "../geometry/point.js";
import { toCloud } from "../geometry/pointCloud.js";
import { polylineLength, samplePolyline, type Polyline } from "../geometry/polyline.js";
import { regionArea, type Region } from "../geometry/region.js";
import type { Assessment, SealingFigures, Terms } from "../model/assessment.js";
import type { Mode, Stroke, Track } from "../model/route.js";
import { sealantMeter } from "../model/sealant.js";
import { CRACK_SAMPLE_SPACING, type Site } from "../model/site.js";
import { fullTank, type Supply } from "../model/supply.js";
import { hasWheels } from "../model/wheels.js";
import { depotOf, fleetOf } from "../settings/fleet.js";
import type { Settings } from "../settings/schema.js";
import { layered } from "../work/layers.js";
import { deferredReach } from "../work/quantities.js";
import { reachOf } from "../work/reach.js";
import { checkBeads } from "./checkBeads.js";
import { checkFilling } from "./checkFilling.js";
import { gapsUnder } from "./checkGaps.js";
import { checkNozzle } from "./checkNozzle.js";
import { checkPump } from "./checkPump.js";
import { checkSensing } from "./checkSensing.js";
import { checkTank } from "./checkTank.js";
import { wetStrokeCrossings } from "./checkWet.js";
import { checkWheels } from "./checkWheels.js";
import { edgeApproaches, robotApproaches } from "./clearances.js";
import { meetings, wetCrossings } from "./crossings.js";
import { hurriedLegs } from "./hurriedLegs.js";
import { isFill, legsOf, runsOf, totalLength, type TrackLeg } from "./legs.js";
import { totalAmount } from "./patches.js";
import { faultsOf, type Findings, type SealingFindings } from "./promises.js";
import { reopeningOf, type Reopening } from "./reopening.js";
import { toleranceOf } from "./tolerance.js";

/** A shorter leg, in metres, has no heading. */
const LEAST_HEADED_LENGTH = 1e-6;

/** The terms, and what a plan in mid-mission starts from. */
export interface VerifyOptions extends Terms {
  /** Ground that needs no more sensing. */
  readonly sensed?: Region;
  /** Beads that have not cured. A point's time is when it was laid, on the tracks' clock. */
  readonly wet?: readonly Stroke[];
  /** One for each track. Default: full tanks. */
  readonly supplies?: readonly Supply[];
}

/** Measures planned or driven tracks by the robots' true sizes, and names every promise that they break. */
export function verifyTracks(
  survey: Site,
  allTracks: readonly Track[],
  given: Settings,
  options: VerifyOptions = {},
): Assessment {
  const { sensed, sealed = [], wet = [], starts, supplies, deferred, poseError = 0 } = options;
  const settings = { ...given, trackingMargin: options.trackingMargin ?? given.trackingMargin };
  const tolerance = toleranceOf(options, settings);
  // Robots drove over the ground of a layer before it was laid, so a layer only narrows what must be done.
  const site = layered(survey, options, settings);
  const tracks = allTracks.filter(({ waypoints }) => waypoints.length > 0);
  const legsByRobot = tracks.map(legsOf);
  const runsByRobot = legsByRobot.map((legs, robot) => runsOf(legs, tracks[robot].refills));
  const legs = legsByRobot.flat();
  const runsIn = (mode: Mode) => runsByRobot.flat().filter((run) => run.mode === mode);
  const meetingsIn = (mode: Mode) => meetings(runsIn(mode).flatMap((run) => run.legs));
  const fleet = new Map(fleetOf(settings).map((robot) => [robot.name, robot]));

  const placement = { points: starts ?? tracks.map(({ waypoints }) => waypoints[0]), isGiven: starts !== undefined };
  const reach = reachOf(site.ground, settings, placement, poseError);
  const unasked = [...(sensed ?? []), ...(deferred?.ground ?? [])];
  const open = settings.job === "fill" ? [] : unasked.length > 0 ? difference(site.ground, unasked) : site.ground;
  const cracked = settings.job === "sense" ? { ...site, crackPoints: new Float64Array() } : site;
  const sensing = checkSensing(open, reach.sensor, legs, settings.sensorRadius);
  const strokes = tracks.flatMap(({ strokes = [] }) => strokes);
  const excused = withUnseen(cracked, options.unseen);
  const beads = allTracks.some((track) => track.strokes)
    ? checkBeads(excused, { strokes, earlier: sealed, beadWidth: settings.beadWidth, poseError })
    : undefined;
  const isDeferred =
    deferred && marksNear(cracked.crackPoints, deferred.cracks, deferredReach(site, settings, options));
  const filling = checkFilling(cracked, reach.nozzle, legs, settings.nozzleRadius, {
    ...beads,
    isDeferred,
    isDriven: options.isDriven,
  });
  const litresOf = sealantMeter(site, settings);
  const supplyOf = (track: Track) => supplies?.[allTracks.indexOf(track)] ?? fullTank(settings);
  const sealing = beads && {
    ...beads,
    sealedM: strokes.reduce((sum, stroke) => sum + polylineLength(stroke), 0),
    unsealed: filling.unsealed,
    gaps: gapsUnder(
      cracked.crackLines ?? [],
      [...strokes, ...sealed],
      reach.nozzle[reach.nozzle.length - 1].region,
      settings.beadWidth / 2,
    ),
    nozzles: tracks.map((track) => checkNozzle(track, settings, tolerance)),
    ...checkPump(tracks, runsByRobot, excused.crackPoints, settings.nozzleRadius + poseError, tolerance),
    tanks: tracks.map((track) => checkTank(track, supplyOf(track), litresOf, depotOf(settings), tolerance)),
    wet: wetStrokeCrossings(
      tracks,
      legsByRobot,
      settings,
      wet,
      tracks.map((track) => supplyOf(track).sinceSealing ?? Infinity),
    ),
    wheels: hasWheels(settings) ? checkWheels(tracks, legs, settings, wet, tolerance) : undefined,
  };
  const hurriedWith = (leastGap: number) =>
    tracks.flatMap(({ name }, robot) =>
      hurriedLegs(runsByRobot[robot], fleet.get(name) ?? settings, leastGap, tolerance),
    );
  const finishes = tracks.map(({ waypoints }) => waypoints[waypoints.length - 1].t);
  const taskTimeS = Math.max(0, ...finishes);
  const isWreck = ({ name }: Track) => options.wrecks?.some((wreck) => wreck.name === name);
  const reopening = reopeningOf(tracks, taskTimeS, settings, options);
  const findings: Findings = {
    reopening,
    unsensed: sensing.missed,
    unfilled: filling.missed,
    vacantParts: reach.vacantParts,
    conflicts: meetingsIn("explore"),
    sharedFill: meetingsIn("fill")
      .filter(({ amount }) => amount > 0)
      .sort((a, b) => b.amount - a.amount),
    robotApproaches: robotApproaches(tracks, 2 * settings.bodyRadius),
    edgeApproaches: edgeApproaches(survey.ground, tracks, legsByRobot),
    hurried: hurriedWith(0),
    dabbing: hurriedWith(3 * settings.nozzleRadius),
    sealing,
  };

  const lengthM = totalLength(legs);
  const shareSensed = () => {
    const { missed, unreachable } =
      open === survey.ground ? sensing : checkSensing(survey.ground, reach.sensor, legs, settings.sensorRadius);
    return 1 - totalAmount([...missed, ...unreachable]) / regionArea(survey.ground);
  };
  return {
    figures: {
      robots: tracks.length,
      lengthM,
      fillLengthM: totalLength(legs.filter(isFill)),
      taskTimeS,
      shortestTaskS: Math.min(taskTimeS, ...finishes.filter((_, at) => !isWreck(tracks[at]))),
      cost: lengthM + settings.alpha * taskTimeS,
      groundM2: regionArea(survey.ground),
      unsensedM2: totalAmount(findings.unsensed),
      ...(settings.job !== "fill" && !sensed && { sensedShare: shareSensed() }),
      reachableCrackPoints: filling.reachablePoints,
      unfilledPoints: totalAmount(findings.unfilled),
      sensingConflicts: findings.conflicts.length,
      sharedFillM: totalAmount(findings.sharedFill),
      closestRobotsM: findings.robotApproaches.at(0)?.gap ?? null,
      edgeClearanceM: findings.edgeApproaches.at(0)?.gap ?? null,
      hurriedLegs: findings.dabbing.length,
      wetCrossings: wetCrossings(legs).length,
      fillRuns: runsIn("fill").length,
      waypoints: legs.length + tracks.length,
      turningDeg: legsByRobot.reduce((sum, own) => sum + turningDegrees(own), 0),
      ...(sealing && { sealing: sealingFigures(sealing, strokes.length, reopening) }),
    },
    faults: faultsOf(findings, { ...options, settings, tolerance, georeference: survey.georeference }),
    unreachable: [...sensing.unreachable, ...filling.unreachable],
    ...(sealing?.wheels && { runOver: sealing.wheels.runOver }),
  };
}

/** Their points come after the site's own, so marks of those keep their places. */
const withUnseen = (site: Site, unseen: readonly Polyline[] = []): Site =>
  unseen.length === 0
    ? site
    : {
        ...site,
        crackPoints: joinClouds(
          site.crackPoints,
          toCloud(unseen.flatMap((line) => samplePolyline(line, CRACK_SAMPLE_SPACING))),
        ),
      };

function sealingFigures(findings: SealingFindings, strokes: number, reopening: Reopening): SealingFigures {
  const loads = findings.tanks.flatMap(({ loads }) => loads);
  const { lastStrokeS, curedAtS, reopensAtS, toFetch } = reopening;
  return {
    strokes,
    sealedM: findings.sealedM,
    litres: loads.reduce((sum, litres) => sum + litres, 0),
    unsealedPoints: totalAmount(findings.unsealed),
    gapsM: totalAmount(findings.gaps),
    offCrackM: totalAmount(findings.offCrack),
    sealedTwiceM: totalAmount(findings.twice),
    ...(findings.wheels && { runOverM: findings.wheels.runOverM }),
    refills: loads.length - findings.tanks.length,
    mostLitresOnOneTank: Math.max(0, ...loads),
    lastStrokeS,
    curedAtS,
    reopensAtS,
    ...(toFetch.length > 0 && { toFetch }),
  };
}

function turningDegrees(legs: readonly TrackLeg[]): number {
  const steps = legs.filter(({ length }) => length > LEAST_HEADED_LENGTH).map(({ from, to }) => subtract(to, from));
  const turns = steps.slice(1).map((step, index) => Math.atan2(cross(steps[index], step), dot(steps[index], step)));
  return (turns.reduce((sum, turn) => sum + Math.abs(turn), 0) * 180) / Math.PI;
}
