import { distance } from "../geometry/point.js";
import type { Region } from "../geometry/region.js";
import { RegionIndex } from "../geometry/regionIndex.js";
import { squaredDistanceToSegment } from "../geometry/segment.js";
import type { Unreachable } from "../model/assessment.js";
import type { Site } from "../model/site.js";
import { isFill, LegIndex, SLACK, type TrackLeg } from "./legs.js";
import { Patches, type Spot } from "./patches.js";
import type { Limit } from "../work/reach.js";

/**
 * Points come row by row from a mask and in order along a line, so each is near the last one in its column of the
 * site. Remembering one answer a column spares nearly all searches.
 */
const COLUMNS = 4096;
const columnOf = (x: number): number => (x * 4) & (COLUMNS - 1);

export interface FillingCheck {
  readonly reachablePoints: number;
  readonly missed: readonly Spot[];
  readonly unsealed: readonly Spot[];
  readonly unreachable: readonly Unreachable[];
}

interface Marks {
  /** For each crack point, if the tracks have strokes. */
  readonly isSealed?: Uint8Array;
  /** For each crack point, if any work is deferred. */
  readonly isDeferred?: Uint8Array;
  /** A driven bead fills what it covers, also where its edge lies beyond the nozzle's reach. */
  readonly isDriven?: boolean;
}

export function checkFilling(
  site: Site,
  limits: readonly Limit[],
  legs: readonly TrackLeg[],
  radius: number,
  { isSealed, isDeferred, isDriven }: Marks = {},
): FillingCheck {
  const isFilled = fillTest(legs.filter(isFill), radius + SLACK);
  const isDemanded = insideTest(limits[limits.length - 1].region);
  const excuses = [
    { applies: insideTest(site.obstacles), reason: "under an obstacle" },
    ...[{ region: site.ground, reason: "off the deck" }, ...limits].map(({ region, reason }) => {
      const isInside = insideTest(region);
      return { applies: (x: number, y: number) => !isInside(x, y), reason };
    }),
  ].map((excuse) => ({ ...excuse, patches: new Patches() }));

  const [missed, unsealed] = [new Patches(), new Patches()];
  const points = site.crackPoints;
  let reachablePoints = 0;
  for (let at = 0; at < points.length; at += 2) {
    const x = points[at];
    const y = points[at + 1];
    const demanded = isDemanded(x, y);
    if (demanded && isDeferred?.[at / 2]) continue;
    if (demanded) reachablePoints++;
    if (demanded && isSealed?.[at / 2] === 0) unsealed.add(x, y, 1);
    if (isFilled(x, y) || (isDriven && demanded && isSealed?.[at / 2])) continue;
    (demanded ? missed : firstExcuse(excuses, x, y).patches).add(x, y, 1);
  }
  const unreachable = excuses.flatMap(({ patches, reason }) =>
    patches.list().map((patch): Unreachable => ({ ...patch, kind: "crack", reason })),
  );
  return { reachablePoints, missed: missed.list(), unsealed: unsealed.list(), unreachable };
}

type PointTest = (x: number, y: number) => boolean;

const firstExcuse = <Excuse extends { applies: PointTest }>(excuses: readonly Excuse[], x: number, y: number): Excuse =>
  excuses.find(({ applies }) => applies(x, y)) ?? excuses[excuses.length - 1];

function fillTest(fills: readonly TrackLeg[], radius: number): PointTest {
  const index = new LegIndex(fills);
  const lastLeg = new Array<TrackLeg | undefined>(COLUMNS).fill(undefined);
  const reaches = ({ from, to }: TrackLeg, x: number, y: number) =>
    squaredDistanceToSegment(x, y, from.x, from.y, to.x, to.y) <= radius * radius;
  const search = (x: number, y: number) => index.near({ x, y }, { x, y }, radius).find((leg) => reaches(leg, x, y));
  return (x, y) => {
    const column = columnOf(x);
    const last = lastLeg[column];
    return (last !== undefined && reaches(last, x, y)) || (lastLeg[column] = search(x, y)) !== undefined;
  };
}

/** An answer holds throughout the disc that reaches from its point to the boundary. */
function insideTest(region: Region): PointTest {
  const index = new RegionIndex(region);
  const discAt = (x: number, y: number) => {
    const radius = distance({ x, y }, index.nearestBoundaryPoint({ x, y }));
    return { x, y, squaredRadius: radius * radius, isInside: index.contains({ x, y }) };
  };
  const lastDisc = new Array<ReturnType<typeof discAt> | undefined>(COLUMNS).fill(undefined);
  return (x, y) => {
    const column = columnOf(x);
    const disc = lastDisc[column];
    if (disc && (x - disc.x) ** 2 + (y - disc.y) ** 2 < disc.squaredRadius) return disc.isInside;
    return (lastDisc[column] = discAt(x, y)).isInside;
  };
}
