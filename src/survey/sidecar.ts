import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { readInputText } from "../model/inputFile.js";

const MAX_BYTES = 10e6;

/** The file beside `path` that has its name and one of the endings, in any letter case. A * stands for its own ending. */
export async function findSidecar(path: string, ...endings: string[]): Promise<string | undefined> {
  const { dir, name, ext } = parse(path);
  const neighbours = await readdir(dir || ".").catch(() => []);
  const wanted = endings.map((ending) => (name + ending.replace("*", ext)).toLowerCase());
  const [found] = wanted.flatMap((file) => neighbours.filter((other) => other.toLowerCase() === file));
  return found && join(dir, found);
}

export const sidecarText = async (path?: string): Promise<string | undefined> =>
  path && (await readInputText(path, MAX_BYTES)).trim();

export const projectionBeside = async (path: string): Promise<string | undefined> =>
  sidecarText(await findSidecar(path, ".prj", "*.prj"));
