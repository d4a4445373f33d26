import { createRequire } from "node:module";
import type { MathJsInstance } from "mathjs";

let loaded: MathJsInstance | undefined;

/** Loaded only when first needed, and as its one-file build, which takes a seventh of the time. */
export const mathjs = (): MathJsInstance =>
  (loaded ??= createRequire(import.meta.url)("mathjs/lib/browser/math.js") as MathJsInstance);
