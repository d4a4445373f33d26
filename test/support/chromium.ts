import { existsSync } from "node:fs";

/** The machine's own browser: playwright-core downloads none. */
export const CHROMIUM_PATH = process.env.CHROMIUM ?? ["/usr/bin/chromium", "/usr/bin/google-chrome"].find(existsSync);

export const CONSOLE_ADDRESS = /http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{22,}/;
