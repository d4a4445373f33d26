import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { Random } from "../../src/geometry/random.js";
import type { Benchmark } from "./benchmark.js";

const LIBRARY = new URL("../../dist/index.js", import.meta.url).href;
const SIZES = [
  [3048, 2896],
  [30_000, 3000],
];
const PIXELS_A_CRACK = 700_000;

/** Runs in a process of its own, so that peak memory is that of one file. Linux's maxRSS would include the parent's. */
const MEASURE = `
  const { makeSettings, planMission, readSite } = await import(process.argv[1]);
  const settings = makeSettings({ resolution: 0.01, effort: "quick" });
  const { readFileSync } = await import("node:fs");
  const megabytes = () => Math.round(/VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] / 1024);
  const before = process.cpuUsage();
  const { site } = await readSite(process.argv[2], settings);
  const { user, system } = process.cpuUsage(before);
  const cells = [site.crackPoints.length / 2, ((user + system) / 1e6).toFixed(2), megabytes()];
  const plan = process.argv[2].endsWith(".png") && (await planMission(site, settings));
  console.log(JSON.stringify([...cells, ...(plan ? [megabytes(), plan.faults.length] : ["", ""])]));
`;

/** Random walks 5 pixels wide, dark on light. */
function maskOf(width: number, height: number): Buffer {
  const random = new Random(1);
  const pixels = Buffer.alloc(width * height, 255);
  for (let crack = 0; crack < (width * height) / PIXELS_A_CRACK; crack++) {
    let [x, y, heading] = [random.below(width), random.below(height), random.between(0, 2 * Math.PI)];
    for (let step = 0; step < 700 && x > 0 && y > 0 && x < width - 5 && y < height - 5; step++) {
      const corner = Math.floor(y) * width + Math.floor(x);
      for (let row = 0; row < 5; row++) pixels.fill(0, corner + row * width, corner + row * width + 5);
      heading += 0.05 * random.gaussian();
      [x, y] = [x + Math.cos(heading), y + Math.sin(heading)];
    }
  }
  return pixels;
}

export const benchmark: Benchmark = {
  description: "CPU time and peak memory to read masks, up to 30,000 × 3,000 pixels, and to plan them",
  async run({ table }) {
    const folder = mkdtempSync(join(tmpdir(), "crackfleet-"));
    const rows: (string | number)[][] = [];
    try {
      for (const [width, height] of SIZES) {
        const picture = sharp(maskOf(width, height), { raw: { width, height, channels: 1 } });
        const files = {
          "RGBA.png": picture.clone().ensureAlpha().png(),
          "RGB.jpeg": picture.clone().jpeg(),
          "grey.tiff": picture.clone().toColourspace("b-w").tiff({ compression: "lzw" }),
        };
        for (const [name, file] of Object.entries(files)) {
          await file.toFile(join(folder, name));
          const args = ["--input-type=module", "--eval", MEASURE, LIBRARY, join(folder, name)];
          rows.push([`${width} × ${height}`, name, ...JSON.parse(execFileSync(process.execPath, args).toString())]);
        }
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
    const header = ["Pixels", "File", "Crack pixels", "Reading, CPU s", "Peak MB", "With a quick plan, MB", "Faults"];
    table("Reading masks", header, rows);
  },
};
