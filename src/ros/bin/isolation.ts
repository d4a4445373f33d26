// Prints as one line of JSON the environment that keeps a simulation to this machine, and holds its domain until its
// standard input closes. The launch files ask it.
import { confinedDomain, isolate } from "../processes/isolation.js";
import { printAnswer } from "../processes/printAnswer.js";

await printAnswer(async () => {
  const env = { ...process.env };
  await isolate(env, confinedDomain(env));
  process.stdin.resume();
  const names = Object.keys({ ...process.env, ...env }).filter((name) => env[name] !== process.env[name]);
  return Object.fromEntries(names.map((name) => [name, env[name] ?? null]));
}, 0);
