import { looksLikeTitle, MAX_TITLES, type Sample, shareOf } from "../text/sample.ts";

/** Headers, in lower case and without punctuation. Within a role, an earlier one wins. */
const HEADERS = {
  address: /^(v(irt(ual)?)?|mem(ory)?|data|effective|logical|hex|p(hys(ical)?)?)?addr(ess)?(es|hex)?$|^(va|ea)$/,
  page: /^(virtual)?page(s|id|no|num|number)?$|^(vpn|pfn|ref|reference)$/,
  block: /^(lbn|lba|(first|start|starting)?(block|sector)(id|no|num|number)?)$/,
  offset: /^(byte|io)?offset$/,
  key: /^(key|obj(ect)?(id)?|itemid|item|url)$/,
  id: /^id$/,
  operation: /^(op|operation|opcode|optype|rw|readwrite|iswrite|write|access(type)?|iotype|type|mode|kind|cmd|label)$/,
  size: /^((io|obj|object|req|request|access)?size|bytes|len|length)$/,
  blocks: /^((n|num|numberof)?(blocks|sectors)|(block)?count)$/,
  process: /^(pid|process(id)?|asid|volume(id)?|disk(id|number)?|device(id)?|asu|lun)$/,
  thread: /^(tid|thread(id)?)$/,
  other: /^(time(stamp)?|ts|cycle|step|index|seq|n|pc|ip|value|instructions)$/,
};

export type Role = keyof typeof HEADERS;
export const ID_ROLES: readonly Role[] = ["address", "page", "block", "offset", "key", "id"];
/** Stands for any run of spaces and tabs. */
export const BLANKS = " ";
const DELIMITERS = ["\t", ";", ",", "|"];

export function roleOf(header: string): Role | undefined {
  const plain = header.toLowerCase().replace(/\(.*\)|[^a-z\d]/g, "");
  return (Object.keys(HEADERS) as Role[]).find((role) => HEADERS[role].test(plain));
}

/** Good enough to judge a sample by. The rows themselves go through csv-parse. */
export function cellsOf(line: string, delimiter: string): string[] {
  const masked = line.replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replaceAll(delimiter, "\0"));
  const cells = masked.split(delimiter === BLANKS ? /\s+/ : delimiter);
  return cells.map((cell) => cell.replaceAll("\0", delimiter).trim());
}

export function delimiterOf(lines: readonly string[]): string {
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, ""));
  const splitsMost = (delimiter: string): boolean => shareOf(unquoted, (line) => line.includes(delimiter)) > 0.5;
  return [...DELIMITERS, BLANKS].find(splitsMost) ?? ",";
}

/** The place in the sample of a header that `accepts` its cells, and under which the rows line up. */
export function findRowAbove(
  sample: Sample,
  accepts: (cells: string[], delimiter: string) => boolean,
): number | undefined {
  const { lines } = sample;
  for (let at = 0; at < Math.min(lines.length, MAX_TITLES); at++) {
    const rows = lines.slice(at + 1, at + 100);
    const delimiter = delimiterOf([lines[at], ...rows]);
    const cells = cellsOf(lines[at], delimiter);
    if (accepts(cells, delimiter)) {
      // Empty cells at the end of a row may be left out.
      const fits = (width: number): boolean =>
        width <= cells.length + (cells.length > 1 ? 1 : 0) && 2 * width > cells.length;
      if (rows.length === 0 || shareOf(rows, (row) => fits(cellsOf(row, delimiter).length)) >= 0.5) return at;
    }
    if (!looksLikeTitle(lines[at])) break;
  }
  return undefined;
}

/** The place in the sample of a header that names a column of ids. */
export function findHeader(sample: Sample): number | undefined {
  return findRowAbove(sample, (cells, delimiter) => {
    const roles = cells.map(roleOf);
    // "Page trace" is a title, not two columns; and a word above a list of page numbers adds nothing to it.
    if (delimiter === BLANKS && roles.includes(undefined)) return false;
    const isPageList = cells.length === 1 && roles[0] !== "address" && roles[0] !== "offset";
    if (isPageList && shareOf(sample.lines.slice(1), (line) => /^([\d\s,;]+|\*)$/.test(line)) > 0.9) return false;
    return roles.some((role) => role !== undefined && ID_ROLES.includes(role));
  });
}
