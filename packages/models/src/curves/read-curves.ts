import { stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError, quote } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { type Manifest, RESULTS_VERSION, readManifest } from "@faultcurve/report";
import { asPlainText, decodeText, decompressedChunks, peek } from "@faultcurve/trace";
import { CsvError, Parser } from "csv-parse";

const HEAD_BYTES = 65_536;
const LONGEST_ROW = 100_000;
const REQUIRED = ["trace", "policy", "frames", "references", "faults", "cold_faults", "write_backs"];
/** The columns that vary along a curve, in the order of a point's numbers. */
const ALONG = ["frames", "faults", "write_backs", "parameter", "space_time", "effective_access_ns", "slowdown"];
const FRACTIONAL = ["effective_access_ns", "slowdown", "sample_rate"];

interface Draft {
  heading: Omit<Curve, "frames" | "faults" | "writeBacks">;
  /** One list for each of `ALONG`; NaN for an empty cell. */
  columns: number[][];
  lines: number[];
}

/** Undoes the apostrophe that keeps a name from running in a spreadsheet. */
const nameOf = (cell: string): string =>
  decodeText(Buffer.from(cell, "latin1")).replace(/^'(?=[-=+@\t\r＝＋－＠])/, "");

/** Collects the rows of one file into curves. Rows may come in any order. */
class CurveRows {
  readonly drafts = new Map<string, Draft>();
  line = 0;
  private header: Map<string, number> | undefined;
  private width = 0;
  private readonly delimiter: string;

  constructor(delimiter: string) {
    this.delimiter = delimiter;
  }

  add(cells: readonly string[]): void {
    this.line++;
    if (cells.some((cell) => cell.trim() !== "")) {
      // Files that were joined end to end repeat their header.
      if (this.header && this.text(cells, "frames").trim() !== "frames") this.addPoint(cells);
      else this.readHeader(cells);
    }
    for (const cell of cells) if (cell.includes("\n")) this.line += cell.split("\n").length - 1;
  }

  private readHeader(cells: readonly string[]): void {
    const names = cells.map((cell) => cell.trim().toLowerCase());
    if (/^(#|sep=)/.test(names[0])) return;
    const missing = REQUIRED.filter((name) => !names.includes(name));
    if (missing.length > 3)
      this.refuse("is not the header of a curves.csv; give a trace to `sweep`, or add a --figure such as access-map");
    if (missing.length > 0) this.refuse(`the header lacks ${missing.join(", ")}`);
    const twice = [...REQUIRED, ...ALONG].find((name) => names.indexOf(name) !== names.lastIndexOf(name));
    if (twice) this.refuse(`the header has ${twice} twice`);
    this.header = new Map(names.map((name, column) => [name, column]));
    this.width = names.findLastIndex(Boolean) + 1;
  }

  private refuse(cause: string): never {
    throw new InputError(`line ${this.line}: ${cause}`);
  }

  private text(cells: readonly string[], name: string): string {
    return cells[this.header?.get(name) ?? cells.length] ?? "";
  }

  private number(cells: readonly string[], name: string, fractional = FRACTIONAL.includes(name)): number {
    const cell = this.text(cells, name).trim();
    if (cell === "" && !REQUIRED.includes(name)) return Number.NaN;
    const text = fractional && this.delimiter === ";" ? cell.replace(",", ".") : cell;
    // A count such as 1.26E+07 has been rounded by a spreadsheet, and 1.000 may be a thousand.
    if ((fractional ? /^\d+(\.\d+)?(e[+-]?\d+)?$/i : /^\d{1,16}(\.00?)?$/).test(text)) return Number(text);
    this.refuse(
      `${name} must be a ${fractional ? "number" : "whole number in plain digits"}, not ${quote(nameOf(cell))}`,
    );
  }

  private draftFor(cells: readonly string[]): Draft {
    let key = this.text(cells, "trace");
    for (const name of ["policy", "page_size", "seed", "sample_rate"]) key += `\0${this.text(cells, name).trim()}`;
    const known = this.drafts.get(key);
    if (known) return known;
    const optional = (name: string): number | undefined => {
      const value = this.number(cells, name);
      return Number.isNaN(value) ? undefined : value;
    };
    const [seed, sampleRate] = [optional("seed"), optional("sample_rate")];
    const heading = {
      trace: nameOf(this.text(cells, "trace")),
      pageSize: optional("page_size"),
      policy: nameOf(this.text(cells, "policy")).trim(),
      references: this.number(cells, "references"),
      coldFaults: this.number(cells, "cold_faults"),
      ...(seed !== undefined && { seed }),
      ...(sampleRate !== undefined && { sampleRate }),
    };
    if (heading.policy === "") this.refuse("the policy is missing");
    if (heading.references === 0 || heading.pageSize === 0) this.refuse("references and page_size must be above 0");
    const draft = { heading, columns: ALONG.map(() => []), lines: [] };
    this.drafts.set(key, draft);
    return draft;
  }

  private addPoint(cells: readonly string[]): void {
    if (cells.length < this.width || cells.some((cell, column) => column >= this.width && cell.trim() !== "")) {
      this.refuse(`has ${cells.length} cells, but the header has ${this.width}`);
    }
    const { heading, columns, lines } = this.draftFor(cells);
    if (this.number(cells, "references") !== heading.references) {
      this.refuse(`references differs from line ${lines[0]}, which has the same trace and policy`);
    }
    const variable = this.text(cells, "parameter").trim() !== "";
    ALONG.forEach((name, column) => {
      const fractional = FRACTIONAL.includes(name) || (variable && name === "frames");
      columns[column].push(this.number(cells, name, fractional));
    });
    if (columns[0].at(-1) === 0) this.refuse("frames must be above 0");
    lines.push(this.line);
  }
}

function toCurve({ heading, columns, lines }: Draft): Curve {
  const [sizes, counts, , parameters] = columns;
  const compare = (a: number, b: number): number => sizes[a] - sizes[b] || parameters[a] - parameters[b] || 0;
  const order = [...sizes.keys()].sort(compare).filter((row, at, sorted) => {
    const before = sorted[at - 1];
    if (at === 0 || compare(before, row) !== 0) return true;
    if (counts[before] === counts[row]) return false;
    throw new InputError(
      `line ${lines[row]}: gives other faults than line ${lines[before]} for the same trace, policy and size`,
    );
  });
  const sorted = columns.map((column) => new Float64Array(order.length).map((_, at) => column[order[at]]));
  const [frames, faults, writeBacks, parameter, spaceTime, effectiveAccessNs, slowdown] = sorted;
  return {
    ...heading,
    frames,
    faults,
    writeBacks,
    ...(!parameter.every(Number.isNaN) && { variable: { parameter, spaceTime } }),
    ...(!effectiveAccessNs.some(Number.isNaN) && { costs: { effectiveAccessNs, slowdown } }),
  };
}

async function parseCurves(chunks: AsyncIterable<Uint8Array>): Promise<Curve[]> {
  const text = await asPlainText(await peek(chunks, HEAD_BYTES));
  const delimiter =
    /policy"? *([,;\t|])|([,;\t|]) *"?policy/i.exec(text.head.toString("latin1"))?.slice(1).find(Boolean) ?? ",";
  const rows = new CurveRows(delimiter);
  const parser = new Parser({
    delimiter,
    encoding: "latin1",
    record_delimiter: ["\r\n", "\n"],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LONGEST_ROW,
  });
  parser.on("data", (cells: string[]) => {
    try {
      if (!parser.destroyed) rows.add(cells);
    } catch (error) {
      parser.destroy(error as Error);
    }
  });
  await pipeline(text.chunks, parser).catch((error) => {
    throw error instanceof CsvError
      ? new InputError(`line ${rows.line + 1}: is not CSV (${error.message.split(":")[0]})`)
      : error;
  });
  if (rows.drafts.size === 0) throw new InputError("has no rows of counts");
  return [...rows.drafts.values()].map(toCurve);
}

export interface SavedResults {
  file: string;
  curves: Curve[];
  manifest: Manifest | undefined;
}

/** Reads a results folder, a `curves.csv` under any name, or `-` for standard input. */
export async function readSaved(path: string): Promise<SavedResults> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  const file = isFolder ? join(path, "curves.csv") : path;
  const manifest =
    basename(file) === "curves.csv" ? await readManifest(join(dirname(file), "manifest.json")) : undefined;
  if (manifest && manifest.version > RESULTS_VERSION) {
    throw new InputError(
      `${file}: is of version ${manifest.version}, and this faultcurve reads up to ${RESULTS_VERSION}; update it`,
    );
  }
  try {
    return { file, curves: await parseCurves(file === "-" ? process.stdin : decompressedChunks(file)), manifest };
  } catch (error) {
    if (!(error instanceof InputError) || error.message.startsWith(`${file}: `)) throw error;
    throw new InputError(`${file === "-" ? "stdin" : file}: ${error.message}`);
  }
}

/** The curves of several files together. A curve that two of them hold must be the same in both. */
export function joinSaved(all: readonly SavedResults[]): Curve[] {
  const lengths = new Map<string, number>();
  const byKey = new Map<string, { curve: Curve; file: string }>();
  for (const { file, curves } of all) {
    for (const curve of curves) {
      const run = JSON.stringify([curve.trace, curve.pageSize, curve.sampleRate]);
      if ((lengths.get(run) ?? curve.references) !== curve.references) {
        throw new InputError(
          `${file}: the curves of ${quote(curve.trace)} count different numbers of references, so they cannot be compared`,
        );
      }
      lengths.set(run, curve.references);
      const key = JSON.stringify([curve.trace, curve.pageSize, curve.policy, curve.seed, curve.sampleRate]);
      const earlier = byKey.get(key) ?? { curve, file };
      const same = (column: "frames" | "faults"): boolean =>
        curve[column].length === earlier.curve[column].length &&
        curve[column].every((value, at) => value === earlier.curve[column][at]);
      if (!same("frames") || !same("faults")) {
        throw new InputError(
          `${file}: has another curve of ${curve.policy} on ${quote(curve.trace)} than ${earlier.file} has`,
        );
      }
      byKey.set(key, earlier);
    }
  }
  return [...byKey.values()].map(({ curve }) => curve);
}
