import { InputError, quote } from "@faultcurve/core";
import type { BinaryFormat, LineFormat, TextFormat } from "./format.ts";
import { csv } from "./formats/csv.ts";
import { FORMATS } from "./formats/index.ts";
import { typedString } from "./formats/string.ts";
import type { Reading } from "./options.ts";
import { fieldsOf, looksLikeTitle, MAX_TITLES, type Sample, shareOf, withTitles } from "./text/sample.ts";

export function recogniseBinary(head: Buffer): BinaryFormat | undefined {
  return FORMATS.filter((format) => format.kind === "binary").find((format) => format.recognises(head));
}

/** Sets aside the title and header lines that stand before a format's first record. */
export function afterTitles(format: LineFormat, sample: Sample): Sample {
  const count = sample.lines.findIndex((line) => format.pattern.test(line) || !looksLikeTitle(line));
  return withTitles(sample, count < 0 || count > MAX_TITLES ? 0 : count);
}

/** Half of the lines are enough, so that a bad line is reported as such and not as an unknown format. */
function fits(format: TextFormat, whole: Sample): boolean {
  if (format.kind === "table") return format.recognises(whole);
  const sample = afterTitles(format, whole);
  return shareOf(sample.lines, (line) => format.pattern.test(line)) >= 0.5 && (format.confirms?.(sample) ?? true);
}

function unrecognised({ lines, numbers }: Sample): InputError {
  const at = Math.max(0, lines.length > 1 ? lines.findIndex((line) => !looksLikeTitle(line)) : 0);
  const widths = lines.slice(at).map((line) => fieldsOf(line).length);
  const even = widths.length > 1 && shareOf(widths, (width) => width === widths[0]) >= 0.8;
  const hint =
    even && widths[0] > 1
      ? "for a table give --id-column, or else --format (string, if every number is a page)"
      : "give --format, or --unit name if every word is a page";
  return new InputError(`line ${numbers[at]}: not in any known trace format: ${quote(lines[at])}; ${hint}`);
}

export function recogniseText(sample: Sample, options: Reading): TextFormat {
  const { idColumn, operationColumn, sizeColumn, processColumn, threadColumn } = options;
  if ((idColumn ?? operationColumn ?? sizeColumn ?? processColumn ?? threadColumn) !== undefined) return csv;
  if (options.unit === "name") return csv.recognises(sample) ? csv : typedString;
  const found = FORMATS.filter((format) => format.kind !== "binary").find((format) => fits(format, sample));
  if (!found) throw unrecognised(sample);
  return found;
}
