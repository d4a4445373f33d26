import { readFileSync } from "node:fs";
import { packageFile } from "../model/packageFile.js";

/** A file that `npm run bundle` has made from a `browser/` folder. */
export const bundled = (name: "report.js" | "console.js" | "console.css"): string =>
  readFileSync(packageFile(`dist/pages/${name}`), "utf8");
