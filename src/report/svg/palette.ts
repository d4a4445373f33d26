/** The colours of every picture: SVG, report, RViz and Gazebo. */
export const COLOURS = {
  paper: "#ffffff",
  ink: "#1b2430",
  muted: "#66717f",
  rule: "#dde1e6",
  deck: "#f3f2ee",
  edge: "#59626e",
  obstacle: "#b9bec6",
  crack: "#1b2430",
  openCrack: "#e11d48",
  surveyedCrack: "#94a3b8",
  foundCrack: "#f97316",
  movedCrack: "#06b6d4",
  unseenCrack: "#a21caf",
  wetBead: "#f59e0b",
  runOver: "#ff2d9b",
  sensed: "#c9d3e0",
  hold: "#facc15",
  fault: "#d01818",
  warning: "#b45309",
} as const;

/** None is red, which is kept for open cracks and faults. */
const FIRST_COLOURS = ["#2563eb", "#ea8600", "#0d9b7a", "#9345d8", "#0ea5d6", "#7c9a12", "#d452b0", "#96603a"];
const GOLDEN_SHARE = 0.381966;

/** "#rrggbb" for the robot at this place in the fleet; neighbours in the fleet differ clearly at any fleet size. */
export function robotColour(index: number): string {
  if (index < FIRST_COLOURS.length) return FIRST_COLOURS[index];
  const hue = 25 + 290 * ((index * GOLDEN_SHARE) % 1);
  const lightness = [0.32, 0.38, 0.44][index % 3];
  const sectors = [0, 8, 4].map((offset) => (offset + hue / 30) % 12);
  return hexOf(sectors.map((sector) => lightness * (1 - 0.68 * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)))));
}

/** Red, green and blue of "#rrggbb", each from 0 to 1. */
export function channelsOf(colour: string): [red: number, green: number, blue: number] {
  const channel = (at: number): number => parseInt(colour.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5)];
}

/** The colour mixed with this share of white. */
export const paler = (colour: string, share: number): string =>
  hexOf(channelsOf(colour).map((channel) => channel + (1 - channel) * share));

const hexOf = (channels: readonly number[]): string =>
  `#${channels
    .map((channel) =>
      Math.round(255 * channel)
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`;
