import { quoted } from "../../model/inputValues.js";
import type { Reading } from "../survey.js";
import { Columns, textOf } from "./columns.js";
import { crackFlagsOf } from "./crackFlags.js";
import { IDS, joinRows } from "./joinRows.js";
import { meaningsOf } from "./meanings.js";
import { isPoint, needsArea, wordsOf, type Entry, type Geometry, type Shape } from "./shape.js";
import { radiiOf, widthsOf } from "./sizes.js";

const NAMES = ["(zone )?name", "zone|lane|span", "no|nr"];

export interface Feature extends Entry {
  readonly geometries: readonly Geometry[];
}

/**
 * Reads what the columns of any file say of its shapes, and names the columns that were not used.
 * In a table, points are the vertices of lines; elsewhere only if they are numbered as such.
 */
export function shapesOf(features: readonly Feature[], reading: Reading, { isTable = false } = {}): readonly Shape[] {
  const { name, use, notes } = reading;
  const columns = new Columns(features);
  const verdictOn = use === "survey" ? crackFlagsOf(features, columns, reading) : undefined;
  // A mission's cracks.geojson keeps the cracks that its robots looked for in vain.
  const statusKeys = columns
    .named("status")
    .filter((key) => features.some((one) => wordsOf(textOf(one, key)) === "not seen"));
  for (const key of statusKeys) columns.take(key);
  const meanings = meaningsOf(features, columns, reading).map(({ role, className }, at) => {
    const isGone = statusKeys.some((key) => wordsOf(textOf(features[at], key)) === "not seen");
    const isCrack = isGone ? false : verdictOn?.(at, role === "crack");
    return { role: role ?? (isCrack && !className ? "crack" : undefined), className, isCrack };
  });
  const having = (...roles: unknown[]) => features.filter((_, at) => roles.includes(meanings[at].role));
  const widths = widthsOf(use === "survey" ? having("crack", "guess") : [], columns, reading);
  const obstacles = having("obstacle", use === "obstacles" && "guess");
  const radii = radiiOf(
    obstacles.filter(({ geometries }) => geometries.every(isPoint)),
    columns,
    reading,
  );
  const [nameKeys, idKeys] = [NAMES, [...IDS, ...NAMES]].map((patterns) =>
    patterns.flatMap((one) => columns.named(one)),
  );
  const firstOf = (feature: Feature, keys: readonly string[]) =>
    keys.flatMap((key) => (textOf(feature, key) ? String(feature.attributes[key]).trim() : [])).at(0);
  const shapes = features.flatMap((feature, at) => {
    const [{ label, attributes }, { role, className, isCrack }] = [feature, meanings[at]];
    const [width, radius] = [widths.get(feature), radii.get(feature)];
    return feature.geometries.map(({ isPolygon, parts }) => ({
      label,
      id: firstOf(feature, idKeys),
      name: firstOf(feature, nameKeys),
      attributes,
      isPolygon,
      parts,
      role,
      className,
      isCrack,
      width,
      radius,
    }));
  });
  const joined = joinRows(shapes, columns, { ...reading, isTable: isTable && shapes.every(isPoint) });
  const unused = columns.unused();
  if (unused.length) notes.push(`These columns of ${name} are not used: ${unused.map(quoted).join(", ")}.`);
  // A deck or a post is no crack either, and stays.
  const isSound = ({ isCrack, role, isPolygon }: Shape): boolean =>
    isCrack === false && (role === "crack" || (!isPolygon && !needsArea(role, use)));
  return joined.filter((shape) => !isSound(shape));
}
