import { type Choice, drive, type Machine, NONE, type Pass, PlainMemory, type Watcher } from "@faultcurve/engine";
import { type References, WRITE } from "@faultcurve/trace";

/** What becomes of the pages that a policy evicts, and what it costs to get them back. */
export interface Backing<Counts extends Record<keyof Counts, number>> extends Watcher {
  /** Running totals, which are read at the end of the warm-up and of the trace. */
  counts(references: number): Counts;
  /** The policy lacks the page and is about to make room for it. Returns 1 if the page comes back dirty. */
  wanted(page: number, time: number): number;
  /** The policy has loaded the page. */
  loaded(): void;
}

export interface Replay {
  trace: References;
  choice: Choice;
  frames: number;
  warmup: number;
}

/** Drives a machine whose totals only rise, and gives what they rose by after the warm-up. */
export function* countAfterWarmup<Counts extends Record<keyof Counts, number>>(
  { trace, warmup }: Replay,
  run: Machine["run"],
  totals: (references: number) => Counts,
): Pass<Counts> {
  let before = totals(0);
  const resetCounts = (): void => {
    before = totals(warmup);
  };
  yield* drive({ run, resetCounts }, trace, warmup);
  const after = totals(trace.ids.length);
  const names = Object.keys(after) as (keyof Counts)[];
  return Object.fromEntries(names.map((name) => [name, after[name] - before[name]])) as Counts;
}

/** Replays a trace with the policy in `frames` of the run's memory, in front of something other than a bare device. */
export function replayOver<Counts extends Record<keyof Counts, number>>(
  run: Replay,
  frames: number,
  backing: Backing<Counts>,
): Pass<Counts> {
  const { ids, flags, pages } = run.trace;
  const memory = new PlainMemory(run.trace, run.choice, Math.min(frames, pages), backing);
  function replay(from: number, to: number): void {
    for (let time = from; time < to; time++) {
      const page = ids[time];
      const write = flags[time] & WRITE;
      if (memory.frameOf(page) !== NONE) memory.step(page, write);
      else {
        memory.step(page, write | backing.wanted(page, time));
        backing.loaded();
      }
    }
  }
  return countAfterWarmup(run, replay, (references) => backing.counts(references));
}
