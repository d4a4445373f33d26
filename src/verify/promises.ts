import type { Point } from "../geometry/point.js";
import type { Fault, FaultKind, Terms } from "../model/assessment.js";
import { placeName, type Georeference } from "../model/georeference.js";
import { counted } from "../model/inputValues.js";
import type { Supply } from "../model/supply.js";
import { closureSeconds } from "../settings/closure.js";
import type { Settings } from "../settings/schema.js";
import type { BeadCheck } from "./checkBeads.js";
import type { NozzleCheck } from "./checkNozzle.js";
import type { PumpCheck } from "./checkPump.js";
import { UNSENSED_LIMIT } from "./checkSensing.js";
import type { TankCheck } from "./checkTank.js";
import type { WheelCheck } from "./checkWheels.js";
import type { Approach } from "./clearances.js";
import { SLACK } from "./legs.js";
import { totalAmount, type Spot } from "./patches.js";
import type { Reopening } from "./reopening.js";
import type { Tolerance } from "./tolerance.js";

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
  /** The same, with short gaps between fill runs held to the fill speed. */
  readonly dabbing: readonly Point[];
  readonly reopening: Reopening;
  /** Absent for tracks that have no strokes. */
  readonly sealing?: SealingFindings;
}

export interface SealingFindings extends Omit<BeadCheck, "isSealed">, PumpCheck {
  readonly sealedM: number;
  readonly unsealed: readonly Spot[];
  readonly gaps: readonly Spot[];
  readonly nozzles: readonly NozzleCheck[];
  readonly tanks: readonly TankCheck[];
  readonly wet: readonly Point[];
  /** Absent without `wheels`. */
  readonly wheels?: WheelCheck;
}

/** What tracks were made under. */
export interface Circumstances extends Terms {
  readonly settings: Settings;
  readonly tolerance: Tolerance;
  readonly supplies?: readonly Supply[];
  readonly georeference?: Georeference;
}

interface Breach {
  readonly places: readonly Point[];
  readonly sentence: string;
  readonly hint?: string;
}

interface PlanPromise<Found = Findings> {
  readonly kind: FaultKind;
  /** Default: always. */
  readonly applies?: (circumstances: Circumstances) => boolean;
  readonly breach: (found: Found, circumstances: Circumstances) => Breach | false;
}

/** The shares of all strokes' length that may lie off a crack or on another stroke, and the metres allowed on top. */
const [OFF_CRACK_SHARE, TWICE_SHARE, TWICE_SLACK] = [0.01, 0.03, 0.1];
/** The same for crack that is only under the ends of strokes. */
const [GAP_SHARE, GAP_SLACK] = [0.04, 0.2];
/** In metres beyond 3a. */
const BARE_SLACK = 0.05;

/** Whether this is the paper's problem, in which routes must not cross. Any other has robots share ground in turn. */
export const keepsRoutesApart = ({ settings, supplies = [], isReplanned }: Omit<Circumstances, "tolerance">): boolean =>
  !isReplanned &&
  settings.job !== "fill" &&
  settings.cureTime === 0 &&
  !settings.reopenBy &&
  settings.tankVolume === 0 &&
  supplies.every(({ capacity }) => capacity === Infinity);

/** A journal that was begun before strokes were recorded has fill runs without them. */
const hasAllStrokes = ({ isDriven, sealed = [] }: Circumstances): boolean => !isDriven || sealed.length === 0;

const anyAt = (places: readonly Point[], sentence: string): Breach | false => places.length > 0 && { places, sentence };

const OF_BODIES: readonly PlanPromise[] = [
  {
    kind: "unsensed_m2",
    breach: ({ unsensed, vacantParts: [vacant] }, { georeference }) =>
      totalAmount(unsensed) > UNSENSED_LIMIT && {
        places: unsensed,
        sentence: `${totalAmount(unsensed).toFixed(3)} m² of reachable ground is not sensed`,
        hint:
          vacant &&
          ` No robot is on the part of the deck at ${placeName(vacant, georeference)}, and none can drive to it.`,
      },
  },
  {
    kind: "unfilled_points",
    breach: ({ unfilled }) =>
      anyAt(unfilled, `Filling misses ${counted(totalAmount(unfilled), "reachable crack point")}`),
  },
  {
    kind: "sensing_conflicts",
    applies: keepsRoutesApart,
    breach: ({ conflicts }) => anyAt(conflicts, `Robots' explore legs meet in ${counted(conflicts.length, "place")}`),
  },
  {
    kind: "shared_fill_m",
    applies: keepsRoutesApart,
    breach: ({ sharedFill }) =>
      totalAmount(sharedFill) > SLACK &&
      anyAt(sharedFill, `${totalAmount(sharedFill).toFixed(3)} m is filled by two robots`),
  },
  {
    kind: "closest_robots_m",
    breach: ({ robotApproaches }, { settings: { bodyRadius } }) =>
      nearerThan(2 * bodyRadius, robotApproaches, ({ names, gap, t }) => {
        const measure = `centres ${gap.toFixed(3)} m apart, where they need ${2 * bodyRadius} m`;
        return `${names.join(" and ")} touch after ${t.toFixed(1)} s (${measure})`;
      }),
  },
  {
    kind: "edge_clearance_m",
    breach: ({ edgeApproaches }, { settings: { bodyRadius } }) =>
      nearerThan(bodyRadius, edgeApproaches, ({ names, gap, t }) => {
        const measure = `centre ${gap.toFixed(3)} m clear, where it needs ${bodyRadius} m`;
        return `${names[0]} meets an edge or obstacle after ${t.toFixed(1)} s (${measure})`;
      }),
  },
  // A robot that has left a fill run cannot know that its next plan will begin another soon.
  { kind: "hurried_legs", applies: ({ isReplanned }) => !isReplanned, breach: ({ dabbing }) => tooFast(dabbing) },
  {
    kind: "hurried_legs",
    applies: ({ isReplanned = false }) => isReplanned,
    breach: ({ hurried }) => tooFast(hurried),
  },
  {
    kind: "reopens_late",
    breach: ({ reopening: { reopensAtS, place } }, { settings }) => {
      const late = reopensAtS - closureSeconds(settings);
      return (
        late > 0 &&
        anyAt(place ? [place] : [], `The deck is not cured and empty until ${late.toFixed(0)} s after reopen_by`)
      );
    },
  },
];

const ofNozzles =
  (key: keyof NozzleCheck, sentence: string) =>
  ({ nozzles }: SealingFindings) =>
    anyAt(
      nozzles.flatMap((nozzle) => nozzle[key]),
      sentence,
    );

const ofTanks =
  (key: "dry" | "refillsAway", sentence: string) =>
  ({ tanks }: SealingFindings) =>
    anyAt(
      tanks.flatMap((tank) => tank[key]),
      sentence,
    );

/** These apply to tracks that have strokes. */
const OF_NOZZLES: readonly PlanPromise<SealingFindings>[] = [
  {
    kind: "unsealed_points",
    breach: ({ unsealed }) =>
      anyAt(unsealed, `The strokes miss ${counted(totalAmount(unsealed), "reachable crack point")}`),
  },
  {
    kind: "gaps_m",
    breach: ({ gaps, sealedM }) =>
      totalAmount(gaps) > GAP_SHARE * sealedM + GAP_SLACK &&
      anyAt(gaps, `${totalAmount(gaps).toFixed(2)} m of crack lies between the dashes of a broken bead`),
  },
  {
    kind: "off_crack_m",
    breach: ({ offCrack, sealedM }) =>
      totalAmount(offCrack) > OFF_CRACK_SHARE * sealedM &&
      anyAt(offCrack, `${totalAmount(offCrack).toFixed(2)} m of stroke lies on no crack`),
  },
  {
    kind: "sealed_twice_m",
    breach: ({ twice, sealedM }) =>
      totalAmount(twice) > TWICE_SHARE * sealedM + TWICE_SLACK &&
      anyAt(twice, `${totalAmount(twice).toFixed(2)} m of crack is sealed twice`),
  },
  {
    kind: "on_no_seal_m",
    breach: ({ onNoSeal }) =>
      anyAt(onNoSeal, `${totalAmount(onNoSeal).toFixed(2)} m of bead touches a joint or a marking`),
  },
  { kind: "beyond_reach", breach: ofNozzles("beyondReach", "A nozzle is further from its robot than nozzle_radius") },
  { kind: "outside_fill", breach: ofNozzles("outsideFill", "A stroke is laid while its robot is not on a fill leg") },
  {
    kind: "dry_fill_runs",
    applies: hasAllStrokes,
    breach: ({ dryRuns }, { isDriven, settings }) => {
      // A robot that is stopped on a fill run, before its first stroke or after its last, cuts a piece off it.
      const longest = isDriven ? 3 * settings.nozzleRadius : -1;
      return anyAt(
        dryRuns.filter(({ amount }) => amount > longest),
        "A robot fills with no stroke to lay",
      );
    },
  },
  {
    kind: "longest_bare_fill_m",
    applies: hasAllStrokes,
    breach: ({ bareFills }, { settings, tolerance }) => {
      const long = bareFills.filter(({ amount }) => amount > 3 * settings.nozzleRadius + BARE_SLACK + tolerance.metres);
      return anyAt(long, `A robot fills for ${long.at(0)?.amount.toFixed(2)} m with no crack in reach`);
    },
  },
  { kind: "sealed_too_fast", breach: ofNozzles("sealedTooFast", "A stroke is faster than seal_speed") },
  { kind: "nozzle_too_fast", breach: ofNozzles("movedTooFast", "A nozzle is faster than nozzle_speed") },
  {
    kind: "turned_too_fast",
    breach: ({ wheels }) => anyAt(wheels?.turnedTooFast ?? [], "A robot turns faster than turn_rate"),
  },
  { kind: "most_on_one_tank_m", breach: ofTanks("dry", "A tank is asked for more than it holds") },
  { kind: "refills_away_from_depot", breach: ofTanks("refillsAway", "A robot refills away from the depot") },
  { kind: "wet_crossings", breach: ({ wet }) => anyAt(wet, "A robot crosses a stroke that is younger than cure_time") },
];

/** Every promise that applies and is broken. This alone says what is a fault, for plans and driven tracks alike. */
export function faultsOf(findings: Findings, circumstances: Circumstances): Fault[] {
  const broken = <Found>(promises: readonly PlanPromise<Found>[], found: Found) =>
    promises.flatMap(({ kind, applies, breach }) => {
      const breached = (applies?.(circumstances) ?? true) && breach(found, circumstances);
      return breached ? faultOf(kind, breached, circumstances) : [];
    });
  return [...broken(OF_BODIES, findings), ...(findings.sealing ? broken(OF_NOZZLES, findings.sealing) : [])];
}

const faultOf = (kind: FaultKind, { places, sentence, hint = "" }: Breach, { georeference }: Circumstances): Fault => ({
  kind,
  message: `${sentence}, ${places.length > 1 ? "such as " : ""}at ${placeName(places[0], georeference)}.${hint}`,
  places: places.slice(0, MOST_PLACES).map(({ x, y }) => ({ x, y })),
});

function nearerThan(least: number, approaches: readonly Approach[], describe: (worst: Approach) => string) {
  const places = approaches.filter(({ gap }) => gap < least - SLACK);
  return places.length > 0 && { places, sentence: describe(places[0]) };
}

const tooFast = (legs: readonly Point[]) =>
  anyAt(legs, `The speed limits are broken on ${counted(legs.length, "leg")}`);
