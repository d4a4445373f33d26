import type { GeoTIFFImage } from "geotiff";

/** Photometric interpretations. */
export const [WHITE_IS_ZERO, RGB, PALETTE, CMYK] = [0, 2, 3, 5];
/** Sample formats. */
export const [UNSIGNED, FLOAT] = [1, 3];

export const photometricOf = (image: GeoTIFFImage): number =>
  Number(image.fileDirectory.getValue("PhotometricInterpretation"));

/** Whether samples run from black to a known white, rather than being numbers on some scale of their own. */
export const hasLevels = (image: GeoTIFFImage): boolean =>
  image.getSampleFormat() === UNSIGNED && image.getBitsPerSample() <= 16;
