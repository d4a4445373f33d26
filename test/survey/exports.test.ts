import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { boundsOf } from "../../src/geometry/point.js";
import { cloudPoints, cloudSize } from "../../src/geometry/pointCloud.js";
import { polylineLength } from "../../src/geometry/polyline.js";
import { regionArea } from "../../src/geometry/region.js";
import type { Settings } from "../../src/settings/schema.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { fixtureSurveyPath } from "../support/surveyFiles.js";
import { read } from "./support.js";

const { write } = scratchFolder();
const readFixture = (name: string, given?: Partial<Settings>) => read(fixtureSurveyPath(name), given);
const outline = fixtureSurveyPath("deck.geojson");
const resolution = 0.02;

describe("an export gives its square metres and crack points", () => {
  it.each<[string, Partial<Settings>, number, number, RegExp?]>([
    ["grey-labels-a.png", { resolution, cracksAre: "64" }, 48, 648],
    ["grey-labels-a.png", { resolution, threshold: 0.2 }, 48, 976],
    ["csv-class-column-a.csv", { outline }, 59, 498],
    ["boundary-as-deck-a.geojson", {}, 60, 385, /Left out .* 1 shape of no class/],
    ["crack-polygons-a.geojson", {}, 60, 1010],
    ["crack-polygons-b.geojson", { roles: ["DN:1=crack", "DN:0=deck"] }, 48, 759],
    ["other-classes-a.geojson", {}, 60, 113, /Left out .* 1 shape of class:joint/],
    ["csv-not-joined-a.csv", { outline }, 60, 498, /by "ORIG_FID" into 2 shapes/],
    ["csv-parts-joined.csv", { outline }, 60, 498],
    ["faint-crack-lost.png", { resolution }, 48, 140, /Faint marks that look like cracks.*--threshold/],
    ["nodata-is-crack.tif", { cracksAre: "transparent" }, 48, 976],
    ["mask-sidecar.tif", {}, 42.4, 976],
    ["mercator-by-citation.tif", {}, 75.9, 80],
    ["mercator-by-keys.tif", {}, 24.32, 976],
    ["utm-in-feet.tif", {}, 167.4, 80],
    ["gda2020.tif", {}, 200, 80, /EPSG:7855, and are kept/],
    ["pixel-coordinates.geojson", {}, 600_000, 38_261, /very large.*--crs/],
    ["pixel-coordinates.geojson", { crs: "1 cm" }, 60, 385],
    ["tiff-called-damaged-a.tif", {}, 48, 976],
    ["tiff-called-damaged-b.tif", {}, 48, 976],
    ["floats-lzw.tif", {}, 48, 976],
    ["palette-sparse-lzw.tif", { cracksAre: "1" }, 48, 976],
    ["zstandard.tif", {}, 48, 976],
    ["fax.tif", {}, 48, 976],
    ["crack-ring-refused-a.geojson", {}, 60, 217],
    ["outline-tiny-loop.geojson", {}, 59.9, 0, /tiny loop.*Left out .* no class.*No cracks/],
    ["outline-tiny-loop.geojson", { roles: ["*=crack"] }, 59.9, 385],
    ["annotation-a.json", { resolution: 0.01 }, 60, 777, /LabelMe/],
    ["annotation-b.json", { resolution: 0.01 }, 60, 777, /COCO/],
    ["wkt.csv", {}, 60, 498],
    ["esri-102100.geojson", {}, 60.05, 385],
    ["width-raster.tif", { threshold: 0.0027 }, 48, 976],
    ["mask.bmp", { resolution }, 48, 976],
  ])("%s with %j", async (name, given, area, points, note = /(?:)/) => {
    const { site, notes } = await readFixture(name, given);
    expect([regionArea(site.ground), cloudSize(site.crackPoints)]).toEqual([expect.closeTo(area, 1), points]);
    expect(notes.join()).toMatch(note);
  });
});

it.each<[string, Partial<Settings>, RegExp]>([
  ["grey-labels-a.png", { resolution }, /labels 0, 64, 128, 255.*--cracks-are/],
  ["crack-polygons-b.geojson", {}, /DN:1.*DN:0.*--roles/],
  ["colour-map-a.png", { resolution }, /colours are no probabilities/],
  ["nodata-is-crack.tif", {}, /All marks .* have the no-data value/],
  ["nodata-is-crack.tif", { cracksAre: "light" }, /All marks .* have the no-data value/],
  ["tiff-called-damaged-d.tif", {}, /LZMA compression is not supported.*gdal_translate/],
  ["annotation-a.json", {}, /--resolution/],
  ["oblique-by-keys.tif", {}, /projection method 3.*--crs/],
  ["annotation-c.txt", {}, /YOLO.*COCO or LabelMe/],
  ["esri.json", {}, /Esri JSON.*as GeoJSON/],
  ["width-raster.tif", {}, /has the value 6, .*0.0027 takes every mark/],
])("%s with %j is refused with the way out", async (name, given, message) => {
  expect(await refusalOf(readFixture(name, given))).toMatch(message);
});

it("takes lines in WKT, and not the middles beside them", async () => {
  const { site } = await readFixture("csv-not-joined-c.csv", { outline });
  expect(site.crackLines?.map(polylineLength)).toEqual(Array(6).fill(expect.closeTo(1.12)));
});

it("finds a named colour that JPEG has smeared, and nothing far from it", async () => {
  const pixelsOf = async (name: string, cracksAre: string) => [
    ...cloudPoints((await readFixture(name, { resolution, cracksAre })).site.crackPoints),
  ];
  const [drawn, found] = [await pixelsOf("mask.bmp", "light"), await pixelsOf("red-overlay.jpg", "#ff0000")];
  const offsets = found.map(({ x, y }) => Math.min(...drawn.map((pixel) => Math.hypot(pixel.x - x, pixel.y - y))));
  expect(offsets.filter((offset) => offset === 0).length).toBeGreaterThan(900);
  expect(Math.max(...offsets)).toBeLessThan(2.5 * resolution);
});

it.each<[string, Partial<Settings>, number, number]>([
  ["placed-and-turned.jpg", {}, 500_005, 4_499_997.9],
  ["annotation-a.json", { resolution: 0.01 }, 4.5, 2],
  ["annotation-b.json", { resolution: 0.01 }, 4.5, 2],
])("puts the middle of the crack of %s in its place", async (name, given, x, y) => {
  const { minX, minY, maxX, maxY } = boundsOf(cloudPoints((await readFixture(name, given)).site.crackPoints));
  expect([(minX + maxX) / 2, (minY + maxY) / 2]).toEqual([expect.closeTo(x, 1), expect.closeTo(y, 1)]);
});

it.each(["floats-lzw.tif", "zstandard.tif"])("refuses %s when its pixels are damaged", async (name) => {
  const bytes = readFileSync(fixtureSurveyPath(name));
  const path = write(name, bytes.fill(0xfe, bytes.length - 200));
  expect(await refusalOf(read(path))).toMatch(/damaged image/);
});

it.each([
  ["a.shp", "\0\0'\n", /Shapefile.*ogr2ogr/],
  ["a.gpkg", "SQLite format 3\0", /GeoPackage.*ogr2ogr/],
  ["a.xml", '<?xml version="1.0"?>\n<kml></kml>', /KML.*ogr2ogr/],
  ["a.txt", "  0\r\nSECTION\r\n  2\r\nHEADER", /DXF.*ogr2ogr/],
  ["a.json", '{"type": "Topology", "objects": {}}', /TopoJSON/],
  ["b.json", '{"features": [{"attributes": {}, "geometry": {"rings": []}}]}', /Esri JSON/],
  ["b.txt", "2 0.5 0.25 0.1 0.2\n", /YOLO/],
  ["b.xml", "<annotation><object/></annotation>", /Pascal VOC/],
  ["a.asc", "ncols 4\nnrows 4", /gdal_translate/],
])("names the format of %s", async (name, content, message) => {
  expect(await refusalOf(read(write(name, content)))).toMatch(message);
});
