/** Fills `samples` from a row of bytes: of 16 bits, high byte first; of 8; or of fewer, leftmost in the high bits. */
export function unpack(bytes: Uint8Array, depth: number, samples: Uint16Array): void {
  if (depth === 8) samples.set(bytes);
  else if (depth < 8) unpackBits(bytes, depth, samples);
  else for (let at = 0; at < samples.length; at++) samples[at] = (bytes[2 * at] << 8) | bytes[2 * at + 1];
}

function unpackBits(bytes: Uint8Array, depth: number, samples: Uint16Array): void {
  const [largest, perByte] = [(1 << depth) - 1, 8 / depth];
  for (let at = 0, end = 1; at * perByte < samples.length; at = end++) {
    const byte = bytes[at];
    if (byte === 0 || byte === 255) {
      // Nearly all of a mask.
      while (end < bytes.length && bytes[end] === byte) end++;
      samples.fill(byte & largest, at * perByte, end * perByte);
      continue;
    }
    for (let part = 0; part < perByte; part++)
      samples[at * perByte + part] = (byte >> (8 - depth * (part + 1))) & largest;
  }
}
