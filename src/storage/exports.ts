import type { Polyline } from "../geometry/polyline.js";
import { ringsOf, type Polygon } from "../geometry/region.js";
import type { Georeference } from "../model/georeference.js";
import type { Track } from "../model/route.js";
import type { Site } from "../model/site.js";
import { modeRuns } from "../report/modeRuns.js";
import { toSurveyCoordinates } from "../survey/mapFrame.js";

export type Feature = { readonly properties: object } & ({ readonly points: Polyline } | { readonly polygon: Polygon });

/** The routes in the survey's own coordinates: a feature for each run of legs in one mode. */
export function routesGeoJson(tracks: readonly Track[], site: Site): string {
  const features = tracks.flatMap(({ name, waypoints }) =>
    modeRuns(waypoints).map(({ mode, points }) => {
      const times = points.map(({ t }) => t);
      return { points, properties: { robot: name, mode, start_s: times[0], end_s: times.at(-1), times_s: times } };
    }),
  );
  return geoJson(features, site);
}

export function geoJson(features: readonly Feature[], { georeference }: Site): string {
  const toSurvey = toSurveyCoordinates(georeference);
  const positionsOf = (points: Polyline) => points.map(toSurvey).map(({ x, y }) => [x, y]);
  const geometryOf = (feature: Feature) => {
    if ("polygon" in feature) {
      return {
        type: "Polygon",
        coordinates: ringsOf([feature.polygon]).map((ring) => positionsOf([...ring, ring[0]])),
      };
    }
    const positions = positionsOf(feature.points);
    return positions.length > 1
      ? { type: "LineString", coordinates: positions }
      : { type: "Point", coordinates: positions[0] };
  };
  const lines = features.map((feature) =>
    JSON.stringify({ type: "Feature", properties: feature.properties, geometry: geometryOf(feature) }),
  );
  const system = systemName(georeference);
  const crs = system ? ` "crs": ${JSON.stringify({ type: "name", properties: { name: system } })},` : "";
  return `{ "type": "FeatureCollection",${crs} "features": [\n${lines.join(",\n")}\n] }\n`;
}

/** GeoJSON is in WGS 84 unless it says otherwise, and has no words for a bare unit of length. */
function systemName(frame?: Georeference): string | undefined {
  const name = frame?.surveyCrs ?? frame?.crs;
  if (!name || name === "EPSG:4326" || frame?.crs === "local") return undefined;
  return name.replace(/^EPSG:/, "urn:ogc:def:crs:EPSG::");
}

/** The routes in the survey's own coordinates: a row for each waypoint. */
export function routesCsv(tracks: readonly Track[], { georeference }: Site): string {
  const toSurvey = toSurveyCoordinates(georeference);
  const rows = tracks.flatMap(({ name, waypoints }) =>
    waypoints.map((waypoint) => {
      const { x, y } = toSurvey(waypoint);
      return [textCell(name), waypoint.t, x, y, waypoint.mode].join(",");
    }),
  );
  return [`robot,t,${georeference?.geographic ? "longitude,latitude" : "x,y"},mode`, ...rows, ""].join("\r\n");
}

/** Quoted where need be, and never a formula to a spreadsheet. */
export function textCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
