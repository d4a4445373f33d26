import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

const MODULE = new URL("../../../dist/ros/processes/killIfStuck.js", import.meta.url).href;

it.each([
  { then: "killIfStuck(50); for (;;);", ends: { status: null, signal: "SIGKILL" } },
  { then: "killIfStuck(600_000); process.exit(2);", ends: { status: 2, signal: null } },
])("ends a process that runs $then with $ends", ({ then, ends }) => {
  const program = `import { killIfStuck } from "${MODULE}"; ${then}`;
  expect(spawnSync(process.execPath, ["--input-type=module", "-e", program], { timeout: 60_000 })).toMatchObject(ends);
});
