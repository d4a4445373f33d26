import { difference } from "../../geometry/clipping.js";
import { distance, type Point } from "../../geometry/point.js";
import type { Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Site } from "../../model/site.js";
import { keepOutsOf, withObstacles, type GroundLayer } from "./groundLayers.js";

/** Where robots may be, by one survey and the layers on it. Each part is worked out when it is first asked for. */
export class Ground {
  private made: { site?: Site; deck?: RegionIndex; keepOuts?: RegionIndex; open?: RegionIndex } = {};

  constructor(
    readonly survey: Site | undefined,
    readonly layers: readonly GroundLayer[],
  ) {}

  /** The survey with its obstacles, and without the keep-outs. */
  get site(): Site | undefined {
    return (this.made.site ??= this.survey && withObstacles(this.survey, this.layers));
  }

  get keepOuts(): Region {
    return this.keepOutIndex.region;
  }

  /** 0 on the deck, in a keep-out too. */
  distanceToDeck(point: Point): number {
    return (this.made.deck ??= new RegionIndex(this.site?.ground ?? [])).distanceTo(point);
  }

  distanceToKeepOut(point: Point): number {
    return this.keepOuts.length > 0 ? this.keepOutIndex.distanceTo(point) : Infinity;
  }

  /** From the nearest edge, obstacle or keep-out; 0 beyond one. */
  clearanceAt(point: Point): number {
    const open = (this.made.open ??= new RegionIndex(difference(this.site?.ground ?? [], this.keepOuts)));
    return open.contains(point) ? distance(point, open.nearestBoundaryPoint(point)) : 0;
  }

  /** This, or another if the survey or the layers are no longer these. */
  updated(survey: Site | undefined, layers: readonly GroundLayer[]): Ground {
    return survey === this.survey && layers === this.layers ? this : new Ground(survey, layers);
  }

  private get keepOutIndex(): RegionIndex {
    return (this.made.keepOuts ??= new RegionIndex(keepOutsOf(this.layers)));
  }
}
