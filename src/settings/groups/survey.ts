import { z } from "zod";

/** Reading a survey, and writing a plan back in its coordinates. */
export const surveySettings = {
  resolution: z.number().nonnegative().default(0).meta({
    unit: "m",
    description: "Size of an image's pixel on the deck; 0 to take it from a map YAML, GeoTIFF or world file",
  }),
  outline: z.string().default("").meta({
    path: true,
    description: "A second file that gives the deck: GeoJSON polygons, a CSV of corners or a map YAML",
  }),
  obstacles: z.string().default("").meta({
    path: true,
    description: "A second file that gives obstacles: GeoJSON polygons, a CSV of corners or a map YAML",
  }),
  crs: z.string().default("").meta({
    placeholder: "SYSTEM",
    description:
      "The survey's coordinates: lonlat, an EPSG or Esri code, a PROJ string, or a length such as m, ft or 2 cm",
  }),
  controlPoints: z.string().default("").meta({
    path: true,
    description:
      "Ties the survey to the map frame: a CSV of name,survey_x,survey_y,map_x,map_y, or a QGIS .points file",
  }),
  surveyOrigin: z.array(z.number()).default([]).meta({
    placeholder: "LON,LAT",
    description: "Where the map frame of a survey in degrees has its origin; by default near the survey's middle",
  }),
  roles: z.array(z.string()).default([]).meta({
    placeholder: "CLASS=ROLE,…",
    description:
      "What the survey's own classes are: VALUE, COLUMN:VALUE or * = deck, obstacle, crack, no_seal, ignore or guess",
  }),
  cracksAre: z.string().default("auto").meta({
    placeholder: "READING",
    description: "Which pixels are crack: auto, dark, light, coloured, opaque, transparent, a label number or #rrggbb",
  }),
  threshold: z.number().min(0).max(1).default(0).meta({
    description: "Least strength or probability of a crack pixel, up to 1; 0 for one half, or for any label",
  }),
  speckSize: z.number().nonnegative().max(10).default(0).meta({
    unit: "m",
    description: "Drop a mask's marks that are smaller across than this",
  }),
  bridgeGaps: z.number().nonnegative().max(2).default(0).meta({
    unit: "m",
    description: "Join a mask's cracks across gaps up to this wide",
  }),
  export: z
    .array(z.enum(["geojson", "csv"]))
    .default([])
    .meta({ description: "Also write the routes in these formats, in the survey's own coordinates" }),
};
