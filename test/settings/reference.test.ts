import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { expect, it } from "vitest";
import { settingCatalogue, type SettingInfo } from "../../src/settings/catalogue.js";
import { settingsFromRosArguments } from "../../src/settings/rosArguments.js";
import { makeSettings, settingGroups } from "../../src/settings/schema.js";

// `npm run docs:settings` rewrites both files from the schema.
const CONFIG = fileURLToPath(new URL("../../config/crackfleet.yaml", import.meta.url));
const PAGE = fileURLToPath(new URL("../../docs/settings.md", import.meta.url));
const MARK = "<!-- The rest is written by `npm run docs:settings`. -->";

const groups = Object.keys(settingGroups)
  .map((name) => ({ name, settings: settingCatalogue.filter(({ group }) => group === name) }))
  .filter(({ settings }) => settings.length > 0);

/** A real number keeps its point, as ROS types a parameter by its look. */
const literal = (value: unknown, { type }: SettingInfo): string =>
  type === "number" && Number.isInteger(value)
    ? `${value}.0`
    : Array.isArray(value) || !String(value)
      ? JSON.stringify(value)
      : String(value);

const described = ({ description, choices }: SettingInfo): string =>
  choices ? `${description}. Choices: ${choices.join(", ")}` : description;

function configLines(setting: SettingInfo): string[] {
  const { name, unit, drivingDefault } = setting;
  const driving = drivingDefault === undefined ? "" : `. Default ${drivingDefault} for simulate and the nodes`;
  const comment = `${described(setting)}${unit ? ` [${unit}]` : ""}${driving}`.match(/\S.{0,105}(?=\s|$)/g) ?? [];
  // ROS refuses an empty list, and a value here would hide the other default.
  const isOff = driving !== "" || String(setting.default) === "";
  return [...comment.map((line) => `# ${line}`), `${isOff ? "# " : ""}${name}: ${literal(setting.default, setting)}`];
}

function tableRow(setting: SettingInfo): string {
  const { name, unit = "", drivingDefault } = setting;
  const driving = drivingDefault === undefined ? "" : `; driving ${drivingDefault}`;
  const fallback = String(setting.default) === "" ? "none" : `${setting.default}${driving}`;
  return `| \`${name}\` | ${fallback} | ${unit} | ${described(setting).replaceAll("|", "\\|")} |`;
}

it("config/crackfleet.yaml lists every setting", async () => {
  const body = groups.flatMap(({ name, settings }) => ["", `# --- ${name} ---`, ...settings.flatMap(configLines)]);
  const lines = [
    "# Every setting, at its default. Copy this file and change what you need; docs/settings.md has the rules.",
    "# It serves both `crackfleet plan --config FILE` and the nodes. Quantities may carry units, as in 5 ft.",
    "/**:",
    "  ros__parameters:",
    ...body.slice(1).map((line) => line && `    ${line}`),
  ];
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(CONFIG);
});

it("config/crackfleet.yaml changes no default", async () => {
  const { settings, notes } = await settingsFromRosArguments(["--ros-args", "--params-file", CONFIG], { name: "node" });
  expect([settings, notes]).toEqual([makeSettings({}, "driving"), []]);
});

it("docs/settings.md lists every setting", async () => {
  const tables = groups.map(({ name, settings }) =>
    [`## ${name}\n`, "| Setting | Default | Unit | Meaning |", "|-|-|-|-|", ...settings.map(tableRow)].join("\n"),
  );
  const page = [readFileSync(PAGE, "utf8").split(MARK)[0], MARK, ...tables].join("\n\n");
  await expect(await format(page, { parser: "markdown" })).toMatchFileSnapshot(PAGE);
});
