import type { Point } from "../geometry/point.js";
import type { Fault, FaultKind } from "../model/assessment.js";
import { counted } from "../model/inputValues.js";
import type { BeadCheck } from "./checkBeads.js";
import type { NozzleCheck } from "./checkNozzle.js";
import { UNSENSED_LIMIT } from "./checkSensing.js";
import type { TankCheck } from "./checkTank.js";
import type { Approach } from "./clearances.js";
import { SLACK } from "./legs.js";
import { totalAmount, type Spot } from "./patches.js";

const MOST_PLACES = 20;

/** What the checks found, each list worst first. */
export interface Findings {
  readonly unsensed: readonly Spot[];
  readonly unfilled: readonly Spot[];
  readonly vacantParts: readonly Point[];
  readonly conflicts: readonly Spot[];
  readonly sharedFill: readonly Spot[];
  readonly robotApproaches: readonly Approach[];
  readonly edgeApproaches: readonly Approach[];
  readonly hurried: readonly Point[];
  /** Absent for tracks that have no strokes. */
  readonly sealing?: SealingFindings;
}

export interface SealingFindings extends Omit<BeadCheck, "isSealed"> {
  readonly sealedM: number;
  readonly unsealed: readonly Spot[];
  readonly nozzles: readonly NozzleCheck[];
  readonly tanks: readonly TankCheck[];
  readonly wet: readonly Point[];
}

/** The shares of all strokes' length that may lie off a crack or on another stroke, and the metres allowed on top. */
const [OFF_CRACK_SHARE, TWICE_SHARE, TWICE_SLACK] = [0.01, 0.03, 0.1];

type Report = (kind: FaultKind, places: readonly Point[], sentence: string) => void;

const placeName = ({ x, y }: Point): string => `(${x.toFixed(2)}, ${y.toFixed(2)})`;

export function faultsOf(findings: Findings, bodyRadius: number): Fault[] {
  const faults: Fault[] = [];
  const report = (kind: FaultKind, places: readonly Point[], sentence: string, hint = "") =>
    faults.push({
      kind,
      message: `${sentence}, ${places.length > 1 ? "such as " : ""}at ${placeName(places[0])}.${hint}`,
      places: places.slice(0, MOST_PLACES).map(({ x, y }) => ({ x, y })),
    });
  const { unsensed, unfilled, conflicts, sharedFill, hurried } = findings;

  const area = totalAmount(unsensed);
  if (area > UNSENSED_LIMIT) {
    const vacant = findings.vacantParts.at(0);
    const hint = vacant && ` No robot is on the part of the deck at ${placeName(vacant)}, and none can drive to it.`;
    report("unsensed_m2", unsensed, `${area.toFixed(3)} m² of reachable ground is not sensed`, hint);
  }
  if (unfilled.length > 0) {
    report("unfilled_points", unfilled, `Filling misses ${counted(totalAmount(unfilled), "reachable crack point")}`);
  }
  if (conflicts.length > 0) {
    report("sensing_conflicts", conflicts, `Robots' explore legs meet in ${counted(conflicts.length, "place")}`);
  }
  const shared = totalAmount(sharedFill);
  if (shared > SLACK) report("shared_fill_m", sharedFill, `${shared.toFixed(3)} m is filled by two robots`);

  const contacts = findings.robotApproaches.filter(({ gap }) => gap < 2 * bodyRadius - SLACK);
  if (contacts.length > 0) {
    const [{ names, gap, t }] = contacts;
    const measure = `centres ${gap.toFixed(3)} m apart, where they need ${2 * bodyRadius} m`;
    report("closest_robots_m", contacts, `${names.join(" and ")} touch after ${t.toFixed(1)} s (${measure})`);
  }
  const scrapes = findings.edgeApproaches.filter(({ gap }) => gap < bodyRadius - SLACK);
  if (scrapes.length > 0) {
    const [{ names, gap, t }] = scrapes;
    const measure = `centre ${gap.toFixed(3)} m clear, where it needs ${bodyRadius} m`;
    report("edge_clearance_m", scrapes, `${names[0]} meets an edge or obstacle after ${t.toFixed(1)} s (${measure})`);
  }
  if (hurried.length > 0) {
    report("hurried_legs", hurried, `The speed limits are broken on ${counted(hurried.length, "leg")}`);
  }
  if (findings.sealing) reportSealing(findings.sealing, report);
  return faults;
}

function reportSealing(findings: SealingFindings, report: Report): void {
  const { sealedM, unsealed, offCrack, twice, nozzles, tanks, wet } = findings;
  if (unsealed.length > 0) {
    report("unsealed_points", unsealed, `The strokes miss ${counted(totalAmount(unsealed), "reachable crack point")}`);
  }
  if (totalAmount(offCrack) > OFF_CRACK_SHARE * sealedM) {
    report("off_crack_m", offCrack, `${totalAmount(offCrack).toFixed(2)} m of stroke lies on no crack`);
  }
  if (totalAmount(twice) > TWICE_SHARE * sealedM + TWICE_SLACK) {
    report("sealed_twice_m", twice, `${totalAmount(twice).toFixed(2)} m of crack is sealed twice`);
  }
  const ofNozzles = (key: keyof NozzleCheck) => nozzles.flatMap((nozzle) => nozzle[key]);
  const limits: [FaultKind, readonly Point[], string][] = [
    ["beyond_reach", ofNozzles("beyondReach"), "A nozzle is further from its robot than nozzle_radius"],
    ["outside_fill", ofNozzles("outsideFill"), "A stroke is laid while its robot is not on a fill leg"],
    ["sealed_too_fast", ofNozzles("sealedTooFast"), "A stroke is faster than seal_speed"],
    ["nozzle_too_fast", ofNozzles("movedTooFast"), "A nozzle is faster than nozzle_speed"],
    ["most_on_one_tank_m", tanks.flatMap(({ dry }) => dry), "A tank is asked for more than it holds"],
    ["refills_away_from_depot", tanks.flatMap(({ refillsAway }) => refillsAway), "A robot refills away from the depot"],
    ["wet_crossings", wet, "A robot crosses a stroke that is younger than cure_time"],
  ];
  for (const [kind, places, sentence] of limits) if (places.length > 0) report(kind, places, sentence);
}
