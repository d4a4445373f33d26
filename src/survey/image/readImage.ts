import type { PlacedMask } from "../mask/maskLayer.js";
import { projectionBeside } from "../sidecar.js";
import { byResolution, MAP_FRAME, type Reading } from "../survey.js";
import { decodeImage } from "./decodeImage.js";
import { findCracks } from "./findCracks.js";
import { readAuxiliaryFile, readMaskFile, readWorldFile } from "./gdalSidecars.js";

/** A mask. In GDAL's order, it is placed by an .aux.xml file, its own tags or a world file; or else by `resolution`. */
export async function readImage(reading: Reading): Promise<PlacedMask> {
  const { name, notes } = reading;
  const [auxiliary, valid] = [await readAuxiliaryFile(name), await readMaskFile(name)];
  const [world, { noData }] = [await readWorldFile(name), auxiliary];
  const image = await decodeImage({ name, valid, noData, isPlaced: Boolean(auxiliary.placement ?? world.placement) });
  const placer = [auxiliary, { ...image, path: "its GeoTIFF tags" }, world].find(({ placement }) => placement);
  const fromTop = placer?.placement;
  const hasNoData = image.hasNoData || noData !== undefined || valid !== undefined;
  const find = () => findCracks({ ...image, hasNoData }, reading);
  if (!fromTop) return { placement: byResolution(reading), crs: MAP_FRAME, ...find() };
  notes.push(`Placed by ${placer.path}.`);
  const crs = auxiliary.crs ?? image.crs ?? (image.placement ? undefined : await projectionBeside(name));
  const height = image.raster.rows.length;
  return { placement: ({ x, y }) => fromTop({ x, y: height - y }), crs, placedBy: placer.path, ...find() };
}
