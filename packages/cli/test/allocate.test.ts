import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { project, tallyOf } from "./experiment-support.ts";
import { rowsOf } from "./support.ts";

const SEGMENTS = "a 1 4K; a 2 8K; a 3 5K; a 4 8K; a 5 7K; r 2 5K; r 5 4K; r 4 4K; a 6 10K";
/** In 12 bytes best fit puts D at the end. In 14 the end ties with B's hole, which D then cuts off from A's. */
const FICKLE = "a A 3; a B 3; a C 5; f B; a D 1; f A; a E 4";
const COLUMNS =
  "trace,allocator,memory_bytes,requests,failures,peak_live_bytes,peak_held_bytes,free_bytes,largest_hole_bytes,moved_bytes";

test("rows have the stated columns, and standard input may be compressed", () => {
  const input = gzipSync(SEGMENTS.replaceAll("; ", "\n"));
  const { stdout, stderr } = project({}).call("allocate - --allocator first-fit,buddy --memory 32KB --compact --csv", {
    input,
  });
  expect(stdout.split("\n").map((line) => line.split(",").slice(0, 10).join())).toEqual([
    COLUMNS,
    "stdin,first-fit,32768,9,0,32768,32768,0,0,13312",
    "stdin,buddy,32768,9,2,26624,32768,4096,4096,0",
    "",
  ]);
  expect(stderr).toContain("no compaction under buddy");
});

test("more memory that fails where less did not is told of, in a search and in a sweep", () => {
  const { call } = project({ "t.rep": FICKLE });
  const [search, sweep] = ["", " --memory 11..15"].map((flags) =>
    call(`allocate t.rep --allocator best-fit --csv${flags}`),
  );
  expect(rowsOf(search.stdout)).toMatchObject([
    { memory_bytes: "12", lower_bound_bytes: "12", fails_again_bytes: "14" },
  ]);
  expect(rowsOf(sweep.stdout).map(({ failures }) => failures)).toEqual(["1", "0", "0", "1", "0"]);
  expect(search.stderr).toContain("it serves in 12 bytes and fails in 14");
  expect(sweep.stderr).toContain("it serves in 13 bytes and fails in 14");
});

test("typed steps are shown one by one, translated and drawn", () => {
  const { call, read } = project({});
  const flags = "--allocator first-fit --memory 32K --translate 3:100,3:5K --figure-format svg --out o";
  const { stdout } = call(["allocate", SEGMENTS, ...flags.split(" ")]);
  expect(stdout).toMatch(/^8 +r 4 4K +17K +4K +1:4K 2:5K \(3K\) 3:5K 4:4K \(4K\) 5:4K \(3K\)$/m);
  expect(stdout).toContain("3:100 → 12,288 + 100 = 12,388\n3:5120 → segmentation fault, past the limit");
  expect(read("o/allocate-addresses.svg")).toContain(">block 5<");
  expect(read("o/allocate-bytes.svg")).toContain(">First fit, held<");
});

test("an experiment has allocations beside references, with shards, the store and expected counts", () => {
  const { call } = project({
    "t.rep": FICKLE,
    "e.yaml": `
traces: [t.rep, belady.txt, { name: book, steps: "${SEGMENTS}" }]
allocate: { traces: [t.rep, book], allocators: "first-fit:compact", memory: [7, 32K], look: { formats: vl.json } }
system: { traces: belady.txt, frames: 3, look: { formats: vl.json } }
expect: { results: allocate, trace: book, where: { memory_bytes: 32768 }, columns: { moved_bytes: 13312 } }`,
  });
  for (const shard of ["1/2", "2/2"]) expect(call(`run e.yaml --shard ${shard}`).status).toBe(0);
  const whole = call("run e.yaml");
  expect([whole.status, tallyOf(whole)]).toEqual([0, [0, 5]]);
  expect(whole.stdout).toContain("Met 1 expected count");
});

test.each([
  ["t.rep", 1, 't.rep: line 2: block 2 was never allocated: "f 2"'],
  ["t.rep --allocator budy", 2, 'did you mean "buddy"'],
  ["t.rep --allocator buddy:least=24", 2, "must be a power of two"],
  ["t.rep --memory all", 2, "--memory: must be bytes"],
])("allocate %s ends with %i", (words, code, message) => {
  const { status, stderr } = project({ "t.rep": "a 1 8\nf 2\n" }).call(`allocate ${words} --csv`);
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
});
