import { truncateSync } from "node:fs";
import { expect, it } from "vitest";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { box } from "../support/sites.js";
import { geoJsonOf, pngOfRows, polygonFeature } from "../support/surveyFiles.js";
import { read } from "./support.js";

const { folder, write } = scratchFolder();

function sparseFile(name: string, start: string, bytes: number): string {
  const path = write(name, start.padEnd(5000));
  truncateSync(path, bytes);
  return path;
}

const circle = (corners: number) =>
  Array.from({ length: corners }, (_, at) => ({ x: Math.cos(at / 20_000), y: Math.sin(at / 20_000) }));

// The images have headers only: a refusal for their size shows that it came before any decoding.
it.each<[string, () => string, RegExp]>([
  ["a PNG's pixels", () => write("a.png", pngOfRows({ width: 1e5, height: 1e5 }, Buffer.of())), /200,000,000 pixels/],
  ["a PGM's side", () => write("a.pgm", "P5 999999 1 255\n"), /One side .* 200,000 pixels/],
  ["an image's bytes", () => sparseFile("b.png", "", 1.1e9), /1100 MB, and the limit .* 1000 MB/],
  ["a text's bytes", () => sparseFile("b.geojson", "{", 6e7), /limit .* 50 MB/],
  ["a map YAML's bytes", () => sparseFile("b.yaml", "image:", 2e6), /limit .* 1 MB/],
  ["a CSV's rows", () => write("c.csv", `x,y\n${"1,1\n".repeat(1.1e6)}`), /limit is 1,000,000 points/],
  ["corners", () => write("d.json", geoJsonOf([polygonFeature(circle(100_001))])), /limit is 100,000 points/],
  ["area", () => write("e.json", geoJsonOf([polygonFeature(box(0, 0, 2000, 2000))])), /limit is 1,000,000 square/],
  ["extent", () => write("f.json", geoJsonOf([polygonFeature(box(0, 0, 30_000, 5))])), /limit is 20,000 metres/],
  ["a missing file", () => `${folder}/none.png`, /no such file/],
  ["a folder", () => folder, /is a folder/],
  ["a workbook", () => write("g.xlsx", "PK\u0003\u0004"), /Save the sheet as CSV/],
  ["a settings file", () => write("h.yaml", "robots: 3"), /--config/],
])("refuses %s", async (_, path, message) => {
  expect(await refusalOf(read(path(), { resolution: 0.01 }))).toMatch(message);
});
