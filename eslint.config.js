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
  report: [...foundations, "planning"],
  storage: [...foundations, "survey", "mission", "report"],
  gazebo: [...foundations, "report"],
  ros: [...core, "motion", "follower", "gazebo"],
  cli: core,
  demo: [...core, "ros", "cli"],
};
const onlyImporter = { "clipper2-wasm": "geometry", rclnodejs: "ros" };

const layerRules = Object.entries(mayImport).map(([layer, allowed]) => ({
  files: [`src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: Object.entries(onlyImporter)
          .filter(([, owner]) => owner !== layer)
          .map(([name, owner]) => ({ name, message: `Only ${owner}/ imports it.` })),
        patterns: Object.keys(mayImport)
          .filter((other) => other !== layer && !allowed.includes(other))
          .map((other) => ({ regex: `^(\\.\\./)+${other}/`, message: `${layer}/ may not import ${other}/.` })),
      },
    ],
  },
}));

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
