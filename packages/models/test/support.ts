import { choosePolicy } from "@faultcurve/engine";
import { traceFromPages } from "@faultcurve/trace";
import fc from "fast-check";

export const TIMES = { access: 2, fault: 50, write: 30, transfer: 5, softFault: 7 };

/** `1 2w 3x` reads page 1, writes page 2 and fetches an instruction from page 3. */
export function traceOf(text) {
  const words = text.trim().split(/\s+/);
  const trace = traceFromPages(words.map((word) => Number.parseInt(word, 10)));
  trace.flags.set(words.map((word) => ({ w: 1, x: 2 })[word.at(-1)] ?? 0));
  return trace;
}

const reference = fc.oneof(
  fc.nat(2).map((page) => `${page}x`),
  fc
    .tuple(fc.oneof(fc.nat(4), fc.noBias(fc.nat(11))), fc.constantFrom("", "", "w"))
    .map(([page, kind]) => page + 2 + kind),
);
export const traces = fc
  .array(reference, { minLength: 1, maxLength: 80, size: "max" })
  .map((words) => traceOf(words.join(" ")));

export function scenarioOf(programs, frames, allocation, rest = {}) {
  return {
    programs: programs.map((trace) => ({ trace, priority: 1 })),
    forks: [],
    frames,
    allocation: {
      minimum: 1,
      reserve: 0,
      prepage: false,
      ...allocation,
      choice: choosePolicy(allocation.policy ?? "lru"),
    },
    quantum: 5,
    shareCode: false,
    times: TIMES,
    ...rest,
  };
}

/** Up to five programs, some of them copies, with at least a frame for each process. */
export function scenarios(allocations, { sharing = true } = {}) {
  return fc
    .record({
      distinct: fc.array(traces, { minLength: 1, maxLength: 3 }),
      picks: fc.array(fc.nat(2), { minLength: 1, maxLength: 5 }),
      forks: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: sharing ? 3 : 0 }),
      spare: fc.nat(24),
      allocation: allocations,
      quantum: fc.integer({ min: 1, max: 30 }),
      shareCode: sharing ? fc.boolean() : fc.constant(false),
    })
    .map(({ distinct, picks, forks, spare, allocation, ...rest }) => {
      const programs = picks.map((pick) => distinct[pick % distinct.length]);
      const forkOf = ([pick, after]) => {
        const parent = pick % programs.length;
        return { parent, after: after % programs[parent].ids.length };
      };
      return scenarioOf(programs, programs.length + forks.length + spare, allocation, {
        ...rest,
        forks: forks.map(forkOf),
      });
    });
}
