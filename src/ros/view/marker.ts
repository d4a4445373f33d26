import { ORIGIN, type Point } from "../../geometry/point.js";
import type { Triangles } from "../../geometry/triangles.js";
import { channelsOf } from "../../report/svg/palette.js";

/** Markers are drawn in this frame, at the middle of the deck: RViz draws in single precision, and opens on it. */
export const SITE_FRAME = "crackfleet_site";

export const MarkerType = { CYLINDER: 3, LINE_LIST: 5, POINTS: 8, TEXT_VIEW_FACING: 9, TRIANGLE_LIST: 11 } as const;
export const MarkerAction = { ADD: 0, DELETE: 2 } as const;

interface Vector extends Point {
  readonly z: number;
}

type Colour = Readonly<Record<"r" | "g" | "b" | "a", number>>;

/** A visualization_msgs/Marker. Fields left out are zero, the stamp too, so that no clock can make a marker stale. */
export interface Marker {
  readonly header: { readonly frame_id: string };
  readonly ns: string;
  readonly id: number;
  readonly action: number;
  readonly type?: number;
  readonly pose?: { readonly position: Vector; readonly orientation: Vector & { readonly w: number } };
  readonly scale?: Vector;
  readonly color?: Colour;
  readonly colors?: readonly (Colour | undefined)[];
  readonly points?: readonly Vector[];
  readonly text?: string;
}

/** What names a marker, and how it is shown. RViz lists each `ns` with a switch. */
export interface Look {
  readonly ns: string;
  readonly id?: number;
  readonly colour: string;
  readonly alpha?: number;
  /** Height above the deck, in metres. */
  readonly z: number;
}

/** Makes markers from shapes in the map frame. A shape with no points gives none, as RViz takes that for an error. */
export class MarkerMaker {
  /** @param origin Where `SITE_FRAME` lies in the map frame. */
  constructor(readonly origin: Point) {}

  /** RViz shades triangles by its light, and so changes their colour, unless each corner has a colour of its own. */
  triangles(look: Look, triangles: Triangles): Marker[] {
    const markers = this.ofPoints(look, MarkerType.TRIANGLE_LIST, triangles, { x: 1, y: 1, z: 1 });
    return markers.map((shaded) => ({ ...shaded, colors: triangles.map(() => shaded.color) }));
  }

  lines(look: Look, segments: readonly (readonly [Point, Point])[], width: number): Marker[] {
    return this.ofPoints(look, MarkerType.LINE_LIST, segments.flat(), { x: width, y: 0, z: 0 });
  }

  dots(look: Look, points: readonly Point[], size: number): Marker[] {
    return this.ofPoints(look, MarkerType.POINTS, points, { x: size, y: size, z: 0 });
  }

  /** Stands on `look.z`. */
  cylinder(look: Look, at: Point, radius: number, height: number): Marker {
    const centred = { ...look, z: look.z + height / 2 };
    return marker(centred, MarkerType.CYLINDER, this.local(at), { x: 2 * radius, y: 2 * radius, z: height });
  }

  label(look: Look, at: Point, text: string, height: number): Marker {
    // RViz takes scale.x for twice the width of a space, and its font has few characters beyond ASCII.
    const scale = { x: 0.6 * height, y: 0, z: height };
    return {
      ...marker(look, MarkerType.TEXT_VIEW_FACING, this.local(at), scale),
      text: text.replace(/[^\n -~]/g, "?"),
    };
  }

  private ofPoints(look: Look, type: number, points: readonly Point[], scale: Vector): Marker[] {
    if (points.length === 0) return [];
    return [{ ...marker(look, type, ORIGIN, scale), points: points.map((point) => this.local(point)) }];
  }

  private local({ x, y }: Point): Vector {
    return { x: x - this.origin.x, y: y - this.origin.y, z: 0 };
  }
}

export const deletion = ({ header, ns, id }: Marker): Marker => ({ header, ns, id, action: MarkerAction.DELETE });

function marker({ ns, id = 0, colour, alpha = 1, z }: Look, type: number, at: Point, scale: Vector): Marker {
  const [r, g, b] = channelsOf(colour);
  return {
    header: { frame_id: SITE_FRAME },
    ns,
    id,
    action: MarkerAction.ADD,
    type,
    pose: { position: { x: at.x, y: at.y, z }, orientation: { x: 0, y: 0, z: 0, w: 1 } },
    scale,
    color: { r, g, b, a: alpha },
  };
}
