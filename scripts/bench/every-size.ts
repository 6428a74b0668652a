// Full sweeps on one thread, as whole processes, against a replay for each size.
import { formatCount } from "@faultcurve/core";
import { meanSeconds, plainReplay } from "./baseline.ts";
import { PROGRAM_TRACE, publicTraces, spreadSizes } from "./inputs.ts";
import { atLeast, atMost, checkAgainst, inputAt, rounded, type Setup, show, skip } from "./section.ts";
import { textOf, timeFaultcurve, timeWithMemory } from "./timing.ts";

/** The peer's Clock loads a page with R clear. */
export const FOUR = ["opt", "lru", "clock:load-bit=0", "fifo"];
export const ONE_THREAD = ["--workers", "1", "--csv"];
export const EVERY_SIZE = ["--frames", "all", ...ONE_THREAD];
export const SIZES_TIMED = 4;

async function fourAtEverySize({ baseline, peer }: Setup, path: string, target: number): Promise<number> {
  const ours = timeWithMemory("sweep", path, "--policy", FOUR.join(","), ...EVERY_SIZE);
  const csv = textOf(ours);
  const input = await inputAt(path);
  const { name, ids, pages } = input.trace;
  const rows = [];
  let total = 0;
  for (const policy of FOUR) {
    const seconds = await meanSeconds(baseline, input, policy, SIZES_TIMED);
    if (peer) await checkAgainst(peer, input, csv, policy, [4, 64, pages >> 2]);
    total += seconds * pages;
    rows.push([policy, rounded(ids.length / seconds / 1e6), rounded(seconds * pages), "", ""]);
  }
  const ratio = total / ours.seconds;
  show(
    `Every size of ${name}: ${formatCount(ids.length)} references, ${formatCount(pages)} pages`,
    ["policy", `${baseline.name}, M/s`, "extrapolated, s", "ours, s", "ratio"],
    [...rows, ["all four", "", rounded(total), rounded(ours.seconds), peer ? atLeast(ratio, target) : rounded(ratio)]],
  );
  return ours.bytes / ids.length;
}

export async function everySize(setup: Setup): Promise<void> {
  await fourAtEverySize(setup, PROGRAM_TRACE, 300);
}

export async function longTrace(setup: Setup): Promise<void> {
  if (!setup.long) return skip("A long trace", "--long");
  console.log(`Peak bytes a reference: ${atMost(await fourAtEverySize(setup, setup.long, 500), 14)}`);
}

export async function measured({ peer }: Setup): Promise<void> {
  if (!peer) return skip("128 sizes, wholly measured", "--cachesim");
  const input = await inputAt(PROGRAM_TRACE);
  const sizes = spreadSizes(input.trace.pages, 128);
  const ours = timeFaultcurve("sweep", input.path, "--policy", `${FOUR}`, "--frames", `${sizes}`, ...ONE_THREAD);
  const csv = textOf(ours);
  let theirs = 0;
  for (const policy of FOUR) theirs += await checkAgainst(peer, input, csv, policy, sizes);
  show(
    `128 sizes of ${input.trace.name}, wholly measured; all ${FOUR.length * sizes.length} miss ratios agree`,
    ["policies", `${peer.name}, s`, "ours, s", "ratio"],
    [["all four", rounded(theirs), rounded(ours.seconds), rounded(theirs / ours.seconds)]],
  );
}

export async function skipping(): Promise<void> {
  const input = await inputAt(PROGRAM_TRACE);
  const rows = [];
  for (const policy of ["enhanced-clock", "nru", "aging", "sieve"]) {
    const plain = (await meanSeconds(plainReplay, input, policy, 32)) * input.trace.pages;
    const { seconds } = timeFaultcurve("sweep", input.path, "--policy", policy, ...EVERY_SIZE);
    rows.push([policy, rounded(plain), rounded(seconds), atLeast(plain / seconds, 10)]);
  }
  show(`Every size of ${input.trace.name}`, ["policy", "plain replay, extrapolated, s", "ours, s", "ratio"], rows);
}

export async function manyPages({ baseline, peer }: Setup): Promise<void> {
  const paths = publicTraces("arc/OLTP.lis.gz", "arc/P3.lis.gz");
  if (paths.length === 0) return skip("Many pages", "FAULTCURVE_TRACES");
  const rows = [];
  for (const path of paths) {
    const input = await inputAt(path);
    for (const policy of ["lru", "opt"]) {
      const ours = timeFaultcurve("sweep", path, "--policy", policy, ...EVERY_SIZE);
      if (peer) await checkAgainst(peer, input, textOf(ours), policy, [1000, input.trace.pages >> 3]);
      const one = await meanSeconds(baseline, input, policy, SIZES_TIMED);
      const sizes = peer ? atMost(ours.seconds / one, 4) : rounded(ours.seconds / one);
      rows.push([`${input.trace.name} ${policy}`, rounded(one), rounded(ours.seconds), sizes]);
    }
  }
  show("Many pages", ["", `${baseline.name}, one size, s`, "ours, every size, s", "in its sizes"], rows);
}
