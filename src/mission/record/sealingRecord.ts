import { beadLines, coverOf } from "../../geometry/beadLines.js";
import { distance, type Point } from "../../geometry/point.js";
import type { Sightings } from "../../model/sightings.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import { BeadRecord, type BeadEntry } from "./beadRecord.js";
import { CrackRecord } from "./crackRecord.js";
import { SealantRecord } from "./sealantRecord.js";
import { SeenCracks, type Knot } from "./seenCracks.js";
import type { JoinedSurveys } from "./surveys.js";
import type { Struck } from "./withFillDuring.js";

/** The cracks, surveyed and seen, and the beads on them. It keeps what each says of the other in step. */
export class SealingRecord {
  cracks: CrackRecord;
  readonly seen: SeenCracks;
  readonly beads = new BeadRecord();
  readonly sealant: SealantRecord;
  readonly struck = new Map<string, Struck[]>();
  sealedKnots = 0;
  private readonly reach: number;

  constructor(
    survey: Site,
    private readonly settings: Settings,
  ) {
    this.cracks = new CrackRecord(survey, settings);
    this.seen = new SeenCracks(settings);
    this.sealant = new SealantRecord(settings, () => this.cracks.site);
    this.reach = coverOf(settings.beadWidth).laid;
  }

  /** Undefined until a detector has been heard. */
  get sightings(): Sightings | undefined {
    const { sightings } = this.seen;
    return sightings && { ...sightings, placement: this.cracks.placement };
  }

  lay(robot: string, entry: BeadEntry): void {
    const from = this.beads.add(robot, entry);
    this.markSealed(from, entry);
    this.sealant.count(robot, [from, entry]);
  }

  /** Returns the knots that are new or have moved, and are not sealed. */
  see(change: Sightings): Knot[] {
    const knots = this.seen.apply(change);
    for (const knot of knots) if (this.beads.near(knot, knot, this.reach).length > 0) this.seal(knot);
    return knots.filter(({ isSealed }) => !isSealed);
  }

  /** Takes back what a robot has laid since a time. Returns the metres. */
  strike(robot: string, t: number): number {
    const taken = this.beads.retract(robot, t);
    const earlier = (this.struck.get(robot) ?? []).filter(([from]) => from < t);
    this.struck.set(robot, [...earlier, [t, this.beads.latestOf(robot)?.t ?? t]]);
    for (const piece of taken) {
      this.cracks.markUnsealed(piece.from, piece);
      for (const knot of this.seen.places.near(piece.from, piece, this.reach)) {
        if (knot.isSealed) this.sealedKnots--;
        knot.isSealed = false;
      }
    }
    const beside = taken.flatMap((piece) => this.beads.near(piece.from, piece, 2 * this.reach));
    for (const piece of beside) this.markSealed(piece.from, piece);
    return taken.reduce((sum, piece) => sum + distance(piece.from, piece), 0);
  }

  takeFilledAsSealed(): void {
    const { cracks, beads } = this;
    beads.earlier = beadLines(cracks.reachedPoints(), this.settings.beadWidth, { lines: cracks.site.crackLines });
    for (const line of beads.earlier) cracks.markSealed(line);
  }

  /** The cracks as they would be with a later survey. */
  cracksWith(survey: JoinedSurveys): CrackRecord {
    return this.cracks.withSurvey(survey, this.beads.lines());
  }

  private markSealed(from: Point, to: Point): void {
    this.cracks.markSealed([from, to]);
    for (const knot of this.seen.places.near(from, to, this.reach)) this.seal(knot);
  }

  private seal(knot: Knot): void {
    if (knot.isSealed) return;
    this.cracks.markSuperseded(knot, (point) => this.seen.supersedes(point));
    this.sealedKnots++;
    knot.isSealed = true;
  }
}
