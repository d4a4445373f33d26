// Prints as one line of JSON the environment that keeps a simulation to this machine, and holds its domain until its
// standard input closes. The launch files ask it.
import { InputError } from "../../model/inputError.js";
import { confinedDomain, isolate } from "../processes/isolation.js";

try {
  const env = { ...process.env };
  await isolate(env, confinedDomain(env));
  const names = Object.keys({ ...process.env, ...env }).filter((name) => env[name] !== process.env[name]);
  console.log(JSON.stringify(Object.fromEntries(names.map((name) => [name, env[name] ?? null]))));
  process.stdin.resume();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
