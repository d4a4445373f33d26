import type { Point } from "../geometry/point.js";
import { lengthOfAll } from "../geometry/polyline.js";
import { answerPlanRequest } from "../mission/replanning/answerPlanRequest.js";
import { assessDriven } from "../mission/assessDriven.js";
import type { Mission } from "../mission/mission.js";
import { withSightings } from "../mission/record/withSightings.js";
import type { PlanAnswer, PlanRequest } from "../mission/replanning/planRequest.js";
import type { MissionEvent, MissionStatus, Notice } from "../mission/status.js";
import type { Assessment } from "../model/assessment.js";
import { InputError } from "../model/inputError.js";
import type { Plan } from "../model/plan.js";
import type { Track } from "../model/route.js";
import { sealantMeter } from "../model/sealant.js";
import type { CrackFindings } from "../model/sightings.js";
import type { Site } from "../model/site.js";
import type { PlanOptions } from "../planning/options.js";
import { withClosureFrom } from "../settings/closure.js";
import type { Settings } from "../settings/schema.js";
import { checkTruth, withTruth } from "../work/payRule.js";
import { cuesOf, struckFrom, type Script } from "./cues.js";
import { driveLive, driveThrough, SETTLING_TIME } from "./drive.js";
import { faultsOf } from "./faults.js";
import { Truth } from "./simulatedDetector.js";
import { Simulation } from "./simulation.js";

export interface SimulateOptions extends Script, Pick<PlanOptions, "onProgress" | "signal"> {
  /** Where the robots stand, in the fleet's order. Without these, each is put where its path begins. */
  readonly starts?: readonly Point[];
  /** The real cracks, which only the robots' detectors read. The tracks are judged against them. */
  readonly truth?: Site;
  readonly onNotice?: (notice: Notice & { readonly t: number }) => void;
  /** With one, the mission waits for `start`, keeps to real time, and can be taken up again until `signal` is aborted. */
  readonly operator?: {
    attach(mission: Mission): void;
    /** Plans on another thread, so that this one hears commands meanwhile. */
    answer(request: PlanRequest): Promise<PlanAnswer>;
    /** Each time that the mission ends. */
    ended(outcome: SimulatedMission): Promise<void>;
  };
}

export interface SimulatedMission {
  /** All the surveys, as one. */
  readonly site: Site;
  /** How what the robots saw compares with it, if they had detectors. */
  readonly cracks?: CrackFindings;
  /** The plan on which the fleet set out. */
  readonly plan: Plan;
  /** The true tracks. */
  readonly driven: readonly Track[];
  /** Of the true tracks; see `assessDriven`. */
  readonly assessment: Assessment;
  readonly status: MissionStatus;
  /** The simulated clock begins at 0, and so do the tracks and these. */
  readonly events: readonly MissionEvent[];
  /** Of all robots: the least charge that any had, and the metres that valves were open over with an empty tank. */
  readonly supplies: { readonly leastCharge: number; readonly dryM: number };
}

/** Plans a mission and drives it with simulated robots, under the noise, latency and faults in the settings. */
export async function simulateMission(
  site: Site,
  given: Settings,
  { starts, truth, signal, onProgress, onNotice, operator, ...script }: SimulateOptions = {},
): Promise<SimulatedMission> {
  const settings = withClosureFrom(given);
  if (truth) checkTruth(site, truth);
  const [faults, coming] = [faultsOf(settings), cuesOf(settings, script)];
  if (2 * settings.latency > settings.reactionTime || settings.latency > settings.poseTimeout / 2) {
    throw new InputError(
      `A latency of ${settings.latency} s each way is more than the mission allows for. ` +
        "Raise reaction_time and pose_timeout to twice the latency or more.",
    );
  }
  const simulation: Simulation = new Simulation(
    { ...settings, autoStart: !operator },
    {
      starts,
      truth: truth && new Truth(truth, settings),
      litresOf: sealantMeter(truth ?? site, settings),
      answer: (request) =>
        operator?.answer(request) ??
        answerPlanRequest(request, { signal, onProgress: request.swaths.length ? undefined : onProgress }),
      onNotice: (notice, t) => onNotice?.({ ...notice, t }),
    },
  );
  const { mission } = simulation;
  const outcome = () => outcomeOf(simulation, site, truth, settings);

  if (starts) await simulation.runFor(SETTLING_TIME);
  // What is due by now is known to the first plan.
  for (const cue of coming.filter(({ t, revives }) => t <= simulation.now && !revives)) {
    coming.splice(coming.indexOf(cue), 1)[0].act(mission);
  }
  mission.receiveSurvey(site);
  operator?.attach(mission);
  await simulation.runUntil(() => simulation.state !== "planning");
  if (simulation.plans.length === 0 && simulation.failure && !(operator && signal?.aborted)) throw simulation.failure;

  if (operator) {
    let last: SimulatedMission | undefined;
    await driveLive(simulation, coming, settings.realTimeFactor, signal, () => operator.ended((last = outcome())));
    if (!last) throw new InputError("The mission was stopped before it had a plan, so there is nothing to write.");
    return last;
  }
  const lastEvent = Math.max(
    0,
    ...[...faults.map(({ until }) => until), coming.at(-1)?.t ?? 0].filter(Number.isFinite),
  );
  // One robot could do all the work several times over in this time: a mission that outlasts it hangs.
  const { lengthM, taskTimeS } = simulation.plans[0].figures;
  const usual = Math.max(lengthM / settings.fillSpeed, taskTimeS) + 3 * settings.cureTime + settings.refillTime;
  const truthM = lengthOfAll(truth?.crackLines ?? []);
  const patience =
    lastEvent + 600 + (10 * (usual + truthM / (settings.sealSpeed || settings.fillSpeed))) / settings.speedShare;
  await driveThrough(simulation, coming, patience, { signal, onProgress });
  return outcome();
}

function outcomeOf(simulation: Simulation, site: Site, truth: Site | undefined, settings: Settings): SimulatedMission {
  const [{ mission }, faults] = [simulation, faultsOf(settings)];
  const [plan, surveyed] = [mission.firstPlan ?? mission.plan ?? simulation.plans[0], mission.site ?? site];
  const driven = simulation.tracks().map((track) => {
    const time = mission.struckSince(track.name);
    return time < Infinity ? struckFrom(track, time) : track;
  });
  // A crack that one robot sees and another seals has the errors of both.
  const poseError = (truth ? 2 : 1) * (settings.poseBias + settings.poseJump + settings.poseNoise);
  const history = { ...mission.history(), poseError };
  const real = truth ? withTruth(surveyed, truth, settings) : surveyed;
  const cracks = history.sightings && withSightings(surveyed, history.sightings, settings).compare();
  const assessment = assessDriven(real, driven, settings, {
    ...history,
    unseen: truth && settings.sealUnseen ? cracks?.notSeen : undefined,
  });
  mission.receiveFaults(assessment.faults);
  const held = simulation.robots.filter(
    ({ name }) => !faults.some(({ kind, robot }) => kind === "fail" && robot === name),
  );
  const supplies = {
    leastCharge: Math.min(1, ...held.map(({ supplies }) => supplies.leastCharge)),
    dryM: simulation.robots.reduce((sum, { supplies }) => sum + supplies.dryM, 0),
  };
  const events = (mission.history().events ?? []).map((event) => ({ ...event, t: event.time }));
  return { site: surveyed, cracks, supplies, plan, driven, status: mission.status(), events, assessment };
}
