import type { Waypoint } from "../../model/route.js";
import { modeRuns } from "../modeRuns.js";
import { COLOURS } from "../svg/palette.js";
import type { CrackDot } from "./crackDots.js";
import { drawBeads } from "./drawBeads.js";
import { drawRobot } from "./drawRobot.js";
import type { CrackKind, PageData, PageTrack } from "./pageData.js";
import type { Layer, Painter } from "./painter.js";
import { countBy, nozzleAt, trackBetween, waypointAt } from "./playback.js";

/** Times are rounded on their way into the page. */
const ROUNDING_S = 0.02;

/** From the bottom up. */
export function layersOf(data: PageData, dots: readonly CrackDot[]): Layer[] {
  const { ground, obstacles, played, planned = played, sensorRadius, nozzleRadius } = data;
  return [
    {
      id: "ground",
      begin(painter) {
        painter.region(obstacles, COLOURS.obstacle, COLOURS.edge, 0.6);
        painter.region(ground, COLOURS.deck, COLOURS.edge, 1.4);
      },
    },
    {
      id: "sensed",
      label: "Sensed ground",
      opacity: 0.14,
      begin: (painter) => painter.clip(ground),
      advance: alongTracks(played, (painter, part, colour) => painter.line(part, colour, 2 * sensorRadius)),
    },
    {
      id: "plan",
      label: "Planned routes",
      opacity: 0.45,
      begin: (painter) => planned.forEach(({ waypoints, colour }) => painter.line(waypoints, colour, painter.pixel)),
    },
    {
      id: "nozzle",
      label: "Nozzle's reach",
      opacity: 0.3,
      advance: alongTracks(played, (painter, part, colour) => {
        for (const { mode, points } of modeRuns(part))
          if (mode === "fill") painter.line(points, colour, 2 * nozzleRadius);
      }),
    },
    {
      id: "tracks",
      label: "Tracks",
      advance: alongTracks(played, (painter, part, colour) => {
        const width = Math.min(2 * painter.pixel, sensorRadius / 4);
        for (const { mode, points } of modeRuns(part))
          painter.line(points, colour, mode === "explore" ? width : width / 2);
      }),
    },
    ...sightingLayers(data),
    crackLayer(dots, data.crackDotSize),
    beadLayer(data),
    ...(data.cureTime > 0 ? [wetLayer(data)] : []),
    ...(data.depot || played.some(({ refills }) => refills.length > 0) ? [depotLayer(data)] : []),
    ...(data.runOver.length ? [runOverLayer(data)] : []),
    ...(data.findings.length ? [findingLayer(data)] : []),
    robotLayer(data),
  ];
}

function alongTracks(
  tracks: readonly PageTrack[],
  draw: (painter: Painter, part: readonly Waypoint[], colour: string) => void,
): Layer["advance"] {
  return (painter, from, to) => {
    for (const { waypoints, colour } of tracks) {
      if (from < (waypoints.at(-1)?.t ?? -Infinity)) draw(painter, trackBetween(waypoints, from, to), colour);
    }
  };
}

const SIGHTINGS: readonly [CrackKind, string, string][] = [
  ["surveyed", "Surveyed: grey", COLOURS.surveyedCrack],
  ["found", "Found: orange", COLOURS.foundCrack],
  ["moved", "Moved: cyan", COLOURS.movedCrack],
  ["notSeen", "Not seen: purple", COLOURS.unseenCrack],
];

/** Wider than the beads, which are drawn over them. */
function sightingLayers({ cracks, beadWidth }: PageData): Layer[] {
  return SIGHTINGS.flatMap(([id, label, colour]) => {
    const lines = cracks?.[id] ?? [];
    const begin = (painter: Painter) => {
      for (const line of lines) painter.line(line, colour, beadWidth + 7 * painter.pixel);
    };
    return lines.length > 0 ? { id, label, begin } : [];
  });
}

function crackLayer(dots: readonly CrackDot[], dotSize: number): Layer {
  const size = (painter: Painter): number => Math.max(dotSize, 1.7 * painter.pixel);
  return {
    id: "cracks",
    label: "Cracks: red until sealed",
    begin: (painter) => painter.dots(dots, COLOURS.openCrack, size(painter)),
    advance(painter, from, to) {
      const filled = dots.slice(countBy(dots, from), countBy(dots, to));
      painter.dots(filled, COLOURS.crack, size(painter) + 0.4 * painter.pixel);
    },
  };
}

function beadLayer({ played, beadWidth }: PageData): Layer {
  const strokes = played.flatMap(({ strokes }) => strokes);
  return {
    id: "beads",
    label: "Beads",
    advance: (painter, from, to) => drawBeads(painter, strokes, from, to, { colour: COLOURS.crack, beadWidth }),
  };
}

function wetLayer({ played, beadWidth, cureTime }: PageData): Layer {
  const strokes = played.flatMap(({ strokes }) => strokes);
  return {
    id: "wet",
    label: "Wet: amber",
    advance(painter, _, now) {
      painter.clear();
      drawBeads(painter, strokes, now - cureTime + ROUNDING_S, now, { colour: COLOURS.wetBead, beadWidth });
    },
  };
}

function depotLayer({ played, depot }: PageData): Layer {
  return {
    id: "depot",
    label: "Depot (D) and refills (R)",
    begin(painter) {
      for (const { waypoints, refills, colour } of played)
        for (const t of refills) painter.badge("R", waypointAt(waypoints, t), colour);
      if (depot) painter.badge("D", depot, COLOURS.ink);
    },
  };
}

function runOverLayer({ runOver, beadWidth }: PageData): Layer {
  return {
    id: "run-over",
    label: "Run over: pink",
    begin(painter) {
      for (const line of runOver) painter.line(line, COLOURS.runOver, Math.max(beadWidth, 5 * painter.pixel));
    },
  };
}

function findingLayer({ findings }: PageData): Layer {
  return {
    id: "findings",
    label: "Missed or out of reach",
    begin(painter) {
      for (const { kind, places } of findings.toReversed()) {
        const colour = kind === "fault" ? COLOURS.fault : COLOURS.warning;
        for (const place of places) painter.disc(place, 10 * painter.pixel, `${colour}22`, colour, 2);
      }
    },
  };
}

function robotLayer(data: PageData): Layer {
  return {
    id: "robots",
    label: "Robots",
    advance(painter, _, now) {
      painter.clear();
      data.played.forEach(({ waypoints, strokes, colour, outSince = Infinity }, index) => {
        if (waypoints.length === 0) return;
        const place = waypointAt(waypoints, now);
        const nozzle = strokes.length > 0 ? nozzleAt(waypoints, strokes, now) : undefined;
        const [isOut, isFilling] = [now >= outSince, place.mode === "fill"];
        drawRobot(painter, { ...place, number: index + 1, colour, isOut, isFilling, nozzle }, data);
      });
    },
  };
}
