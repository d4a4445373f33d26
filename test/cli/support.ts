import { Writable } from "node:stream";
import { runCommandLine } from "../../src/cli/program.js";
import type { Scratch } from "../support/scratch.js";
import { box, line } from "../support/sites.js";
import { geoJsonOf, lineFeature, pngOf, polygonFeature } from "../support/surveyFiles.js";

/** Runs the command line in this process. */
export async function crackfleet(...args: readonly string[]): Promise<{ status: number; out: string; err: string }> {
  const written = { out: "", err: "" };
  const stream = (name: keyof typeof written) =>
    new Writable({
      write(text, _, done) {
        written[name] += text;
        done();
      },
    });
  const status = await runCommandLine(args, { out: stream("out"), err: stream("err") });
  return { status, ...written };
}

/** One small deck in each form, under the names that the manual uses. */
export function writeSurveys({ write }: Scratch): void {
  const deck = polygonFeature(box(0, 0, 9, 6), "deck");
  write("outline.geojson", geoJsonOf([deck]));
  write("site.geojson", geoJsonOf([deck, lineFeature(line(2, 3, 4, 3.5), "crack")]));
  write("cracks.csv", "id,x,y\n1,2,3\n1,4,3.5\n");
  write(
    "deck.png",
    pngOf({ width: 900, height: 600, paint: (x, y) => Number(y !== 300 || x < 200 || x > 400) }, { depth: 1 }),
  );
  write("map.yaml", "image: deck.png\nresolution: 0.01\norigin: [0, 0, 0]\n");
}
