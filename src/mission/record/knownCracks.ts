import { lineFinder } from "../../geometry/cutLines.js";
import { piecesWhere, type Polyline } from "../../geometry/polyline.js";
import type { KnownCrack } from "../../model/sightings.js";
import type { Settings } from "../../settings/schema.js";
import type { NamedCrack } from "../../work/wholeCracks.js";
import type { Knot, SeenCracks } from "./seenCracks.js";

/** A change of status that lasts for fewer knots than this is noise, or another crack that crosses. */
const LEAST_KNOTS = 4;

/** The median of those that were measured. */
export function widthOf(knots: readonly Knot[]): number | undefined {
  const widths = knots.flatMap(({ width }) => width ?? []).sort((a, b) => a - b);
  return widths.at(widths.length >> 1);
}

/** Each seen crack and each surveyed one that no seen one stands for. `placed` has the surveyed ones where they are taken to lie. */
export function knownCracks(
  surveyed: readonly NamedCrack[],
  placed: readonly Polyline[],
  seen: SeenCracks,
  settings: Settings,
): KnownCrack[] {
  const { matchDistance, beadWidth } = settings;
  const [matchAt, asSurveyed] = [
    lineFinder(placed, matchDistance),
    lineFinder(
      surveyed.map(({ line }) => line),
      beadWidth / 2,
    ),
  ];
  // A knot beyond a surveyed crack's end is as near to it as one beside it is, but no surveyed place has it for its nearest.
  const claimed = new Set(placed.flat().flatMap((place) => seen.nearest(place, matchDistance)?.knot ?? []));
  const isSurveyed = (knot: Knot) => [knot, ...knot.links].some((near) => claimed.has(near));
  const taken = new Set(surveyed.map(({ id }) => id));
  let count = 0;
  const newId = (): string => (taken.has(`found-${++count}`) ? newId() : `found-${count}`);

  const ofSeen = seen.lines().flatMap((knots) => {
    const runs: { knots: Knot[]; crack: number; status: KnownCrack["status"] }[] = [];
    for (const run of runsOf(knots, (knot) => (isSurveyed(knot) ? matchAt(knot) : -1))) {
      const isAsSurveyed = 2 * run.knots.filter((knot) => asSurveyed(knot) >= 0).length > run.knots.length;
      runs.push({ ...run, status: run.crack < 0 ? "found" : isAsSurveyed ? "surveyed" : "moved" });
    }
    return runs.map(({ knots, crack, status }, at): KnownCrack => {
      const grownFrom = [crack, runs[at - 1]?.crack, runs[at + 1]?.crack].find((other) => other >= 0) ?? -1;
      const { id = newId(), width } = surveyed[grownFrom] ?? {};
      const { robot, t } = seen.finderOf(knots) ?? {};
      const line = [...(runs[at - 1]?.knots.slice(-1) ?? []), ...knots].map(({ x, y }) => ({ x, y }));
      return { id, line, status, width: widthOf(knots) ?? (crack < 0 ? undefined : width), robot, t };
    });
  });
  const ofSurvey = placed.flatMap((whole, at) =>
    (["surveyed", "not_seen"] as const).flatMap((status) =>
      piecesWhere(whole, (place) => !seen.supersedes(place) && seen.hasWatched(place) === (status === "not_seen")).map(
        (line): KnownCrack => ({ id: surveyed[at].id, width: surveyed[at].width, line, status }),
      ),
    ),
  );
  return [...ofSeen, ...ofSurvey];
}

/** The knots in runs that are each of one surveyed crack, or of none. */
function runsOf(knots: readonly Knot[], crackOf: (knot: Knot) => number): { knots: Knot[]; crack: number }[] {
  const cracks = knots.map(crackOf);
  const runs: { knots: Knot[]; crack: number }[] = [];
  knots.forEach((knot, at) => {
    const lasts =
      at + LEAST_KNOTS <= knots.length && cracks.slice(at, at + LEAST_KNOTS).every((crack) => crack === cracks[at]);
    const last = runs.at(-1);
    if (last && lasts && last.knots.length < LEAST_KNOTS) last.crack = cracks[at];
    if (!last || (lasts && cracks[at] !== last.crack)) runs.push({ knots: [knot], crack: cracks[at] });
    else last.knots.push(knot);
  });
  return runs;
}
