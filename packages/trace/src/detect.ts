import { quote } from "@faultcurve/core";
import type { BinaryFormat, LineFormat, TextFormat } from "./format.ts";
import { csv } from "./formats/csv.ts";
import { FORMATS } from "./formats/index.ts";
import { json } from "./formats/json.ts";
import { typedString } from "./formats/string.ts";
import { BLANKS } from "./layout/delimiter.ts";
import type { Reading } from "./options.ts";
import { COLUMN_OPTIONS, cellsOf, delimiterOf } from "./table/header.ts";
import { fieldsOf, looksLikeTitle, MAX_TITLES, type Sample, shareOf, withTitles } from "./text/sample.ts";
import { type Offer, Undecided } from "./undecided.ts";

export function recogniseBinary(head: Buffer): BinaryFormat | undefined {
  return FORMATS.filter((format) => format.kind === "binary").find((format) => format.recognises(head));
}

/** Sets aside the title and header lines that stand before a format's first record. */
export function afterTitles(format: LineFormat, sample: Sample): Sample {
  const count = sample.lines.findIndex((line) => format.pattern.test(line) || !looksLikeTitle(line));
  return withTitles(sample, count < 0 || count > MAX_TITLES ? 0 : count);
}

/** The number of the last line before the first record, if none of them could be a damaged record. Else 0. */
export function preambleEnd(format: LineFormat, { lines, numbers }: Sample): number {
  const count = lines.findIndex((line) => format.pattern.test(line));
  const isPreamble = lines.slice(0, count).every((line) => looksLikeTitle(line) || /^[\d\s,;]+$/.test(line));
  return count > 0 && isPreamble ? numbers[count - 1] : 0;
}

const shareMatching = (format: LineFormat, { lines }: Sample): number =>
  shareOf(lines, (line) => format.pattern.test(line));

/** Half of the lines are enough, so that a bad line is reported as such and not as an unknown format. */
function fits(format: TextFormat, whole: Sample): boolean {
  if (format.kind === "table") return format.recognises(whole);
  const sample = afterTitles(format, whole);
  return shareMatching(format, sample) >= 0.5 && (format.confirms?.(sample) ?? true);
}

/** The table's reader goes on to guess at the columns. A stray comma must not hide fields that blanks set apart. */
function tableOffers(rows: readonly string[]): Offer[] {
  const widthBy = (delimiter: string): number => {
    const widths = rows.map((line) => cellsOf(line, delimiter).length);
    const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1];
    return shareOf(widths, (width) => width === usual) >= 0.8 ? usual : 0;
  };
  const width = widthBy(delimiterOf(rows));
  const isProse = shareOf(rows, (line) => /\p{L}{2} \p{L}+ \p{L}{2}/u.test(line)) > 0.3;
  if (isProse || (rows.length < 2 && !/\d/.test(rows[0]))) return [];
  if (widthBy(BLANKS) > width + 1) return [{ options: { delimiter: "blank" }, meaning: "" }];
  return width > 1 ? [{ options: { format: "csv" }, meaning: "" }] : [];
}

function unrecognised(sample: Sample): Undecided {
  const { lines, numbers } = sample;
  const at = Math.max(0, lines.length > 1 ? lines.findIndex((line) => !looksLikeTitle(line)) : 0);
  const known = FORMATS.flatMap((format): Offer[] => {
    if (format.kind !== "lines") return [];
    const own = afterTitles(format, sample);
    const possible = shareMatching(format, own) > 0.9 && format.suggests?.(own);
    return possible ? [{ options: { format: format.name }, meaning: format.about ?? "" }] : [];
  });
  const [string, layouts] = [true, false].map((wanted) =>
    known.filter(({ options }) => (options.format === "string") === wanted),
  );
  const words = lines.flatMap(fieldsOf);
  const areNames =
    (words.length === lines.length && !/^[\d,.]+$/.test(words[0])) ||
    (words.length > 2 && new Set(words).size <= words.length / 2 && !/[.!?] /.test(lines.join(" ")));
  const names =
    areNames && string.length === 0 ? [{ options: { unit: "name" }, meaning: "every word names a page" }] : [];
  const isGrouped = lines.every((line) => /^"?\d{1,3}([, ]\d{3})*"?$/.test(line));
  const tables = isGrouped && string.length === 0 ? [] : tableOffers(lines.slice(at));
  // Rows of several small numbers, none of which numbers the rows, are likelier a wrapped string.
  const isWrapped =
    words.length >= 3 * lines.length &&
    words.every((word) => word.length < 3) &&
    lines.some((line, row) => Number.parseInt(line, 10) < Number.parseInt(lines[row - 1], 10));
  const offers = isWrapped ? [...string, ...layouts, ...tables] : [...layouts, ...tables, ...string];
  return new Undecided(`line ${numbers[at]}: not in any known trace format: ${quote(lines[at])}`, [
    ...offers,
    ...names,
  ]);
}

export function recogniseText(sample: Sample, options: Reading): TextFormat {
  if (json.recognises(sample)) return json;
  if (options.delimiter !== undefined || COLUMN_OPTIONS.some((option) => options[option] !== undefined)) return csv;
  if (options.unit === "name") return csv.recognises(sample) ? csv : typedString;
  const found = FORMATS.filter((format) => format.kind !== "binary").find((format) => fits(format, sample));
  if (!found) throw unrecognised(sample);
  return found;
}
