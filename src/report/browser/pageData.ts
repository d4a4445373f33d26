import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import type { Georeference } from "../../model/georeference.js";
import type { Stroke, Waypoint } from "../../model/route.js";
import type { DeckFrame } from "../deckFrame.js";
import type { RobotShape } from "../robotShape.js";

/** What the page's script is given. Places are in its `frame`. */
export interface PageData extends RobotShape {
  readonly frame: DeckFrame;
  /** Only its numbers. */
  readonly georeference?: Georeference;
  readonly ground: Region;
  readonly obstacles: Region;
  /** Crack dots as x, y, x, y, …, each in millimetres from the dot before. */
  readonly crackSteps: readonly number[];
  readonly crackDotSize: number;
  /** The pieces of wet bead that wheels run over. */
  readonly runOver: readonly Polyline[];
  /** What is played: the driven tracks, or else the plan. */
  readonly played: readonly PageTrack[];
  /** The plan, where it is not what is played. */
  readonly planned?: readonly PageTrack[];
  /** For a mission with detectors. */
  readonly cracks?: Readonly<Record<CrackKind, readonly Polyline[]>>;
  readonly depot?: Point;
  readonly cureTime: number;
  /** In seconds: until the last robot stops, and until all has cured too. */
  readonly drivingTime: number;
  readonly duration: number;
  /** One for each line of the log. */
  readonly eventPlaces: readonly (Point | null)[];
  readonly findings: readonly { readonly kind: string; readonly places: readonly Point[] }[];
}

export type CrackKind = "surveyed" | "found" | "moved" | "notSeen";

export interface PageTrack {
  readonly colour: string;
  readonly waypoints: readonly Waypoint[];
  readonly strokes: readonly Stroke[];
  /** Times: of its refills, and from which it was out of the mission. */
  readonly refills: readonly number[];
  readonly outSince?: number;
}
