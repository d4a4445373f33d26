// What the console's page is told, as JSON. Places are in the map frame, and what is infinite is left out.
import type { Point } from "../geometry/point.js";
import type { Polyline } from "../geometry/polyline.js";
import type { Region } from "../geometry/region.js";
import type { MissionEvent, MissionStatus, RobotStatus } from "../mission/status.js";
import type { Stroke } from "../model/route.js";
import type { DeckFrame } from "../report/deckFrame.js";
import type { RobotShape } from "../report/robotShape.js";

export interface RobotView extends Omit<RobotStatus, "litres" | "poseAgeS"> {
  readonly litres?: number;
}

export interface StatusDocument extends Omit<MissionStatus, "robots" | "unreachable" | "closureLeftS"> {
  readonly robots: readonly RobotView[];
  readonly closureLeftS?: number;
  /** See `NightSoFar`. */
  readonly sealedM: number;
  readonly toSealM: number;
  readonly reopensInS: number;
  /** In litres; 0 for no limit. */
  readonly tankVolume: number;
  /** Each changes with its document. */
  readonly versions: { readonly deck: number; readonly routes: number };
}

/** Empty until a survey has come. */
export interface DeckDocument {
  readonly deck?: {
    readonly frame: DeckFrame;
    readonly ground: Region;
    readonly obstacles: Region;
    /** Those that are to be sealed. */
    readonly cracks: readonly Polyline[];
    readonly depot?: Point;
    readonly robot: RobotShape;
    readonly cureTime: number;
  };
}

export interface RoutesDocument {
  readonly routes: readonly { readonly name: string; readonly line: Polyline }[];
}

export interface WorkDocument {
  /** On the clock of the beads. */
  readonly now: number;
  readonly beads: readonly Stroke[];
  /** Points of the cracks that robots have seen and not sealed. */
  readonly seen: readonly Point[];
  /** One without a name comes from a mask, and cannot be removed here. */
  readonly keepOuts: readonly { readonly name?: string; readonly region: Region }[];
  /** The latest, newest first, and how many come before them. */
  readonly events: readonly MissionEvent[];
  readonly earlierEvents: number;
  readonly files: readonly string[];
}

/** Each is at /api/NAME. */
export interface Documents {
  readonly status: StatusDocument;
  readonly deck: DeckDocument;
  readonly routes: RoutesDocument;
  readonly work: WorkDocument;
}
