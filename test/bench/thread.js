// The entry of a benchmark's worker thread: runs a function that a file in this folder exports.
import { register } from "node:module";

register("./typescriptHooks.js", import.meta.url);

export default async ({ file, name, input }) => (await import(`./${file}`))[name](input);
