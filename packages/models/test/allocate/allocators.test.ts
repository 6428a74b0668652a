import { finish } from "@faultcurve/engine";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { traceFromSteps } from "../../../trace/src/allocations/index.ts";
import { seeded } from "../../../trace/test/support.ts";
import { ALLOCATORS } from "../../src/allocate/allocators/index.ts";
import { chooseAllocator } from "../../src/allocate/choice.ts";
import { leastMemory } from "../../src/allocate/least-memory.ts";
import { countsOf, Replay } from "../../src/allocate/replay.ts";
import { liveSlots, segmentIn } from "../../src/allocate/segments.ts";
import { viewSteps } from "../../src/allocate/step-view.ts";
import { plainRun } from "./plain.ts";

const K = 1024;
const typed = (text) => traceFromSteps(text, "t").allocations;
const traceOf = (steps) => typed(steps.map((step) => step.join(" ")).join("\n"));
const counts = (text, label, memory) => countsOf(typed(text), chooseAllocator(label), memory);

function view(text, label, memory, accesses = []) {
  const trace = typed(text);
  return viewSteps(trace, chooseAllocator(label), memory, { from: 0, to: trace.kinds.length, accesses });
}
const lastStep = (...given) => view(...given).steps.at(-1);

describe("the textbook's values", () => {
  const SEGMENTS = "a 1 4K; a 2 8K; a 3 5K; a 4 8K; a 5 7K; r 2 5K; r 5 4K; r 4 4K";

  test("first fit leaves holes of 3, 4 and 3K, so 10K does not fit", () => {
    expect(lastStep(SEGMENTS, "first-fit", 32 * K).memory).toBe("1:4K 2:5K (3K) 3:5K 4:4K (4K) 5:4K (3K)");
    expect(counts(`${SEGMENTS}; a 6 10K`, "first-fit", 32 * K)).toMatchObject({
      ...{ requests: 9, failures: 1, external_failures: 1 },
      ...{ free_bytes: 10 * K, largest_hole_bytes: 4 * K, moved_bytes: 0 },
    });
  });

  test("compaction moves 13K and makes one hole of 10K", () => {
    expect(counts(`${SEGMENTS}; a 6 10K; f 6`, "first-fit:compact", 32 * K)).toMatchObject({
      ...{ failures: 0, compactions: 1, moved_bytes: 13 * K, free_bytes: 10 * K, largest_hole_bytes: 10 * K },
    });
  });

  test("21K from 256K gets 32K and leaves 32, 64 and 128K, which merge again", () => {
    const { steps } = view("a A 21K; f A", "buddy", 256 * K);
    expect(steps.map(({ memory }) => memory)).toEqual(["A:32K (32K) (64K) (128K)", "(256K)"]);
    expect(counts("a A 21K", "buddy", 256 * K)).toMatchObject({
      ...{ internal_bytes: 11 * K, internal_fragmentation: 11 / 32, external_fragmentation: 96 / 224 },
    });
  });

  test("a cache takes from a partial slab, else an empty one, else a new one", () => {
    const { steps } = view("a 1 2K; a 2 2K; a 3 2K; a 4 2K; f 1; f 2; f 3; a 5 2K; a 6 2K", "slab", 16 * K);
    expect(steps.map(({ base, note }) => [base, note.replace("2,048 B: ", "")])).toEqual([
      [0, "1 partial"],
      [2 * K, "1 full"],
      [4 * K, "1 full, 1 partial"],
      [6 * K, "2 full"],
      [undefined, "1 full, 1 partial"],
      [undefined, "1 full, 1 empty"],
      [undefined, "1 partial, 1 empty"],
      [4 * K, "1 full, 1 empty"],
      [0, "1 full, 1 partial"],
    ]);
  });

  test("an address is checked against its segment's limit and rights, and added to its base", () => {
    const accesses = [
      ["data", 399, "w"],
      ["data", 400],
      ["code", 0, "w"],
      ["code", 5, "x"],
      ["gone", 0],
    ];
    const wanted = accesses.map(([segment, offset, right]) => ({ segment, offset, right }));
    const { translations } = view("a code 1000 r-x; a data 400; a gone 1; f gone", "first-fit:header=8", 2 * K, wanted);
    expect(translations.map(({ address, violation }) => address ?? violation)).toEqual([
      ...[8 + 1000 + 8 + 399, "past the limit", "against the rights", 8 + 5, "no such segment"],
    ]);
  });
});

test("each fit takes its own hole", () => {
  // Holes of 30, 10, 50 and 20, and the last block placed lies between the last two.
  const holes = "a 1 30; a 2 1; a 3 10; a 4 1; a 5 50; a 6 1; a 7 20; a 8 1; r 6 1; f 1; f 3; f 5; f 7; a new 10";
  const bases = ["first", "next", "best", "worst"].map((name) => lastStep(holes, `${name}-fit`, 114).base);
  expect(bases).toEqual([0, 93, 31, 42]);
});

test("a resize that fails loses its block, and a block that failed may be resized or freed", () => {
  const found = counts("a A 6; r A 11; a B 10; f A; a C 1; f B; r C 3", "first-fit", 10);
  expect(found).toMatchObject({ requests: 5, failures: 2, peak_live_bytes: 10, free_bytes: 7 });
});

test.each(ALLOCATORS)("$name is exact past 2³², and gives no room to no bytes", ({ name }) => {
  const found = counts("a A 8G; a Z 0; a B 4G; r Z 0; f A; a C 8G; f Z", name, 12 * 2 ** 30 + 1);
  expect(found).toMatchObject({ failures: 0, peak_held_bytes: 12 * 2 ** 30, free_bytes: 1 });
  expect(finish(leastMemory(typed("a Z 0"), chooseAllocator(name), 1e6)).memory).toBe(0);
});

/** Small pages, so that small traces fill them. */
const VARIANTS = {
  buddy: ["least=1", "least=4", "least=16"],
  slab: ["page=64", "page=32:pages=4:empty=0", "page=64:empty=2:sizes=12+24+64"],
  paging: ["page=16"],
};

function specs({ name }) {
  const own = fc.constantFrom(...(VARIANTS[name] ?? ["compact=no", "compact=no", "compact=yes"]));
  return fc
    .tuple(own, fc.constantFrom(0, 0, 3), fc.constantFrom(1, 1, 4))
    .map(([text, header, align]) => chooseAllocator(`${name}:${text}`, { header, align }));
}

function stepLists(ids, longest, largest) {
  const size = fc.oneof(fc.nat(largest), fc.constantFrom(4, 8, 12));
  const moves = fc.array(fc.tuple(fc.nat(ids), fc.nat(3), size), { minLength: 1, maxLength: longest, size: "max" });
  return moves.map((list) => {
    const live = new Set();
    return list.map(([id, choice, bytes]) => {
      if (live.has(id) && choice > 0) return live.delete(id) && ["f", id];
      const letter = live.has(id) ? "r" : "a";
      live.add(id);
      return [letter, id, bytes];
    });
  });
}

describe.each(ALLOCATORS)("$name", (allocator) => {
  test("places every block where the plain model does, and none on another", () => {
    const property = fc.property(specs(allocator), stepLists(70, 200, 70), fc.nat(1500), (spec, steps, memory) => {
      const replay = new Replay(traceOf(steps), spec, memory);
      const expected = plainRun(steps, spec, memory, (at, addresses) => {
        replay.step(at);
        const blocks = liveSlots(replay).map((slot) => ({ ...segmentIn(replay, slot), start: replay.addressOf(slot) }));
        const agrees = blocks.every(({ name, start }) => name in addresses && addresses[name] === start);
        const placed = blocks.filter(({ start }) => start !== undefined).sort((a, b) => a.start - b.start);
        const apart = placed.every(({ start, span }, index) => start + span <= (placed[index + 1]?.start ?? memory));
        const aligned = placed.every(({ start }) => start % spec.settings.align === 0);
        if (!(agrees && apart && aligned && blocks.length === Object.keys(addresses).length))
          expect.fail(`after step ${at + 1}: ${JSON.stringify({ blocks, addresses })}`);
      });
      expect(replay.finish()).toMatchObject(expected);
    });
    fc.assert(property, seeded(60));
  });

  test("leaves one hole once everything is freed", () => {
    const property = fc.property(specs(allocator), stepLists(30, 100, 70), (spec, steps) => {
      const lastLetters = new Map(steps.map(([letter, id]) => [id, letter]));
      const frees = [...lastLetters].filter(([, letter]) => letter !== "f").map(([id]) => ["f", id]);
      const found = countsOf(traceOf([...steps, ...frees]), spec, 512);
      expect(found).toMatchObject({ free_bytes: 512, largest_hole_bytes: 512 });
    });
    fc.assert(property, seeded(30));
  });

  test("finds the least memory that a trial of every size finds, or says how far its proof went", () => {
    let relapses = 0;
    const property = fc.property(specs(allocator), stepLists(9, 50, 40), (spec, steps) => {
      const trace = traceOf(steps);
      const serves = (memory) => memory >= 0 && countsOf(trace, spec, memory).failures === 0;
      let least = trace.peakLive;
      while (!serves(least)) least++;
      const { memory, lowerBound, failsAgain } = finish(leastMemory(trace, spec, 1e9));
      expect([memory, lowerBound, plainRun(steps, spec, memory).failures]).toEqual([least, least, 0]);
      if (failsAgain !== undefined) {
        relapses++;
        expect([failsAgain > least, plainRun(steps, spec, failsAgain).failures > 0]).toEqual([true, true]);
      }
      const hasty = finish(leastMemory(trace, spec, 0));
      expect([serves(hasty.memory), serves(hasty.memory - 1), hasty.lowerBound <= least]).toEqual([true, false, true]);
    });
    fc.assert(property, seeded(100));
    if (/^(next|best|worst)/.test(allocator.name)) expect(relapses).toBeGreaterThan(0);
  });
});
