const [CLEAR, END, FIRST_ENTRY, MAX_ENTRIES] = [256, 257, 258, 4096];

/** Undoes TIFF's LZW into `bytes`, and returns the part that was filled. */
export function expandLzw(packed: Uint8Array, bytes: Uint8Array): Uint8Array {
  // An entry is what one code gave and the first byte of the next, so it already stands in the output.
  const starts = new Uint32Array(MAX_ENTRIES + 1);
  let [end, entries] = [0, FIRST_ENTRY];
  for (let bit = 0; end < bytes.length;) {
    const width = Math.min(12, 32 - Math.clz32(entries));
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const code =
      (((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit % 8))) & ~(-1 << width);
    bit += width;
    if (code === END) break;
    if (code >= entries) throw new Error("its pixels cannot be decoded");
    if (entries <= MAX_ENTRIES) starts[entries++] = end;
    if (code === CLEAR) entries = FIRST_ENTRY;
    else if (code < CLEAR) bytes[end++] = code;
    else for (let from = starts[code]; from <= starts[code + 1];) bytes[end++] = bytes[from++];
  }
  return bytes.subarray(0, end);
}
