import type { Point } from "../../geometry/point.js";
import type { Polyline } from "../../geometry/polyline.js";
import type { Region } from "../../geometry/region.js";
import type { Georeference } from "../../model/georeference.js";
import type { Stroke, Waypoint } from "../../model/route.js";
import type { Finding } from "../findings.js";

/** What the page's script is given. Places are in metres from `origin`, since a canvas draws in single precision. */
export interface PageData {
  /** The middle of the picture, in the map frame. */
  readonly origin: Point;
  /** Only its numbers. */
  readonly georeference?: Georeference;
  readonly width: number;
  readonly height: number;
  readonly ground: Region;
  readonly obstacles: Region;
  /** Crack dots as x, y, x, y, …, each in millimetres from the dot before. */
  readonly crackSteps: readonly number[];
  readonly crackDotSize: number;
  readonly sensorRadius: number;
  readonly nozzleRadius: number;
  readonly beadWidth: number;
  readonly bodyRadius: number;
  /** In the robot's frame; empty for robots that never turn. */
  readonly wheels: readonly Point[];
  readonly wheelWidth: number;
  /** The pieces of wet bead that wheels run over. */
  readonly runOver: readonly Polyline[];
  /** What is played: the driven tracks, or else the plan. */
  readonly played: readonly PageTrack[];
  /** The plan, where it is not what is played. */
  readonly planned?: readonly PageTrack[];
  /** For a mission with detectors. */
  readonly cracks?: Readonly<Record<CrackKind, readonly Polyline[]>>;
  readonly duration: number;
  readonly findings: readonly Pick<Finding, "kind" | "places">[];
}

export type CrackKind = "surveyed" | "found" | "moved" | "notSeen";

export interface PageTrack {
  readonly colour: string;
  readonly waypoints: readonly Waypoint[];
  readonly strokes: readonly Stroke[];
}
