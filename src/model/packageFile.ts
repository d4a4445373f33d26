/** A file of this package. The path holds from `src/`, from `dist/`, and from a bundle in a folder of `dist/`. */
export const packageFile = (path: string): URL => new URL(`../../${path}`, import.meta.url);
