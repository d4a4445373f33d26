// Makes the parts of dist/ that tsc does not. It runs in the package's folder, after tsc.
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { rmSync } from "node:fs";

const pages = () =>
  build({
    entryPoints: { report: "src/report/browser/main.ts", console: "src/console/browser/main.tsx" },
    bundle: true,
    minify: true,
    outdir: "dist/pages",
  });

/** Loading several hundred small files would take a tenth of a plan's processor time. */
function threads() {
  rmSync("dist/threads", { recursive: true, force: true });
  return build({
    entryPoints: { command: "dist/cli/commandThread.js", search: "dist/planning/threads/worker.js" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    outdir: "dist/threads",
  });
}

async function kernel(name) {
  const files = [`src/planning/refine/kernels/${name}.ts`, "--outFile", `dist/kernels/${name}.wasm`];
  // Warning 112 is about vectors passed to JavaScript, and none is.
  const options = ["--enable", "simd", "--importMemory", "--runtime", "stub", "-O3", "--disableWarning", "112"];
  const { error } = await asc.main([...files, ...options], { stderr: process.stderr });
  if (error) throw error;
}

await Promise.all([pages(), threads()]);
for (const name of ["ground", "witnesses"]) await kernel(name);
