import { extname } from "node:path";
import { InputError } from "../model/inputError.js";

interface Format {
  readonly title: string;
  readonly ending?: RegExp;
  /** Of the file's first text. */
  readonly content?: RegExp;
  /** FILE stands for its path. */
  readonly way: string;
}

const AS_SHAPES = "Convert it with GDAL: ogr2ogr -f GeoJSON survey.geojson FILE";
const AS_RASTER = "Convert it with GDAL: gdal_translate FILE mask.tif";
const AS_LABELS = "Export the labels as COCO or LabelMe polygons, or as a PNG mask.";

/** What surveyors bring that is not read here. */
const FORMATS: readonly Format[] = [
  { title: "a spreadsheet", ending: /^(xlsx?|ods|numbers)$/, way: "Save the sheet as CSV." },
  { title: "a Shapefile", ending: /^(shp|shx|dbf)$/, content: /^\0\0'\n/, way: AS_SHAPES },
  { title: "a GeoPackage", ending: /^gpkg$/, content: /^SQLite format 3/, way: AS_SHAPES },
  { title: "KML", ending: /^km[lz]$/, content: /^<[^]*<kml\b/, way: AS_SHAPES },
  { title: "a DXF drawing", ending: /^dxf$/, content: /^(999\n.*\n\s*)*0\nSECTION\n/, way: AS_SHAPES },
  { title: "a DWG drawing", ending: /^dwg$/, way: "Save it as DXF, and convert that with GDAL's ogr2ogr -f GeoJSON." },
  { title: "GML", ending: /^gml$/, way: AS_SHAPES },
  { title: "GPX", ending: /^gpx$/, way: AS_SHAPES },
  { title: "FlatGeobuf", ending: /^fgb$/, way: AS_SHAPES },
  { title: "a MapInfo table", ending: /^mi[fd]$/, way: AS_SHAPES },
  { title: "TopoJSON", content: /^\{[^]*"type"\s*:\s*"Topology"/, way: AS_SHAPES },
  {
    title: "Esri JSON",
    content: /^\{(?![^]*"coordinates")[^]*("esri(Geometry|FieldType)|"(paths|rings|wkid)"\s*:)/,
    way: "Export it from ArcGIS as GeoJSON (f=geojson in a query), or try GDAL: ogr2ogr -f GeoJSON survey.geojson FILE",
  },
  {
    title: "a zip archive",
    ending: /^zip$/,
    way: "Unpack it. A Shapefile in it converts with GDAL's ogr2ogr -f GeoJSON.",
  },
  { title: "a raster of another kind", ending: /^(jp2|img|ecw|sid|vrt|nc)$/, content: /^ncols\s+\d/i, way: AS_RASTER },
  { title: "a YOLO label file", content: /^\d+( +([01](\.\d*)?|\d[\d.]*e-\d+)){4,} *(\n|\.?$)/, way: AS_LABELS },
  { title: "Pascal VOC or CVAT XML", content: /^(<\?.*\?>\s*)?<annotations?\b/, way: AS_LABELS },
  {
    title: "a VIA or Label Studio export",
    content: /^[[{][^]*"(shape_attributes|_via_\w+|original_width)"/,
    way: AS_LABELS,
  },
  { title: "a sidecar file", ending: /^(pgw|tfw|jgw|bpw|wld|prj)$/, way: "Name the image beside it instead." },
];

/** Refuses a file of a format that is known but not read, with the way to one that is. */
export function checkFormat(path: string, start: string): void {
  const own = extname(path).slice(1).toLowerCase();
  const format = FORMATS.find(({ ending, content }) => ending?.test(own) || content?.test(start));
  if (format)
    throw new InputError(`${path} is ${format.title}, which is not read. ${format.way.replace("FILE", () => path)}`);
}
