import { existsSync } from "node:fs";

/** The machine's own browser: playwright-core downloads none. */
export const CHROMIUM_PATH = process.env.CHROMIUM ?? ["/usr/bin/chromium", "/usr/bin/google-chrome"].find(existsSync);
