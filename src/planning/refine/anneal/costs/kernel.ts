import { readFileSync } from "node:fs";
import { packageFile } from "../../../../model/packageFile.js";

interface Journal {
  /** Makes the changes to the counts last. */
  keep(): void;
  /** Takes back all changes to the counts since `keep`. */
  undo(): void;
}

/** What each AssemblyScript file in `refine/kernels/` exports. */
export interface Kernels {
  readonly ground: Journal & {
    measure(leg: number, lowX: number, lowY: number, dx: number, dy: number): void;
    exchange(before: number, after: number): number;
    stress(base: number, rise: number, fall: number): void;
  };
  readonly witnesses: Journal & {
    count(ax: number, ay: number, bx: number, by: number, change: number): number;
  };
}

/** Node.js has these, but only the browser's types declare them. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

const VECTOR_BYTES = 16;
const JOURNAL_ENTRY_BYTES = 32;
const PAGE_BYTES = 65_536;
const modules = new Map<keyof Kernels, object>();

/**
 * Starts a kernel in a memory of its own, which cannot grow. `bytes` gives the size of each array that it declares, and
 * `constants` the value of each number. It throws if it would overwrite more than `mostChanges` vectors in one edit.
 */
export function startKernel<Name extends keyof Kernels, Array extends string>(
  name: Name,
  bytes: Readonly<Record<Array, number>>,
  constants: Readonly<Record<string, number>>,
  mostChanges: number,
) {
  let entries = 0;
  const addresses = {} as Record<Array, number>;
  for (const array in bytes) {
    addresses[array] = entries;
    // A vector that starts at the last item must not reach the next array.
    entries += VECTOR_BYTES * (Math.ceil(bytes[array] / VECTOR_BYTES) + 1);
  }
  const entriesEnd = entries + JOURNAL_ENTRY_BYTES * Math.ceil(mostChanges);
  const pages = Math.ceil(entriesEnd / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(packageFile(`dist/kernels/${name}.wasm`)));
  modules.set(name, module);
  const imports = { env: { memory }, journal: { entries, entriesEnd }, [name]: { ...constants, ...addresses } };
  return {
    kernel: new WebAssembly.Instance(module, imports).exports as Kernels[Name],
    view: <View>(array: Array, Type: ViewType<View>): View =>
      new Type(memory.buffer, addresses[array], bytes[array] / Type.BYTES_PER_ELEMENT),
  };
}

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}
