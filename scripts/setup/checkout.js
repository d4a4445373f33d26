import fs from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "./run.js";

/** npm writes its own copy of the lock file last, so an interrupted or outdated installation shows in it. */
function hasDependencies(folder) {
  const packagesOf = (path) => (fs.existsSync(path) ? JSON.parse(fs.readFileSync(path, "utf8")).packages : {});
  const installed = packagesOf(join(folder, "node_modules", ".package-lock.json"));
  return Object.entries(packagesOf(join(folder, "package-lock.json"))).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

/** Installs what is missing and compiles src/ to dist/. Checking the types is left to `npm run build`. */
export function buildCheckout(folder = ROOT) {
  if (!hasDependencies(folder)) {
    console.error("Installing the npm packages…");
    run("npm", ["ci", "--include=dev", "--ignore-scripts", "--prefer-offline", "--prefix", folder], { cwd: folder });
  }
  run("npm", ["run", "prepare", "--prefix", folder], { cwd: folder });
}
