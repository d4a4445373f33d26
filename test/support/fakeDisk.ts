import { syncBuiltinESMExports } from "node:module";
import { onTestFinished } from "vitest";

export const diskError = (code: string): Error => Object.assign(new Error(code), { code });

/** Replaces a function of `fs` or `fs.promises` for every importer, until the test ends or the result is called. */
export function fakeDisk<Module extends object>(
  module: Module,
  name: keyof Module,
  fake: (...args: never[]) => unknown,
): () => void {
  const put = (value: unknown): void => {
    Object.assign(module, { [name]: value });
    syncBuiltinESMExports();
  };
  const real = module[name];
  const restore = (): void => put(real);
  put(fake);
  onTestFinished(restore);
  return restore;
}
