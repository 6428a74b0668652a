// Traces that are too long to hold.
import { join } from "node:path";
import { readTrace, writeAtomically } from "@faultcurve/trace";
import { encodeFct } from "../../packages/trace/src/fct/write.ts";
import { ONE_THREAD } from "./every-size.ts";
import { scratch } from "./inputs.ts";
import { atMost, rounded, type Setup, show, skip } from "./section.ts";
import { textOf, timeWithMemory } from "./timing.ts";

const MIB = 2 ** 20;
/** Too little to hold the long trace. */
const STREAMED = ["--max-memory", "512M"];
const FEW_SIZES = ["--policy", "lru,clock,fifo", "--frames", "64,256,1K"];
const MANY_PAGES = ["loop", "--pages", "100000", "--references", "150000000"];

async function writeRepeated(path: string, name: string, times: number): Promise<void> {
  const trace = await readTrace(path);
  const again = { ...trace, pageNumbers: new BigUint64Array(0), spaces: new Uint32Array(0), labels: undefined };
  await writeAtomically(join(scratch, name), encodeFct([trace, ...Array(times - 1).fill(again)]));
}

export async function streaming({ long }: Setup): Promise<void> {
  if (!long) return skip("Streaming", "--long");
  await writeRepeated(long, "once.fct", 1);
  await writeRepeated(long, "ten.fct", 10);
  const sweep = (...args: string[]) => {
    const finished = timeWithMemory("sweep", ...args, ...ONE_THREAD);
    return { ...finished, csv: textOf(finished) };
  };
  const [held, streamed] = [[], STREAMED].map((flags) => sweep("once.fct", "--frames", "all", ...flags));
  if (held.csv !== streamed.csv) throw new Error("streaming changed the counts");
  const [once, ten] = ["once.fct", "ten.fct"].map((file) => sweep(file, ...FEW_SIZES, ...STREAMED));
  const row = (name: string, a: number, b: number, target: number) => [
    name,
    rounded(a),
    rounded(b),
    atMost(b / a, target),
  ];
  show(
    "Streaming",
    ["", "first", "second", "ratio"],
    [
      row("four policies at every size: held and streamed, s", held.seconds, streamed.seconds, 1.3),
      row("the same, MiB", held.bytes / MIB, streamed.bytes / MIB, 1),
      row("three policies at three sizes: once and ten times over, s", once.seconds, ten.seconds, 11),
      row("the same, MiB", once.bytes / MIB, ten.bytes / MIB, 1.2),
    ],
  );
}

export async function peakMemory(): Promise<void> {
  const rows = [
    ["generate", ...MANY_PAGES, "-o", "loop.fct"],
    ["convert", "loop.fct", "copy.fct"],
    ["info", "loop.fct"],
    ["sweep", "loop.fct", "--frames", "1K,50K", "--csv"],
    ["anomalies", "loop.fct", "--policy", "fifo", "--frames", "50K,51K", "--csv"],
    // The longest that is still held.
    ["sweep", "loop.fct", "--limit", "125000000", "--policy", "opt", "--frames", "50K", "--csv"],
  ].map((args) => {
    const { seconds, bytes } = timeWithMemory(...args);
    return [args.join(" "), rounded(seconds), atMost(bytes / 2 ** 30, 2)];
  });
  show("Peak memory on 10⁵ pages", ["", "s", "GiB"], rows);
}
