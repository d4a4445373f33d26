// What an edit has overwritten. Most edits are turned down, and copying back is cheaper than counting back.

declare const entries: usize;
declare const entriesEnd: usize;

/** Sixteen bytes as they were, and then their address. */
const ENTRY_BYTES: usize = 32;
let used: usize = 0;

export function overwrite(address: usize, before: v128, after: v128): void {
  const entry = entries + used;
  if (entry >= entriesEnd) unreachable();
  v128.store(entry, before);
  store<usize>(entry, address, 16);
  used += ENTRY_BYTES;
  v128.store(address, after);
}

export function keep(): void {
  used = 0;
}

export function undo(): void {
  for (let entry = entries + used; entry > entries;) {
    entry -= ENTRY_BYTES;
    v128.store(load<usize>(entry, 16), v128.load(entry));
  }
  used = 0;
}
