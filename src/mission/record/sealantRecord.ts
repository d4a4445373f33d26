import type { Polyline } from "../../geometry/polyline.js";
import { sealantMeter } from "../../model/sealant.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";

export interface SealantUse {
  /** In litres: in all, and since the last refill. */
  laid: number;
  sinceRefill: number;
  readonly refills: { readonly t: number }[];
}

/** How much sealant each robot has laid, and when it refilled. */
export class SealantRecord {
  private readonly uses = new Map<string, SealantUse>();
  private meter: { readonly site: Site; readonly litresOf: (line: Polyline) => number } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly siteOf: () => Site,
  ) {}

  litresOf(line: Polyline): number {
    const site = this.siteOf();
    if (this.meter?.site !== site) this.meter = { site, litresOf: sealantMeter(site, this.settings) };
    return this.meter.litresOf(line);
  }

  useOf(robot: string): SealantUse {
    const use = this.uses.get(robot) ?? { laid: 0, sinceRefill: 0, refills: [] };
    this.uses.set(robot, use);
    return use;
  }

  count(robot: string, bead: Polyline): void {
    const [use, litres] = [this.useOf(robot), this.litresOf(bead)];
    use.laid += litres;
    use.sinceRefill += litres;
  }

  refill(robot: string, t: number): void {
    const use = this.useOf(robot);
    use.sinceRefill = 0;
    use.refills.push({ t });
  }
}
