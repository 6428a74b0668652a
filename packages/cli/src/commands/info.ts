import { formatBytes, formatCount, InputError } from "@faultcurve/core";
import { type Cell, textTable } from "@faultcurve/report";
import { sweep } from "@faultcurve/runner";
import { blockAt, blocksOf, FETCH, type FirstRecord, lengthOf, pageAt, type Trace, WRITE } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { nameTraces, READING_FLAGS, THREAD_FLAGS, unlessBadInput, withTrace } from "../reading.ts";
import { DATA_OPTIONS, print, printSheet, showProgress } from "../terminal.ts";

const REFERENCES_SHOWN = 3;
const RECORD_WIDTH = 72;
const HEX_ADDRESS = /0x|(^|[\s,;])(?=[a-f]*\d)(?=\d*[a-f]|0)[\da-f]{6}/i;
const PERCENTILES = [50, 90, 99, 99.9, 100];

interface Facts {
  trace: Trace;
  /** The references with each value of the flags. */
  kinds: Float64Array;
  /** At each percentile; undefined if no page is used twice. */
  distances: (number | undefined)[];
}

interface Column {
  key: string;
  label: string;
  value(facts: Facts): number | string | undefined;
  show?(value: number): string;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const shareOf = (flags: number) => (facts: Facts) => facts.kinds[flags] / lengthOf(facts.trace);

const COLUMNS: readonly Column[] = [
  { key: "trace", label: "", value: ({ trace }) => trace.name },
  { key: "format", label: "format", value: ({ trace }) => trace.format },
  { key: "references", label: "references", value: ({ trace }) => lengthOf(trace) },
  { key: "pages", label: "pages", value: ({ trace }) => trace.pages },
  { key: "page_size", label: "page size", value: ({ trace }) => trace.pageSize, show: formatBytes },
  {
    key: "footprint_bytes",
    label: "footprint",
    value: ({ trace }) => trace.pageSize && trace.pageSize * trace.pages,
    show: formatBytes,
  },
  { key: "write_share", label: "writes", value: shareOf(WRITE), show: percent },
  { key: "fetch_share", label: "fetches", value: shareOf(FETCH), show: percent },
  ...PERCENTILES.map((percentile, at) => ({
    key: percentile === 100 ? "reuse_max" : `reuse_p${String(percentile).replace(".", "")}`,
    label: `reuse distance, ${percentile === 100 ? "largest" : `${percentile}%`}`,
    value: ({ distances }: Facts) => distances[at],
  })),
  { key: "processes", label: "processes or volumes", value: ({ trace }) => trace.spaceNames?.length },
  { key: "sample_rate", label: "counted in a sample of", value: ({ trace }) => trace.sample?.rate, show: percent },
];

/** A reuse's distance is the fewest frames in which LRU hits it, so the LRU curve is their distribution. */
async function reuseDistances(trace: Trace): Promise<(number | undefined)[]> {
  // To copy a trace that streams would load it.
  const unsampled: Trace = Object.create(trace, { sample: { value: undefined } });
  const onProgress = (share: number): void => showProgress(`reuse in ${trace.name}`, share);
  const { curves, failures } = await sweep(unsampled, { policies: ["lru"], frames: "all", workers: 1, onProgress });
  if (failures.length > 0) throw new InputError(`${trace.name}: ${failures[0].message}`);
  const [{ frames, faults, references, coldFaults }] = curves;
  const reuses = references - coldFaults;
  if (reuses === 0) return [];
  const covers = (percentile: number) => (count: number) =>
    1000 * (references - count) >= Math.round(10 * percentile) * reuses;
  return PERCENTILES.map((percentile) => frames[faults.findIndex(covers(percentile))]);
}

async function factsOf(trace: Trace): Promise<Cell[]> {
  const kinds = new Float64Array(FETCH + 1);
  for (const { start, flags } of blocksOf(trace)) {
    if (trace.stream) showProgress(`writes in ${trace.name}`, start / lengthOf(trace));
    for (let at = 0; at < flags.length; at++) kinds[flags[at]]++;
  }
  const facts = { trace, kinds, distances: await reuseDistances(trace) };
  return COLUMNS.map((column) => column.value(facts));
}

/** One column a trace, and no line for what none of them has. */
function tableOf(rows: readonly Cell[][]): string {
  const lines = COLUMNS.flatMap(({ label, show = formatCount }, at) => {
    const cells = rows.map((row) => row[at]);
    if (cells.every((cell) => cell === undefined)) return [];
    return [[label, ...cells.map((cell) => (typeof cell === "number" ? show(cell) : String(cell ?? "-")))]];
  });
  return textTable(lines, 1);
}

/** `inHex` follows the record, so that the eye can compare the two. */
function describeReference(trace: Trace, time: number, inHex: boolean): string {
  const { labels, pageNumbers } = trace;
  const { start, ids, flags } = blockAt(trace, time);
  const at = time - start;
  const verb = flags[at] === WRITE ? "write" : flags[at] === FETCH ? "fetch" : "read";
  const number = pageNumbers[ids[at]];
  return `${verb} ${labels?.[ids[at]] ?? (inHex ? `0x${number.toString(16)}` : number)}`;
}

/** The file's first records beside the references that they became. */
function recordsOf(trace: Trace, records: readonly FirstRecord[]): string {
  const inHex = trace.pageSize !== undefined && records.some(({ text }) => HEX_ADDRESS.test(text));
  let start = 0;
  const rows = records.map(({ text, references }) => {
    const shown = Array.from({ length: Math.min(references, REFERENCES_SHOWN) }, (_, at) =>
      describeReference(trace, start + at, inHex),
    );
    const more = references > shown.length ? ` and ${formatCount(references - shown.length)} more` : "";
    const owner = trace.spaceNames?.[trace.spaces[pageAt(trace, start)]];
    start += references;
    const record = text.replace(/\s+/g, " ");
    return [
      record.length > RECORD_WIDTH ? `${record.slice(0, RECORD_WIDTH)}…` : record,
      `${owner === undefined ? "" : `in ${owner}: `}${shown.join(", ")}${more}`,
    ];
  });
  return textTable([[`${trace.name} begins`, "which is, in pages"], ...rows], 2);
}

export const infoCommand = defineCommand({
  name: "info",
  operands: "TRACE...",
  describe: "Show a trace's format, size, writes, reuse distances and first records",
  groups: { Output: DATA_OPTIONS, Reading: READING_FLAGS, Machine: THREAD_FLAGS },
  conflicts: { csv: ["json"] },
  examples: [
    ["info gcc.trace.gz", "What it is, and how much memory it wants"],
    ["info *.fct --only data --page-size 2M --csv", "One row a trace"],
  ],
  async run(call) {
    const rows: Cell[][] = [];
    const beginnings: string[] = [];
    for (const source of nameTraces([...call.operands, ...call.rest])) {
      await unlessBadInput(() =>
        withTrace(source, call, async (trace, records) => {
          rows.push(await factsOf(trace));
          if (records.length > 0) beginnings.push(recordsOf(trace, records));
        }),
      );
    }
    if (rows.length === 0) return;
    const data = call.read(DATA_OPTIONS);
    await (data.csv || data.json
      ? printSheet({ name: "info", columns: COLUMNS.map(({ key }) => key), rows: () => rows }, data)
      : print([tableOf(rows), ...beginnings].join("\n\n")));
  },
});
