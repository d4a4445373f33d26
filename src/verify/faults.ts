import type { Point } from "../geometry/point.js";
import type { Fault, FaultKind } from "../model/assessment.js";
import { counted } from "../model/inputValues.js";
import { UNSENSED_LIMIT } from "./checkSensing.js";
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
}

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
  return faults;
}
