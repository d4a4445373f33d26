import { boundsOf, ORIGIN, type Point } from "../../geometry/point.js";
import { regionBounds, type Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import { thinCloud, type ThinnedCloud } from "../../geometry/thinCloud.js";
import { hasEnded, type MissionState } from "../../mission/states.js";
import type { MissionStatus } from "../../mission/status.js";
import type { Knot } from "../../mission/record/seenCracks.js";
import type { TrailPoint } from "../../mission/record/trail.js";
import { TrailSimplifier } from "../../mission/record/trailSimplifier.js";
import type { Plan } from "../../model/plan.js";
import type { Stroke } from "../../model/route.js";
import type { Site } from "../../model/site.js";
import type { Settings } from "../../settings/schema.js";
import {
  beadMarkers,
  crackMarkers,
  findingMarkers,
  keepOutMarkers,
  routeMarkers,
  seenMarkers,
  sensedMarkers,
  siteMarkers,
} from "./deckMarkers.js";
import { Lettering } from "./lettering.js";
import { deletion, MarkerMaker, SITE_FRAME, type Marker } from "./marker.js";
import { nameMarkers, robotMarkers, statusMarker } from "./robotMarkers.js";

const DECK_LAYERS = ["site", "keep-outs", "plan", "cracks", "sensed", "beads"] as const;
type DeckLayer = (typeof DECK_LAYERS)[number];
const CHANGING_LAYERS: readonly DeckLayer[] = ["cracks", "sensed", "beads"];

/** Each layer needs a latched publisher of its own, all on one topic: a late RViz then gets the last of each. */
export const VIEW_LAYERS = [...DECK_LAYERS, "robots"] as const;
export type ViewLayer = (typeof VIEW_LAYERS)[number];

/** What the view reads of a `Mission`. */
export interface ViewedMission {
  readonly site: Site | undefined;
  readonly plan: Plan | undefined;
  readonly keepOuts: Region;
  isFilled(crackPoint: number): boolean;
  seenCracks(): readonly Knot[];
  trails(): readonly (readonly TrailPoint[])[];
  strokes(): readonly (readonly Stroke[])[];
  status(): MissionStatus;
}

export interface ViewUpdate {
  /** A static transform to publish under the map frame; there at first, and whenever the site changes. */
  readonly frame?: Point & { readonly childFrameId: string };
  readonly layers: readonly { readonly layer: ViewLayer; readonly markers: readonly Marker[] }[];
}

/** RViz forgets its markers when time jumps back or a switch is toggled, so even an unchanged layer is sent again. */
const UNCHANGED_PERIOD_S = 10;
const CHANGING_PERIOD_S = 1;
/** A layer with more points than this is sent less often in proportion, which bounds its share of the node's time. */
const POINTS_PER_PERIOD = 5000;
const CRACK_CELL_M = 0.05;
const BEAD_TOLERANCE_M = 0.02;
const MOST_CRACK_DOTS = 8000;

/** Turns a mission into RViz markers. An update holds the robots and at most one larger layer, so none takes long. */
export class FleetView {
  private maker = new MarkerMaker(ORIGIN);
  private site: Site | undefined;
  private plan: Plan | undefined;
  private keepOuts: Region = [];
  private state: MissionState | undefined;
  private dots: ThinnedCloud | undefined;
  private ground = new RegionIndex([]);
  private bounds = boundsOf([ORIGIN]);
  private readonly dueAt = new Map<DeckLayer, number>();
  /** The deletion of every marker that a layer has held. A subscriber may miss a message, so these are repeated. */
  private readonly deletions = new Map<ViewLayer, Map<string, Marker>>();
  private readonly simplifier: TrailSimplifier;
  private readonly beadSimplifier = new TrailSimplifier(BEAD_TOLERANCE_M);

  constructor(private readonly settings: Settings) {
    this.simplifier = new TrailSimplifier(settings.sensorRadius / 25);
  }

  /** Call two to five times a second; `seconds` is from a steady clock. */
  update(mission: ViewedMission, seconds: number): ViewUpdate {
    const newFrame = mission.site !== this.site || this.deletions.size === 0;
    if (newFrame) this.adopt(mission.site);
    // Plans may come faster than layers are drawn, and must not crowd the others out.
    if (mission.plan !== this.plan) this.dueAt.set("plan", Math.min(seconds, this.dueAt.get("plan") ?? -Infinity));
    this.plan = mission.plan;
    if (mission.keepOuts !== this.keepOuts) this.dueAt.delete("keep-outs");
    this.keepOuts = mission.keepOuts;
    const status = mission.status();
    if (status.state !== this.state)
      for (const layer of [...CHANGING_LAYERS, "plan" as const]) this.dueAt.delete(layer);
    this.state = status.state;
    const lettering = new Lettering(this.maker, this.ground);
    const robots = [
      statusMarker(lettering, status, this.bounds),
      ...nameMarkers(lettering, status, this.settings),
      ...robotMarkers(this.maker, status, this.settings),
    ];
    return {
      frame: newFrame ? { childFrameId: SITE_FRAME, ...this.maker.origin } : undefined,
      layers: [...this.mostOverdue(mission, seconds), this.complete("robots", robots)],
    };
  }

  private adopt(site: Site | undefined): void {
    this.site = site;
    this.dots = undefined;
    this.dueAt.clear();
    if (!site) return;
    this.ground = new RegionIndex(site.ground);
    const { minX, minY, maxX, maxY } = (this.bounds = regionBounds(site.ground));
    this.maker = new MarkerMaker({ x: (minX + maxX) / 2, y: (minY + maxY) / 2 });
  }

  private mostOverdue(mission: ViewedMission, seconds: number): ViewUpdate["layers"] {
    const dueAt = (layer: DeckLayer): number => this.dueAt.get(layer) ?? -Infinity;
    const layer = DECK_LAYERS.reduce((first, other) => (dueAt(other) < dueAt(first) ? other : first));
    if (!this.site || dueAt(layer) > seconds) return [];
    const markers = this.draw(layer, this.site, mission);
    const changing = CHANGING_LAYERS.includes(layer) && this.state === "running";
    const points = markers.reduce((sum, marker) => sum + (marker.points?.length ?? 0), 0);
    this.dueAt.set(
      layer,
      seconds + (changing ? CHANGING_PERIOD_S : UNCHANGED_PERIOD_S) * Math.max(1, points / POINTS_PER_PERIOD),
    );
    return [this.complete(layer, markers)];
  }

  private draw(layer: DeckLayer, site: Site, mission: ViewedMission): Marker[] {
    const { maker, settings } = this;
    switch (layer) {
      case "site":
        return siteMarkers(maker, site, settings);
      case "keep-outs":
        return keepOutMarkers(maker, this.keepOuts);
      case "plan": {
        const { plan } = mission;
        if (!plan) return [];
        const routes = this.state && hasEnded(this.state) ? [] : routeMarkers(maker, plan, settings);
        return [...routes, ...findingMarkers(maker, plan)];
      }
      case "cracks":
        this.dots ??= thinCloud(site.crackPoints, CRACK_CELL_M, MOST_CRACK_DOTS);
        return [
          ...crackMarkers(maker, this.dots, (index) => mission.isFilled(index), settings),
          ...seenMarkers(maker, mission.seenCracks(), MOST_CRACK_DOTS),
        ];
      case "beads":
        return beadMarkers(
          maker,
          mission
            .strokes()
            .flat()
            .flatMap((stroke) => this.beadSimplifier.linesOf(stroke)),
          settings,
        );
      case "sensed":
        return sensedMarkers(
          maker,
          mission.trails().flatMap((trail) => this.simplifier.linesOf(trail)),
          settings,
        );
    }
  }

  /** Adds deletions for what the layer held before and holds no more. */
  private complete(layer: ViewLayer, markers: readonly Marker[]): ViewUpdate["layers"][number] {
    const known = this.deletions.get(layer) ?? new Map<string, Marker>();
    this.deletions.set(layer, known);
    const gone = new Map(known);
    for (const marker of markers) {
      const key = `${marker.ns}/${marker.id}`;
      if (!gone.delete(key)) known.set(key, deletion(marker));
    }
    return { layer, markers: [...markers, ...gone.values()] };
  }
}
