import type { SearchRecord } from "../../model/plan.js";
import { morseViolations } from "./morseBound.js";
import type { BestTour } from "./bestTour.js";

/** What the plan records of the search: sums over the districts, for the sweep direction that each chose. */
export function searchRecord(districts: readonly BestTour[]): SearchRecord {
  const total = (count: (district: BestTour) => number): number => districts.reduce((sum, one) => sum + count(one), 0);
  const edgesOfKind = (kind: string) =>
    total(({ graphs }) => graphs.simplified.edges.filter((edge) => edge.kind === kind).length);
  const cyclesWhere = (test: (kinds: string[]) => boolean): number =>
    total(
      ({ basis, graphs }) =>
        basis.filter(({ edges }) => test(edges.map((edge) => graphs.simplified.edges[edge].kind))).length,
    );
  const relaxations: [number, string][] = [
    [districts.length > 1 ? districts.length : 0, "districts searched one by one"],
    [cyclesWhere((kinds) => kinds.length <= 2), "loops and pairs of parallel edges taken as cycles"],
    [cyclesWhere((kinds) => !kinds.includes("reeb")), "cycles without a cell, as in mesh cracking"],
    [edgesOfKind("link"), "links between parts that cracks, obstacles or the outline cut off"],
    [
      total(({ collection }) => collection.relaxedComponents),
      "components with no sequence found that keeps every merging rule",
    ],
  ];
  return {
    planner: "hcmr",
    sweepDirectionsDeg: districts.map(({ graphs }) => (((graphs.sweepAngle * 180) / Math.PI + 180) % 180).toFixed(1)),
    crackEdges: edgesOfKind("crack"),
    cells: edgesOfKind("reeb"),
    oddNodePairings: edgesOfKind("pairing"),
    cycles: total(({ basis }) => basis.length),
    hierarchyLevels: Math.max(0, ...districts.flatMap(({ components }) => components.map(({ level }) => level + 1))),
    collectionSize: total(({ toursTried }) => toursTried),
    collectionExhausted: districts.every(({ exhausted }) => exhausted),
    morseViolations: total(({ graphs, basis, tour }) => morseViolations(graphs.simplified, basis, tour).length),
    relaxed: relaxations.filter(([count]) => count > 0).map(([count, what]) => `${what}: ${count}`),
  };
}
