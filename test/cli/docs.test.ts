import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { HELP } from "../../src/cli/help.js";
import { RELEASES } from "../support/checkout.js";
import { scratchFolder } from "../support/scratch.js";
import { crackfleet, writeSurveys } from "./support.js";

// Each `crackfleet` line of a ```sh block is run, page by page and in order, among the files of `writeSurveys`.
// What needs ROS or takes long is checked to exist. A ```text block is left alone.
const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const PAGES = ["", "docs"].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);
const scratch = scratchFolder();
const textOf = (path: string): string => readFileSync(join(ROOT, path), "utf8");

const commandsIn = (script: string): string[][] =>
  script
    .replaceAll("\\\n", " ")
    .split(/\n|&&/)
    .map((line) => line.replace(/(^|\s)(#|\||>)\s.*/, "").match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [])
    .map((words) => words.map((word) => word.replace(/["']/g, "")).slice(words[0] === "npx" ? 1 : 0));

async function check([program, ...args]: readonly string[]): Promise<void> {
  const command = [program, ...args].join(" ");
  if (program === "crackfleet") {
    const searches = ["plan", "simulate"].includes(args[0]);
    const { status, out, err } = await crackfleet(...args, ...(searches ? ["--effort", "quick"] : []));
    expect(status, `${command}\n${out}${err}`).toBe(0);
  } else if (program === "npm" && args[0] === "run") {
    expect(JSON.parse(textOf("package.json")).scripts, command).toHaveProperty([args[1]]);
  } else if (program === "ros2" && args[1] === "crackfleet") {
    const file = args[0] === "launch" ? `launch/${args[2]}` : `src/ros/bin/${args[2]}.ts`;
    expect(args[2] === "crackfleet" || existsSync(join(ROOT, file)), command).toBe(true);
  }
}

beforeAll(() => {
  writeSurveys(scratch);
  cpSync(join(ROOT, "config"), join(scratch.folder, "config"), { recursive: true });
  cpSync(join(RELEASES, "bd05c8f", "journal.jsonl"), join(scratch.folder, "night", "journal.jsonl"));
  process.chdir(scratch.folder);
});

const blocksOf = (page: string): string[] =>
  [...textOf(page).matchAll(/^ *```sh\n(.*?)```/gms)].map(([, block]) => block);

it.each(PAGES.filter((page) => blocksOf(page).length > 0))("the commands in %s work", async (page) => {
  for (const command of blocksOf(page).flatMap(commandsIn)) await check(command);
});

it("the examples in --help work", async () => {
  const examples = Object.values(HELP).flatMap(commandsIn);
  expect(examples.filter(([program]) => program === "crackfleet").length).toBeGreaterThan(10);
  for (const command of examples) await check(command);
});

describe("links", () => {
  const linksOf = (page: string): string[] => [...textOf(page).matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, to]) => to);

  it.each(PAGES)("in %s lead to files", (page) => {
    expect(linksOf(page).filter((to) => !existsSync(join(ROOT, dirname(page), to)))).toEqual([]);
  });
});
