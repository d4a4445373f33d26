// A program: writes the samples of one image in a TIFF file to standard output, row after row.
import { pipeline } from "node:stream/promises";
import { fromFile } from "geotiff";

const PIXELS_A_READ = 2e6;

async function* bandsOf(path: string, index: number): AsyncGenerator<Uint8Array> {
  const image = await (await fromFile(path)).getImage(index);
  const [width, height] = [image.getWidth(), image.getHeight()];
  // Whole strips or tiles at a time, or they would be decoded again for each band of rows.
  const step = image.getTileHeight() * Math.ceil(PIXELS_A_READ / width / image.getTileHeight());
  for (let top = 0; top < height; top += step) {
    const window = [0, top, width, Math.min(height, top + step)];
    const { buffer, byteOffset, byteLength } = await image.readRasters({ window, interleave: true });
    yield new Uint8Array(buffer, byteOffset, byteLength);
  }
}

await pipeline(bandsOf(process.argv[2], Number(process.argv[3])), process.stdout);
