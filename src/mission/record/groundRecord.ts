import { difference, union } from "../../geometry/clipping.js";
import { distance, type Point } from "../../geometry/point.js";
import { regionArea, type Region } from "../../geometry/region.js";
import { RegionIndex } from "../../geometry/regionIndex.js";
import type { Site } from "../../model/site.js";
import { areSameLayers, isKeepOut, keepOutsOf, withLayer, withObstacles, type GroundLayer } from "./groundLayers.js";
import type { JournalRecord } from "./journal.js";
import { isSameGround } from "./surveys.js";

/** In square metres. */
const ROUNDING = 1e-4;

/** See `MissionRecord`. */
interface Surveys {
  readonly accepted: Site | undefined;
  readonly proposed: Site | undefined;
}

/** Where robots may be: the newest survey's ground, less the layers on it. */
export class GroundRecord {
  /** The layers that the robots' paths keep clear of. */
  planned: readonly GroundLayer[] = [];
  layers: readonly GroundLayer[] = [];
  /** The grounds of this mission's surveys, and of the newest one, planned or not. */
  private surveyed: Region[] = [];
  private newest: Region | undefined;
  private readonly keepOutIndex = remembering((layers: readonly GroundLayer[]) => new RegionIndex(keepOutsOf(layers)));
  private readonly siteWith = remembering(withObstacles);
  private readonly deckIndex = remembering(
    (site: Site | undefined, layers: readonly GroundLayer[]) =>
      new RegionIndex(site ? withObstacles(site, layers).ground : []),
  );
  private readonly openIndex = remembering(
    (deck: Region, keepOuts: Region) => new RegionIndex(keepOuts.length > 0 ? difference(deck, keepOuts) : deck),
  );

  constructor(
    private readonly surveys: Surveys,
    private readonly write: (record: JournalRecord) => void,
  ) {}

  /** All surveys that stand, with the layers that are obstacles; before there is any, the one that is proposed. */
  get site(): Site | undefined {
    const survey = this.surveys.accepted ?? this.surveys.proposed;
    return survey && this.siteWith(survey, this.layers);
  }

  get keepOuts(): Region {
    return this.keepOutIndex(this.layers).region;
  }

  /** A proposed survey needs no layer for the ground that it takes itself. */
  get layersToPlan(): readonly GroundLayer[] {
    const [{ proposed }, { newest, layers }] = [this.surveys, this];
    const isNewest = proposed && newest && isSameGround(proposed.ground, newest);
    return isNewest ? layers.filter(({ source }) => source !== "survey") : layers;
  }

  /** Whether the ground has changed since the paths were planned. */
  get isUnplanned(): boolean {
    return !areSameLayers(this.layers, this.planned);
  }

  /** See `PlanRequest.formerGround`. `isFresh` says that the proposed survey begins a new mission. */
  former(isFresh: boolean): Region | undefined {
    const { proposed } = this.surveys;
    const grounds = [...(isFresh ? [] : this.surveyed), ...(proposed ? [proposed.ground] : [])];
    return grounds.length > 1 || !this.layers.every(isKeepOut) ? union(...grounds) : undefined;
  }

  /** 0 on the deck, in a keep-out too. */
  distanceToDeck(point: Point): number {
    return this.deck.distanceTo(point);
  }

  distanceToKeepOut(point: Point): number {
    return this.keepOuts.length > 0 ? this.keepOutIndex(this.layers).distanceTo(point) : Infinity;
  }

  /** From the nearest edge, obstacle or keep-out; 0 beyond one. */
  clearanceAt(point: Point): number {
    const { open } = this;
    return open.contains(point) ? distance(point, open.nearestBoundaryPoint(point)) : 0;
  }

  /** Returns whether that changes the layer. A change that lies off the deck leaves the paths as good as they were. */
  setLayer(layer: GroundLayer): boolean {
    const [last, { accepted, proposed }] = [this.layers, this.surveys];
    const before = accepted && !proposed && !this.isUnplanned ? this.open.region : undefined;
    this.replay(layer);
    if (this.layers === last) return false;
    this.write({ kind: "layer", ...layer });
    const changeTo = (from: Region, to: Region) => regionArea(difference(from, to)) + regionArea(difference(to, from));
    if (before && changeTo(before, this.open.region) < ROUNDING) this.planned = this.layers;
    return true;
  }

  /** Ground that a survey of this deck takes away is lost from when the survey comes, whether or not it can be planned. */
  noteNewest(ground: Region, isSameDeck: boolean): void {
    const accepted = this.surveys.accepted?.ground;
    this.newest = isSameDeck || !accepted ? ground : undefined;
    const differs = accepted && isSameDeck && !isSameGround(accepted, ground);
    this.setLayer({ source: "survey", name: "", region: differs ? difference(accepted, ground) : [] });
  }

  noteAccepted(): void {
    if (this.newest) this.noteNewest(this.newest, true);
  }

  noteSurveyed(ground: Region, isFresh: boolean): void {
    this.surveyed = [...(isFresh ? [] : this.surveyed.filter((other) => !isSameGround(other, ground))), ground];
  }

  replay({ source, name, region }: GroundLayer): void {
    this.layers = withLayer(this.layers, { source, name, region });
  }

  /** The records that carry the layers into a new journal. */
  carryOver(): JournalRecord[] {
    return this.layers.map((layer) => ({ kind: "layer", ...layer }));
  }

  private get open(): RegionIndex {
    return this.openIndex(this.deck.region, this.keepOuts);
  }

  private get deck(): RegionIndex {
    return this.deckIndex(this.surveys.proposed ?? this.surveys.accepted, this.layers);
  }
}

/** A function that is called again only when it is given other objects than the last time. */
function remembering<Inputs extends unknown[], Value>(
  make: (...inputs: Inputs) => Value,
): (...inputs: Inputs) => Value {
  let last: { readonly inputs: Inputs; readonly value: Value } | undefined;
  return (...inputs) => {
    if (!last?.inputs.every((input, at) => input === inputs[at])) last = { inputs, value: make(...inputs) };
    return last.value;
  };
}
