import { writeArrayBuffer } from "geotiff";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { add, rotate, type Point } from "../../src/geometry/point.js";
import { cloudPoints, toCloud } from "../../src/geometry/pointCloud.js";
import { mapRegion, rectangle, regionArea } from "../../src/geometry/region.js";
import { makeSettings } from "../../src/settings/schema.js";
import { siteFromGrid } from "../../src/survey/grid.js";
import { toSurveyCoordinates } from "../../src/survey/mapFrame.js";
import { readGrid } from "../../src/survey/readGrid.js";
import { refusalOf } from "../support/refusalOf.js";
import { scratchFolder } from "../support/scratch.js";
import { box } from "../support/sites.js";
import { geoJsonOf, pgmOf, pngOf, polygonFeature, RESAVINGS, samplesOf, type Picture } from "../support/surveyFiles.js";
import { CRACK_POINTS, crackPicture, digestOf, HEIGHT, isCrack, read, WIDTH } from "./support.js";

const { write } = scratchFolder();

/** The test picture with its bottom-left corner at `origin`, less a margin of `left` metres. */
function expected(origin: Point, { yaw = 0, left = 0 } = {}) {
  const move = (point: Point): Point => add(origin, rotate(point, yaw));
  return digestOf({
    ground: mapRegion(rectangle({ minX: left, minY: 0, maxX: 6.1, maxY: 4 }), move),
    obstacles: [],
    crackPoints: toCloud([...cloudPoints(Float64Array.from(CRACK_POINTS))].map(move)),
  });
}

describe("a map server's YAML file", () => {
  const ORIGIN = { x: -2, y: 7.5 };
  const KEYS = { image: "pictures/map.pgm", resolution: 0.1, origin: "[-2, 7.5, 0]", free_thresh: 0.196 };
  const yamlOf = (keys: object = {}): string =>
    `# Brücke\n${Object.entries({ ...KEYS, ...keys })
      .map(([key, value]) => `${key}: ${value}\n`)
      .join("")}`;
  const mapOf = (keys: object, image = pgmOf(crackPicture(0, 254, 205))): string => {
    write("pictures/map.pgm", image);
    return write("map.yaml", yamlOf(keys));
  };

  it.each<[string, object, Buffer?]>([
    ["as map_saver writes it", { mode: "trinary", negate: 0, occupied_thresh: 0.65 }],
    ["with unknown grey under a free_thresh of 0.25", { free_thresh: 0.25 }],
    ["with a yaw of -nan", { origin: "[-2, 7.5, -nan]" }],
    ["with a yaw of .nan", { origin: "[-2, 7.5, .nan]" }],
    ["with units", { resolution: "10 cm" }],
    ["with a path from Windows", { image: "pictures\\map.pgm" }],
    ["negated by 1", { negate: 1 }, pgmOf(crackPicture(255, 0, 100))],
    ["negated by true", { negate: true }, pgmOf(crackPicture(255, 0, 100))],
    ["with pixels on the thresholds", { occupied_thresh: 0.8, free_thresh: 0.2 }, pgmOf(crackPicture(51, 204, 52))],
    ["with transparent pixels", {}, pngOf(crackPicture([0, 255], [255, 255], [0, 0]), { type: 4 })],
    ["in scale mode", { mode: "scale" }, pngOf(crackPicture([120, 255], [180, 255], [255, 0]), { type: 4 })],
    ["in colour, by brightness", {}, pngOf(crackPicture([255, 0, 100], [255, 255, 0], [0, 255, 0]), { type: 2 })],
    ["in raw mode", { mode: "raw" }, pgmOf(crackPicture(100, 0, 255))],
    ["in raw mode, with occupied as 1", { mode: "Raw" }, pgmOf(crackPicture(1, 0, 255))],
  ])("%s", async (_, keys, image) => {
    expect(digestOf((await read(mapOf(keys, image))).site)).toEqual(expected(ORIGIN, { left: 1 }));
  });

  it.each(Object.entries(RESAVINGS))("survives being saved %s", async (_, resave) => {
    write("map.pgm", pgmOf(crackPicture(0, 254, 205)));
    const { site } = await read(write("resaved.yml", resave(yamlOf({ image: "map.pgm" }))));
    expect(digestOf(site)).toEqual(expected(ORIGIN, { left: 1 }));
  });

  it("turns about the outer corner of its first cell, as a file and as a grid", async () => {
    const path = mapOf({ origin: "[-2, 7.5, 2.5]" });
    const { grid } = (await readGrid(path, makeSettings())) ?? expect.unreachable();
    for (const { site } of [await read(path), siteFromGrid(grid, makeSettings())]) {
      expect(digestOf(site)).toEqual(expected(ORIGIN, { yaw: 2.5, left: 1 }));
    }
  });

  it("does not fence a crack off with its own soft edge", async () => {
    const paint = (x: number, y: number): number => (isCrack(x, y) ? 0 : isCrack(x, y + 1) ? 150 : 255);
    const { site, notes } = await read(mapOf({}, pgmOf({ width: WIDTH, height: HEIGHT, paint })));
    expect(digestOf(site)).toEqual(expected(ORIGIN));
    expect(notes.join()).toMatch(/30 grey pixels/);
  });

  it.each<[object, RegExp]>([
    [{ resolution: 0 }, /resolution in .* is 0/],
    [{ resolution: "1e-320", mode: "scale" }, /under 0.00001 m wide/],
    [{ origin: "[1]" }, /origin .* \[x, y, yaw\]/],
    [{ image: "other.pgm" }, /other.pgm: there is no such file/],
    [{ negate: 1 }, /mostly crack.*negate/],
    [{ negat: 1 }, /Did you mean negate/],
    [{ mode: "binary" }, /trinary or scale or raw/],
    [{ occupied_thresh: 65 }, /from 0 to 1/],
    [{ occupied_thresh: 0.1 }, /no more than occupied_thresh/],
  ])("refuses %j", async (keys, message) => {
    expect(await refusalOf(read(mapOf(keys)))).toMatch(message);
  });

  it("refuses a --resolution that contradicts it", async () => {
    expect(await refusalOf(read(mapOf({}), { resolution: 0.01 }))).toMatch(/0.01 m, but .* 0.1 m/);
  });
});

const UTM = { x: 546_200, y: 4_485_700 };

describe("a GeoTIFF", () => {
  const TAGS = {
    ModelPixelScale: [0.1, 0.1, 0],
    ModelTiepoint: [0, 0, 0, UTM.x, UTM.y + 4, 0],
    GTModelTypeGeoKey: 1,
    ProjectedCSTypeGeoKey: 32_618,
  };
  const tiffOf = (
    picture: Picture,
    tags: object,
    Samples: { from(values: number[]): unknown } = Uint8Array,
  ): string => {
    const metadata = { width: WIDTH, height: HEIGHT, ...TAGS, ...tags };
    return write("deck.tif", Buffer.from(writeArrayBuffer(Samples.from(samplesOf(picture)) as number[], metadata)));
  };

  it.each<[string, () => string]>([
    ["labels with a no-data value", () => tiffOf(crackPicture(1, 0, 255), { GDAL_NODATA: "255" })],
    ["probabilities with NaN", () => tiffOf(crackPicture(0.5, 0.01, NaN), {}, Float32Array)],
    ["probabilities with -9999", () => tiffOf(crackPicture(0.9, 0, -9999), { GDAL_NODATA: "-9999" }, Float32Array)],
    [
      "tied at a pixel's centre",
      () =>
        tiffOf(crackPicture(1, 0, 9), {
          GDAL_NODATA: "9",
          GTRasterTypeGeoKey: 2,
          ModelTiepoint: [0, 0, 0, UTM.x + 0.05, UTM.y + 3.95, 0],
        }),
    ],
  ])("of %s keeps its coordinates, and no-data is off the deck", async (_, path) => {
    const { site } = await read(path());
    expect(digestOf(site)).toEqual(expected(UTM, { left: 1 }));
    expect(site.georeference).toEqual({ crs: "EPSG:32618", geographic: false });
  });

  it("whose pixels are damaged is refused", async () => {
    const path = tiffOf(crackPicture(1, 0), { Compression: 8 }, Float32Array);
    expect(await refusalOf(read(path))).toMatch(/damaged image/);
  });

  it("in feet comes out in metres", async () => {
    const feet = { ProjectedCSTypeGeoKey: 2263, ModelTiepoint: [0, 0, 0, 987_000, 200_004, 0] };
    const { site } = await read(tiffOf(crackPicture(1, 0), feet));
    expect(regionArea(site.ground)).toBeCloseTo(6.1 * 4 * 0.3048 ** 2, 3);
    const [first] = [...cloudPoints(site.crackPoints)].map(toSurveyCoordinates(site.georeference));
    expect([first.x - 987_000, first.y - 200_000]).toEqual(CRACK_POINTS.slice(0, 2).map((at) => expect.closeTo(at, 3)));
  });

  it("is north up under a negative step", async () => {
    const { site } = await read(tiffOf(crackPicture(1, 0), { ModelPixelScale: [0.1, -0.1, 0] }));
    expect(digestOf(site)).toEqual(expected(UTM));
  });

  it.each<[object, RegExp]>([
    [{ ProjectedCSTypeGeoKey: 1234, ProjLinearUnitsGeoKey: 9001 }, /"EPSG:1234" .* not known/],
    [{ ProjLinearUnitsGeoKey: 1234 }, /in unit 1234/],
    [
      { ProjectedCSTypeGeoKey: 32_767, GeographicTypeGeoKey: 4326, ProjLinearUnitsGeoKey: 9001 },
      /projection with no name/,
    ],
  ])("with %j is refused until --crs settles it", async (tags, message) => {
    const path = tiffOf(crackPicture(1, 0), tags);
    expect(await refusalOf(read(path))).toMatch(message);
    const { site, notes } = await read(path, { crs: "m" });
    expect([digestOf(site), notes.join()]).toEqual([
      expected(UTM),
      expect.stringMatching(/--crs is taken in its place/),
    ]);
  });

  it("asks for an outline where the background is no-data", async () => {
    const path = tiffOf(crackPicture(1, 0), { GDAL_NODATA: "0" });
    expect(await refusalOf(read(path))).toMatch(/--outline/);
    const outline = write("utm.geojson", geoJsonOf([polygonFeature(box(UTM.x + 1, UTM.y, UTM.x + 6.1, UTM.y + 4))]));
    expect(digestOf((await read(path, { outline })).site)).toEqual(expected(UTM, { left: 1 }));
  });
});

describe("a world file", () => {
  const placed = (name: string, world: string, numbers: readonly unknown[]): string => {
    write(world, numbers.join("\r\n"));
    return write(name, pngOf(crackPicture(0, 255)));
  };

  it.each([
    ["a.png", "a.pgw"],
    ["b.png", "B.WLD"],
    ["c.png", "c.pngw"],
  ])("places %s by %s, from the centre of the top-left pixel", async (name, world) => {
    const path = placed(name, world, ["0,1", 0, 0, -0.1, UTM.x + 0.05, UTM.y + 3.95]);
    expect(digestOf((await read(path)).site)).toEqual(expected(UTM));
  });

  it("may turn the picture", async () => {
    const path = placed("d.png", "d.pgw", [0, 0.1, 0.1, 0, UTM.x - 3.95, UTM.y + 0.05]);
    expect(digestOf((await read(path)).site)).toEqual(expected(UTM, { yaw: Math.PI / 2 }));
  });

  it("may be in degrees", async () => {
    // At 60° north a degree is 55,800 m east and 111,412 m north.
    const { site } = await read(placed("e.png", "e.pgw", [0.1 / 55_800, 0, 0, -0.1 / 111_412, 10, 60]));
    expect(regionArea(site.ground)).toBeCloseTo(6.1 * 4, 2);
  });

  it("takes its system from a .prj file", async () => {
    write("f.prj", "+proj=tmerc +lat_0=0 +lon_0=0 +datum=WGS84 +units=ft");
    const { site } = await read(placed("f.png", "f.pgw", [1, 0, 0, -1, 0, 0]));
    expect(regionArea(site.ground)).toBeCloseTo(61 * 40 * 0.3048 ** 2, 2);
  });

  it.each([2, 3, 6, 7])(
    "keeps a picture as it is stored under EXIF orientation %i, as a map does",
    async (orientation) => {
      write(
        "h.jpg",
        await sharp(pngOf(crackPicture(0, 255)))
          .withMetadata({ orientation })
          .jpeg({ quality: 100 })
          .toBuffer(),
      );
      const world = write("h.jgw", [0.1, 0, 0, -0.1, 0.05, 3.95].join("\n"));
      for (const path of [
        world.replace(".jgw", ".jpg"),
        write("h.yaml", "image: h.jpg\nresolution: 0.1\norigin: [0, 0]"),
      ]) {
        expect(digestOf((await read(path)).site)).toEqual(expected({ x: 0, y: 0 }));
      }
    },
  );

  it("gives way to GDAL's .aux.xml, which may also name a no-data value", async () => {
    const elements = { SRS: "EPSG:32618", GeoTransform: [UTM.x, 0.1, 0, UTM.y + 4, 0, -0.1], NoDataValue: 9 };
    write(
      "i.png.aux.xml",
      Object.entries(elements)
        .map(([name, text]) => `<${name}>${text}</${name}>`)
        .join("\n"),
    );
    write("i.pgw", "1 0 0 -1 0 0");
    const { site } = await read(write("i.png", pngOf(crackPicture(0, 255, 9))));
    expect([digestOf(site), site.georeference?.crs]).toEqual([expected(UTM, { left: 1 }), "EPSG:32618"]);
  });

  it("goes with a .msk file, which must be of the picture's size", async () => {
    const path = placed("j.png", "j.pgw", [0.1, 0, 0, -0.1, UTM.x + 0.05, UTM.y + 3.95]);
    write("j.png.msk", pgmOf(crackPicture(255, 255, 0)));
    expect(digestOf((await read(path)).site)).toEqual(expected(UTM, { left: 1 }));
    write("j.png.msk", pgmOf({ width: 4, height: 4, paint: () => 255 }));
    expect(await refusalOf(read(path))).toMatch(/of another size/);
  });

  it("is refused when it is short of a number", async () => {
    expect(await refusalOf(read(placed("g.png", "g.pgw", [1, 0, 0, -1, 0])))).toMatch(/six numbers/);
  });
});

describe("second files", () => {
  const mask = write("plain.png", pngOf(crackPicture(0, 255)));
  const polygons = (name: string, ...corners: Parameters<typeof box>): string =>
    write(name, geoJsonOf([polygonFeature(box(...corners))]));

  it("give a mask its outline and obstacles", async () => {
    const [outline, obstacles] = [polygons("outline.json", 1, 0, 6, 4), polygons("posts.json", 2, 1, 3, 2)];
    const { site } = await read(mask, { resolution: 0.1, outline, obstacles });
    expect([regionArea(site.ground), regionArea(site.obstacles)]).toEqual([19, 1]);
    expect([...site.crackPoints]).toEqual(CRACK_POINTS);
  });

  it("may be a map of obstacles, or a CSV of corners", async () => {
    write("walls.pgm", pgmOf({ width: 4, height: 4, paint: (x, y) => (y ? 254 : x ? 0 : 205) }));
    const obstacles = write("walls.yaml", "image: walls.pgm\nresolution: 0.5\norigin: [1, 1, 0]");
    const outline = write("corners.csv", "x,y\n0,0\n5,0\n5,4\n0,4");
    const { site } = await read(mask, { resolution: 0.1, outline, obstacles });
    expect(regionArea(site.ground)).toBeCloseTo(20 - 1);
  });

  it.each<[string, object, RegExp]>([
    ["in pixels", { outline: polygons("pixels.json", 0, 0, 61, 40) }, /same coordinates/],
    ["elsewhere", { obstacles: polygons("elsewhere.json", 50, 50, 51, 51) }, /No obstacle .* lies on the deck/],
    ["in UTM", { outline: polygons("far.json", UTM.x, UTM.y, UTM.x + 6, UTM.y + 4) }, /kilometres from/],
    ["in degrees", { outline: polygons("degrees.json", 10, 60, 10.0001, 60.0001) }, /does not say where on Earth/],
    ["as a bare image", { outline: mask }, /map YAML/],
  ])("are refused %s", async (_, given, message) => {
    expect(await refusalOf(read(mask, { resolution: 0.1, ...given }))).toMatch(message);
  });
});
