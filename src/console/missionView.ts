import type { Mission } from "../mission/mission.js";
import { TrailSimplifier } from "../mission/record/trailSimplifier.js";
import type { TimedPoint } from "../model/route.js";
import type { Site } from "../model/site.js";
import type { Settings } from "../settings/schema.js";
import type { Documents } from "./documents.js";

const BEAD_TOLERANCE_M = 0.02;
const [MOST_SEEN_POINTS, MOST_EVENTS] = [5000, 200];

/** The documents as the mission's thread gives them. The deck's is much work, which is left to the server's. */
export type Sources = Omit<Documents, "deck"> & { readonly deck: Site | undefined };

/** Reads a mission for the console, with as little work as may be. */
export class MissionView {
  private readonly simplifier = new TrailSimplifier<TimedPoint>(BEAD_TOLERANCE_M);
  private readonly versions = new WeakMap<object, number>();
  private latestVersion = 0;

  constructor(
    private readonly mission: Mission,
    private readonly settings: Settings,
    private readonly files: () => readonly string[],
  ) {}

  status(): Sources["status"] {
    const { mission, settings } = this;
    const { sealedM, toSealM, reopensInS } = mission.nightSoFar();
    const versions = { deck: this.versionOf(mission.site), routes: this.versionOf(mission.plan) };
    const status = { ...mission.status(), unreachable: undefined };
    return { ...status, sealedM, toSealM, reopensInS, tankVolume: settings.tankVolume, versions };
  }

  deck(): Sources["deck"] {
    return this.mission.site;
  }

  routes(): Sources["routes"] {
    const tracks = this.mission.plan?.robots ?? [];
    return { routes: tracks.map(({ name, waypoints }) => ({ name, line: waypoints.map(({ x, y }) => ({ x, y })) })) };
  }

  work(): Sources["work"] {
    const { mission } = this;
    const beads = mission.strokes().flatMap((strokes) => strokes.flatMap((stroke) => this.simplifier.linesOf(stroke)));
    const open = mission.seenCracks().filter(({ isSealed }) => !isSealed);
    const stride = Math.ceil(open.length / MOST_SEEN_POINTS);
    // Robots give way and wait for beads all the time.
    const events = mission.events.filter(({ kind }) => kind !== "holding" && kind !== "curing");
    return {
      now: mission.nightSoFar().now,
      beads: beads.map((bead) => bead.map(({ x, y, t }) => ({ x, y, t }))),
      seen: open.filter((_, at) => at % stride === 0).map(({ x, y }) => ({ x, y })),
      keepOuts: mission.keepOutLayers.map(({ source, name, region }) => ({
        name: source === "keep_out" ? name : undefined,
        region,
      })),
      events: events.slice(-MOST_EVENTS).reverse(),
      earlierEvents: Math.max(0, events.length - MOST_EVENTS),
      files: this.files(),
    };
  }

  private versionOf(thing: object | undefined): number {
    if (thing && !this.versions.has(thing)) this.versions.set(thing, ++this.latestVersion);
    return (thing && this.versions.get(thing)) ?? 0;
  }
}
