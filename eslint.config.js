import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each folder under src/ and the folders that it may import. */
const foundations = ["geometry", "model", "settings"];
const core = [...foundations, "survey", "work", "verify", "planning", "mission", "sim", "report", "storage"];
const mayImport = {
  geometry: [],
  model: ["geometry"],
  settings: ["geometry", "model"],
  motion: foundations,
  survey: foundations,
  work: foundations,
  verify: [...foundations, "work"],
  follower: [...foundations, "motion"],
  planning: [...foundations, "motion", "work", "verify"],
  mission: [...foundations, "motion", "work", "verify", "planning"],
  sim: [...foundations, "motion", "follower", "work", "planning", "mission"],
  report: [...foundations, "work", "verify", "planning"],
  storage: [...foundations, "survey", "work", "mission", "report"],
  console: [...foundations, "work", "mission", "report"],
  detector: [...foundations, "survey"],
  gazebo: [...foundations, "report"],
  ros: [...core, "motion", "follower", "console", "detector", "gazebo"],
  cli: [...core, "console"],
  demo: [...core, "ros", "cli"],
};
/** The folders under src/planning/, each of which imports only those before it. */
const planningOrder = [
  "problem",
  "aim",
  "graph",
  "ways",
  "routes",
  "hcmr",
  "baselines",
  "schedule",
  "legs",
  "refine",
  "threads",
];
const onlyImporter = { "clipper2-wasm": "geometry", rclnodejs: "ros" };

const importRule = (folder, layer, barredSiblings = []) => ({
  files: [`src/${folder}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: Object.entries(onlyImporter)
          .filter(([, owner]) => owner !== layer)
          .map(([name, owner]) => ({ name, message: `Only ${owner}/ imports it.` })),
        patterns: Object.keys(mayImport)
          .filter((other) => other !== layer && !mayImport[layer].includes(other))
          .concat(barredSiblings)
          .map((other) => ({ regex: `^(\\.\\./)+${other}/`, message: `${folder}/ may not import ${other}/.` })),
      },
    ],
  },
});
const layerRules = [
  ...Object.keys(mayImport).map((layer) => importRule(layer, layer)),
  ...planningOrder.map((folder, at) => importRule(`planning/${folder}`, "planning", planningOrder.slice(at + 1))),
];

export default defineConfig(
  { ignores: ["dist", "out", "build", "install", "log", "test/fixtures"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ["**/*.{js,cjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/no-floating-promises": "error", "@typescript-eslint/no-misused-promises": "error" },
  },
  layerRules,
);
