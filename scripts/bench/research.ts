// Every size under the policies that run their own code, as whole processes on one thread.
import { formatCount } from "@faultcurve/core";
import { meanSeconds, plainReplay } from "./baseline.ts";
import { EVERY_SIZE, ONE_THREAD, SIZES_TIMED } from "./every-size.ts";
import { OUR_TRACE, PROGRAM_TRACE, publicTraces, spreadSizes } from "./inputs.ts";
import { requireSame, rowsOf } from "./release.ts";
import { atLeast, atMost, inputAt, rounded, type Setup, show, skip } from "./section.ts";
import { fastest, faultcurveOnce, timeFaultcurve } from "./timing.ts";

const RESEARCH = ["arc", "lirs", "s3-fifo", "lfu"];
const CLASSIC = ["gcc", "bzip", "sixpack", "swim"].map((name) => `classic/${name}.trace.gz`);
/** The baseline replays about so many references, so that the noise of its start-up does not count. */
const REFERENCES_TIMED = 5e7;

async function researchOn({ release, peer }: Setup, path: string, target: number, peerTarget?: number): Promise<void> {
  const input = await inputAt(path);
  const { name, ids, pages } = input.trace;
  const count = Math.min(pages - 1, Math.max(SIZES_TIMED, Math.round(REFERENCES_TIMED / ids.length)));
  const rows = [];
  for (const policy of RESEARCH) {
    const ours = timeFaultcurve("sweep", path, "--policy", policy, ...EVERY_SIZE);
    const one = release
      ? release.replaySeconds(input, policy, spreadSizes(pages, count), rowsOf(ours))
      : await meanSeconds(plainReplay, input, policy, SIZES_TIMED);
    const row = [policy, rounded(ours.seconds), rounded(one * pages), atLeast((one * pages) / ours.seconds, target)];
    const theirs = peer && peerTarget && pages * (await meanSeconds(peer, input, policy, SIZES_TIMED));
    rows.push([...row, ...(theirs ? [rounded(theirs), atLeast(theirs / ours.seconds, peerTarget)] : [])]);
  }
  const baselines = [release ? "the release" : "plain replay", ...(peer && peerTarget ? [peer.name] : [])];
  show(
    `Every size of ${name}: ${formatCount(ids.length)} references, ${formatCount(pages)} pages`,
    ["policy", "ours, s", ...baselines.flatMap((baseline) => [`${baseline}, extrapolated, s`, "ratio"])],
    rows,
  );
}

export async function research(setup: Setup): Promise<void> {
  for (const path of publicTraces(...CLASSIC)) await researchOn(setup, path, 5);
  await researchOn(setup, OUR_TRACE, 20);
}

export async function researchLong(setup: Setup): Promise<void> {
  if (!setup.long) return skip("Research policies on a long trace", "--long");
  await researchOn(setup, setup.long, 50, 100);
}

const SINCE_RELEASE = ["linux", "mglru"];

export async function builtIns({ release }: Setup): Promise<void> {
  const sweep = (policy: string) => timeFaultcurve("sweep", PROGRAM_TRACE, "--policy", policy, ...EVERY_SIZE);
  const clock = sweep("clock").seconds;
  const rows = ["car", "clock-pro", "two-list", "wsclock", "nfu", ...SINCE_RELEASE].map((policy) => {
    const ours = sweep(policy);
    const row = [policy, rounded(ours.seconds), atMost(ours.seconds / clock, 10)];
    if (!release) return row;
    if (SINCE_RELEASE.includes(policy)) return [...row, "", ""];
    const counts = rowsOf(ours);
    const before = fastest(() => release.sweep(PROGRAM_TRACE, policy, "--frames", "all"));
    requireSame(policy, counts, rowsOf(before));
    return [...row, rounded(before.seconds), atLeast(before.seconds / ours.seconds, 2)];
  });
  const head = ["policy", "ours, s", "over Clock's", ...(release ? ["the release, s", "ratio"] : [])];
  show(`Every size of the program's trace, which takes Clock ${rounded(clock)} s`, head, rows);
}

/** Where late hits gain nothing, they must cost nothing. */
export async function blockTrace({ release }: Setup): Promise<void> {
  const [path] = publicTraces("arc/OLTP.lis.gz");
  if (!path || !release) return skip("A block trace", "FAULTCURVE_TRACES and --release");
  const frames = ["--frames", "100..all:x1.2"];
  const rows = RESEARCH.map((policy) => {
    const ours = fastest(() => faultcurveOnce("sweep", path, "--policy", policy, ...frames, ...ONE_THREAD), 3).seconds;
    const before = fastest(() => release.sweep(path, policy, ...frames), 3).seconds;
    return [policy, rounded(ours), rounded(before), atLeast(before / ours, 1)];
  });
  show(`OLTP at ${frames[1]}`, ["policy", "ours, s", "the release, s", "ratio"], rows);
}
