import { DisjointSets } from "../geometry/disjointSets.js";
import { CloudGrid } from "../geometry/cloudGrid.js";
import { toCloud } from "../geometry/pointCloud.js";
import { polylineLength } from "../geometry/polyline.js";
import { cracksOf, type Crack, type Site } from "../model/site.js";

/** In metres. Traced lines whose ends are this near are branches of one crack. */
const JUNCTION = 0.06;

export interface NamedCrack extends Crack {
  readonly id: string;
  /** Of all the lines that have its id. */
  readonly wholeLength: number;
}

/** A site's crack lines, each with an id. Where the survey gives none, one is made from its place in the survey. */
export function namedCracks(site: Site): NamedCrack[] {
  const cracks = cracksOf(site);
  const groups = new DisjointSets<number>();
  if (site.isTraced) {
    const ends = cracks.flatMap(({ line }) => [line[0], line[line.length - 1]]);
    const grid = new CloudGrid(toCloud(ends));
    ends.forEach((end, at) => grid.someNear(end, end, JUNCTION, (other) => (groups.join(at >> 1, other >> 1), false)));
  }
  const [given, made] = [new Set(site.crackIds), new Map<number, string>()];
  const lengths = new Map<string, number>();
  const named = cracks.map((crack, at) => {
    let id = crack.id ?? made.get(groups.rootOf(at)) ?? `crack-${at + 1}`;
    while (!crack.id && given.has(id)) id += "b";
    if (!crack.id) made.set(groups.rootOf(at), id);
    lengths.set(id, (lengths.get(id) ?? 0) + polylineLength(crack.line));
    return { ...crack, id };
  });
  return named.map((crack) => ({ ...crack, wholeLength: lengths.get(crack.id) ?? 0 }));
}
