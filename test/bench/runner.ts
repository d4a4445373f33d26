import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join, parse } from "node:path";
import { Command } from "commander";
import { makeSettings } from "../../src/settings/schema.js";
import { readSite } from "../../src/survey/readSite.js";
import type { Benchmark, BenchContext, NamedMap } from "./benchmark.js";
import { generatedMaps } from "./crackMaps.js";
import { lineChart } from "./lineChart.js";

interface Flags {
  readonly maps?: string;
  readonly resolution: string;
  readonly out: string;
  readonly beside?: string;
  readonly full?: boolean;
  readonly runs?: number;
  readonly list?: boolean;
}

/** The benchmarks that run when none is named: the paper's experiments. */
const DEFAULTS = ["planners", "robots", "stages"];
const MAP_FILE = /\.(png|pgm|jpe?g|tiff?|geojson)$/i;

export async function runBenchmarks(loaders: ReadonlyMap<string, () => Promise<Benchmark>>): Promise<void> {
  const command = new Command("npm run bench --")
    .argument("[names...]", `Any of: ${[...loaders.keys()].join(", ")}`, DEFAULTS)
    .option("--maps <folder>", "Use the maps in this folder in place of generated ones")
    .option("--resolution <metres>", "The size of a pixel in those maps", "0.01")
    .option("--out <folder>", "Where tables and plots go", "out/bench")
    .option("--beside <folder>", "A built checkout of another commit, for the speed benchmark")
    .option("--full", "The long run")
    .option("--runs <count>", "How many missions or nights, for the benchmarks that draw them", Number)
    .option("--list", "Describe each benchmark")
    .parse();
  const flags = command.opts<Flags>();
  if (flags.list) {
    for (const [name, load] of loaders) console.log(`${name.padEnd(16)}${(await load()).description}`);
    return;
  }
  const names = command.args.length > 0 ? command.args : DEFAULTS;
  const chosen = names.map((name) => ({
    name,
    load:
      loaders.get(name) ??
      command.error(`No benchmark is named "${name}". Choose from: ${[...loaders.keys()].join(", ")}.`),
  }));
  const maps = () =>
    flags.maps
      ? readMaps(flags.maps, Number(flags.resolution), command)
      : Promise.resolve(generatedMaps(flags.full ? 5 : 1));
  for (const { name, load } of chosen) await runOne(name, await load(), flags, maps);
}

async function runOne(
  name: string,
  benchmark: Benchmark,
  { out, beside, runs, full = false }: Flags,
  maps: BenchContext["maps"],
): Promise<void> {
  mkdirSync(out, { recursive: true });
  const blocks: string[] = [];
  const log = (block: string): void => {
    blocks.push(block);
    console.log(`${block}\n`);
  };
  log(`# ${benchmark.description}`);
  log(`${cpus().at(0)?.model ?? "Unknown processor"}, ${availableParallelism()} cores, Node ${process.version}`);
  await benchmark.run({
    maps,
    full,
    runs,
    beside,
    log,
    table: (title, header, rows) => log(`## ${title}\n\n${markdownTable(header, rows)}`),
    plot: (file, plot) => {
      writeFileSync(join(out, `${file}.svg`), lineChart(plot));
      log(`![${plot.title}](${file}.svg)`);
    },
  });
  writeFileSync(join(out, `${name}.md`), `${blocks.join("\n\n")}\n`);
  console.log(`Wrote ${join(out, `${name}.md`)}\n`);
}

async function readMaps(folder: string, resolution: number, command: Command): Promise<NamedMap[]> {
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => MAP_FILE.test(file)) : [];
  if (files.length === 0) command.error(`Found no maps in ${folder}. Give a folder of images or GeoJSON files.`);
  const maps: NamedMap[] = [];
  for (const file of files.sort((a, b) => a.localeCompare(b, "en", { numeric: true }))) {
    const { site } = await readSite(join(folder, file), makeSettings({ resolution }));
    maps.push({ name: parse(file).name, site, args: [join(folder, file), "--resolution", `${resolution}`] });
  }
  return maps;
}

function markdownTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const written = (cell: string | number) => (typeof cell === "number" ? `${Number(cell.toFixed(2))}` : cell);
  const lines = [header, header.map(() => "---"), ...rows].map((row) => row.map(written));
  const widths = header.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  return lines.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`).join("\n");
}
