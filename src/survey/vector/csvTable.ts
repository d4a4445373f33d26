import { parse } from "csv-parse/sync";
import { InputError } from "../../model/inputError.js";
import { reasonOf } from "../../model/inputFile.js";
import { numberOf, quoted } from "../../model/inputValues.js";
import { checkVertices, LIMITS } from "../limits.js";

export interface Row {
  /** Counted from 1, for messages. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  /** Empty if the file has none. */
  readonly header: readonly string[];
  readonly rows: readonly Row[];
}

/** A comma comes late, as it may be a decimal mark; a blank last, as it pads the others. */
const SEPARATORS = ["\t", ";", "|", ",", " "];
const SAMPLE_LINES = 50;
/** Room for a whole outline in one cell. */
const MAX_ROW_BYTES = 5e6;

/** The rows that are neither blank nor comments. The separator is the first under which `fits` takes one of them. */
export function readRows(text: string, name: string, fits: (rows: readonly Row[]) => boolean): Row[] | undefined {
  const sample = text.slice(0, MAX_ROW_BYTES).split("\n", SAMPLE_LINES).join("\n");
  const separator = SEPARATORS.find((candidate) => fits(splitRows(sample, candidate, true)));
  if (separator === undefined) return undefined;
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0 && lines <= 2 * LIMITS.vertices; at = text.indexOf("\n", at + 1)) lines++;
  checkVertices(lines, name);
  try {
    return splitRows(text, separator, false);
  } catch (error) {
    throw new InputError(`${name} is not valid CSV: ${reasonOf(error).slice(0, 200)}.`);
  }
}

function splitRows(text: string, separator: string, isSample: boolean): Row[] {
  const rows: Row[] = [];
  parse(separator === " " ? text.replace(/[ \t]+/g, " ").replace(/^ /gm, "") : text, {
    delimiter: separator,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_error: isSample,
    max_record_size: 2 * MAX_ROW_BYTES,
    on_record: (record: string[], { lines }) => {
      const cells = record.map((cell) =>
        cell
          .normalize("NFKC")
          .trim()
          .replace(/^=?"(.*)"$|^'(.*?)'?$/s, "$1$2")
          .trim(),
      );
      if (cells.some(Boolean)) rows.push({ line: lines, cells });
      return null;
    },
  });
  return rows;
}

const GROUPED = {
  ".": /^[+\u2212-]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^[+\u2212-]?(\d{1,3}(\.\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?$/i,
};

type DecimalMark = keyof typeof GROUPED;

/** A cell's number under a decimal mark. Digits may be grouped by the other mark, by blanks or by apostrophes. */
export function cellNumber(cell: string, mark: DecimalMark): number | undefined {
  const text = cell.replace(/(?<=\d)[\s'\u2019](?=\d{3}(?!\d))/g, "").replace(/°$/, "");
  if (text.length > 40 || !GROUPED[mark].test(text) || /^\D?0[.,]\d{3}[.,]/.test(text)) return undefined;
  if (new RegExp(`^\\D?0[${mark === "." ? "," : "."}]`).test(text)) return undefined;
  return numberOf(mark === "." ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."));
}

export const isNumeric = (cell: string): boolean => (cellNumber(cell, ".") ?? cellNumber(cell, ",")) !== undefined;

/** The one mark under which the cells can be read. "1,234" alone could be read under both, and is refused. */
export function decimalMarkOf(rows: readonly Row[], columns: readonly number[], name: string): DecimalMark {
  let doubtful: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    for (const cell of columns.map((column) => cells.at(column) ?? "")) {
      const [withPoint, withComma] = [cellNumber(cell, "."), cellNumber(cell, ",")];
      if ((withPoint === undefined) !== (withComma === undefined)) return withPoint === undefined ? "," : ".";
      if (cell.includes(",") && withPoint !== withComma) doubtful ??= { line, cell };
    }
  }
  if (!doubtful) return ".";
  throw new InputError(
    `Line ${doubtful.line} of ${name} has ${quoted(doubtful.cell)}, in which the comma could mark decimals or ` +
      "thousands. Save the file with decimal points and without thousands separators.",
  );
}
