import { readFileSync } from "node:fs";

/** A file that `npm run bundle` has made from a `browser/` folder. */
export const bundled = (name: "report.js" | "console.js" | "console.css"): string =>
  readFileSync(new URL(`../../dist/pages/${name}`, import.meta.url), "utf8");
