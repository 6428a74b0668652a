import { InputError, quote } from "@faultcurve/core";
import type { TraceBuilder } from "../builder.ts";
import { MAX_REQUEST_PAGES } from "../limits.ts";
import { Cursor } from "../text/cursor.ts";
import { decodeText } from "../text/encoding.ts";
import { askForUnit, type Notation, notationOf } from "../text/notation.ts";
import { shareOf } from "../text/sample.ts";
import { READ } from "../trace.ts";
import { OPERATIONS, type Table } from "./columns.ts";

/** Adds a row's references, or adds none and returns the cause. Its cells hold one byte a character. */
type RowParser = (row: readonly string[]) => string | undefined;

export const textOf = (cell: string): string =>
  /[\x80-\xff]/.test(cell) ? decodeText(Buffer.from(cell, "latin1")) : cell;
const countIn = (cell: string): number => (/^\d+$/.test(cell) ? Number(cell) : Number.NaN);

/** Undefined if the ids are names. */
function idNotation(builder: TraceBuilder, { rows, id, idRole }: Table): Notation | undefined {
  const { unit, radix, blockSize } = builder.options;
  if (unit === "name") return undefined;
  const cells = rows.map((row) => row[id] ?? "");
  const ids = cells.filter((cell) => /^(0x)?[\da-f]+$/i.test(cell));
  if (!cells.some(Boolean)) throw new InputError("holds no references: its column of ids is empty");
  if (idRole === "offset" || blockSize !== undefined) {
    return notationOf(builder, ids, { unit: "address", radix: ids.some((id) => /x/i.test(id)) ? "hex" : "decimal" });
  }
  if (idRole === "address" || unit !== undefined) return notationOf(builder, ids, { unit: "address" });
  const isKey = idRole === "key" || idRole === "id";
  const decimal = shareOf(cells, (cell) => /^\d{1,19}$/.test(cell));
  if (radix === undefined && (isKey ? decimal < 1 : ids.length <= cells.length / 2)) return undefined;
  const hex = radix === "hex" || (decimal < 0.9 && ids.some((id) => /\d/.test(id)));
  if (hex && idRole === undefined) throw askForUnit(ids[0] ?? "");
  return hex || decimal >= 0.9 ? notationOf(builder, ids, { unit: "page" }) : undefined;
}

function describeColumns(table: Table, kind: string, sized: boolean): string {
  const name = (column: number): string =>
    table.header[column] ? quote(table.header[column]) : `column ${column + 1}`;
  const { id, operation, size, blocks, process, thread, rows } = table;
  const others = Object.entries({ sizes: sized ? size : undefined, blocks, processes: process, threads: thread });
  const parts = [`${kind} from ${name(id)}`];
  for (const [role, column] of others) if (column !== undefined) parts.push(`${role} from ${name(column)}`);
  if (operation === undefined) parts.push("no operations (--operation-column), so all are reads");
  else parts.push(`operations from ${name(operation)}${/^[012]$/.test(rows[0]?.[operation]) ? " (1 writes)" : ""}`);
  return parts.join(", ");
}

export function rowParser(builder: TraceBuilder, table: Table): RowParser {
  const { id, operation, size, blocks, process, thread, idRole } = table;
  const { blockSize, splitAccesses, sizeColumn } = builder.options;
  const notation = idNotation(builder, table);
  if (!notation && blockSize !== undefined) throw new InputError("--block-size does not go with --unit name");
  const blockBytes = blockSize ?? 1;
  const onDisk = idRole === "offset" || blockSize !== undefined;
  const sized = size !== undefined && notation?.addresses === true && (onDisk || splitAccesses === true);
  const kind = notation === undefined ? "names" : notation.addresses ? "addresses" : "pages";
  builder.notes.add(describeColumns(table, kind, sized));
  if (size !== undefined && kind === "pages" && blocks === undefined && (idRole === "block" || sizeColumn)) {
    builder.notes.add("a row is one reference; with --block-size it counts each page that its bytes cover");
  }
  const used = [id, operation, sized ? size : undefined, blocks, process, thread].flatMap((column) => column ?? []);
  const width = Math.max(table.header.length, table.rows[0]?.length ?? 0);
  const cursor = new Cursor();

  function add(notation: Notation, cell: string, bytes: number, count: number, flags: number): string | undefined {
    if (!notation.read(cursor.load(cell)) || cursor.at < cell.length) {
      return notation.addresses ? notation.expected : `${notation.expected} (--unit name reads any text)`;
    }
    if (onDisk) {
      const offset = ((cursor.high >>> 0) * 2 ** 32 + (cursor.low >>> 0)) * blockBytes;
      const length = blocks === undefined ? bytes : count * blockBytes;
      if (!Number.isSafeInteger(offset) || !builder.isPlausible(length)) return "the offset or the size is too large";
      builder.request((offset / 2 ** 32) | 0, offset | 0, length, flags);
    } else if (notation.addresses) notation.add(cursor, bytes, flags);
    else builder.pageRun(cursor.high, cursor.low, count, flags);
    return undefined;
  }

  return (row) => {
    if (used.some((column) => !row[column])) return "a cell is missing";
    if (row.length > width && row.slice(width).some(Boolean)) return `expected ${width} cells`;
    const flags = operation === undefined ? READ : OPERATIONS.get(row[operation].toLowerCase());
    if (flags === undefined) return "expected an operation such as R, W, read or write";
    const bytes = sized ? countIn(row[size]) : 1;
    const count = blocks === undefined ? 1 : countIn(row[blocks]);
    if (!builder.isPlausible(bytes) || !(count <= MAX_REQUEST_PAGES)) return "expected a plausible size";
    if (process !== undefined || thread !== undefined) {
      builder.enter(
        process === undefined ? undefined : textOf(row[process]),
        thread === undefined ? undefined : row[thread],
      );
    }
    if (notation) return add(notation, row[id], bytes, count, flags);
    builder.label(textOf(row[id]), flags);
    return undefined;
  };
}
