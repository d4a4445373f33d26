import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";

const SOURCE = new URL("../../src/", import.meta.url).href;
const BUILD = new URL("../../dist/", import.meta.url).href;

export function resolve(specifier, context, nextResolve) {
  if (!specifier.startsWith(".") || !context.parentURL?.endsWith(".ts")) return nextResolve(specifier, context);
  const url = new URL(specifier, context.parentURL).href;
  const typescript = url.replace(/\.js$/, ".ts");
  if (url.startsWith(SOURCE)) return nextResolve(url.replace(SOURCE, BUILD), context);
  return nextResolve(existsSync(new URL(typescript)) ? typescript : url, context);
}

export function load(url, context, nextLoad) {
  if (!url.endsWith(".ts")) return nextLoad(url, context);
  const { transpile } = createRequire(import.meta.url)("typescript");
  const source = transpile(readFileSync(new URL(url), "utf8"), { module: "esnext", target: "es2023" });
  return { format: "module", source, shortCircuit: true };
}
