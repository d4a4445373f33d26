import { defineConfig } from "vitest/config";

const MINUTE = 60_000;
const NODE_TESTS = "test/ros/nodes/**/*.test.ts";
const PACKAGE_TESTS = "test/packages/**/*.test.ts";

// Time limits only catch a hang: no test may depend on the machine being fast.
const project = (name, minutes, options) => ({
  test: { name, testTimeout: minutes * MINUTE, hookTimeout: minutes * MINUTE, ...options },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      project("unit", 3, { include: ["test/**/*.test.ts"], exclude: [NODE_TESTS, PACKAGE_TESTS] }),
      project("packages", 10, { include: [PACKAGE_TESTS] }),
      // Each of these runs several processes, which mostly wait for the clock, so they come last and two at a time.
      project("ros", 5, { include: [NODE_TESTS], maxWorkers: 2, sequence: { groupOrder: 1 } }),
    ],
  },
});
