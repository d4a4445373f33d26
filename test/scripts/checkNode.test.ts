import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/checkout.js";

function checkAs(version: string) {
  const script = `
    Object.defineProperty(process.versions, "node", { value: "${version}" });
    require(process.argv[1]);`;
  return spawnSync(process.execPath, ["--eval", script, join(ROOT, "scripts", "checkNode.cjs")], { encoding: "utf8" });
}

it.each(["20.20.2", "20.100.0", "22.12.0", "23.0.0", "100.0.0"])("lets Node.js %s through", (version) => {
  expect(checkAs(version)).toMatchObject({ status: 0, stderr: "" });
});

it.each(["8.17.0", "12.22.9", "18.19.1", "20.9.0", "20.20.1", "21.7.3", "22.11.0"])("refuses Node.js %s", (version) => {
  const { status, stderr } = checkAs(version);
  expect(status).toBe(1);
  expect(stderr).toContain(`20.20.2 or a later 20.x, or 22.12.0 or later, but ${process.execPath} is ${version}.`);
});
