import { describe, expect, test } from "vitest";
import { project, tallyOf } from "./experiment-support.ts";
import { rowsOf } from "./support.ts";

const STRIDE = "00400000 W\n00401000 R\n00402000 W\n00403000 R\n".repeat(5);
const PROGRAM = "I  00001000,4\n L 00002000,4\n";
const experiment = (text) =>
  project({ "a.trace": STRIDE, "b.lackey": PROGRAM, "twin.lackey": PROGRAM, "e.yaml": text });

test("every model gives in an experiment the rows of its command, and is stored", () => {
  const { call, read } = experiment(`
traces: [a.trace, b.lackey]
costs: { faultTime: 20us, writeTime: 30us }
tlb: { look: &svg { formats: svg, title: Mine }, traces: a.trace, entries: [2, 4], ways: [1, full] }
pageTradeoff: { look: *svg, traces: a.trace, pageSizes: [1K, 8K], memory: 8K }
buffering: { look: *svg, traces: a.trace, policies: [fifo, lru], frames: 3..4, high: 1, lazyWrites: true }
compression: { look: *svg, name: packed, traces: a.trace, frames: 3, pool: 1, ratio: 2, device: disk }
system: { look: *svg, traces: [b.lackey, a.trace, b.lackey], frames: [4, 6], allocation: [equal, pff], shareCode: true }
`);
  const first = call("run e.yaml");
  expect(first.status, first.stderr).toBe(0);
  const commands = {
    tlb: "costs tlb a.trace --entries 2,4 --ways 1,full --fault-time 20us --write-time 30us",
    pageTradeoff: "costs page-size a.trace --page-sizes 1K,8K --memory 8K",
    buffering:
      "costs buffering a.trace --policy fifo,lru --frames 3..4 --high 1 --lazy-writes --fault-time 20us --write-time 30us",
    packed: "costs compression a.trace --frames 3 --pool 1 --ratio 2 --device disk",
    system:
      "system b.lackey a.trace b.lackey --frames 4,6 --allocation equal,pff --share-code --fault-time 20us --write-time 30us",
  };
  const tables = () => Object.keys(commands).map((name) => read(`results/e/${name}.csv`));
  const expected = Object.values(commands).map((line) => call(`${line} --csv`).stdout);
  expect(tables()).toEqual(expected);
  expect(read("results/e/packed.svg")).toContain(">Mine<");
  expect(tallyOf(call("run e.yaml"))).toEqual([0, tallyOf(first)[0]]);
  expect(tables()).toEqual(expected);
});

test("the store tells apart other times, and two programs from two copies of one", () => {
  const text = (second, device) => `
traces: [b.lackey, twin.lackey]
costs: { device: ${device} }
system: { traces: [b.lackey, ${second}], frames: 8, shareCode: true, look: { formats: svg } }`;
  const { call, read, write } = experiment("");
  const run = (...settings) => {
    write("e.yaml", text(...settings));
    expect(call("run e.yaml").status).toBe(0);
    const [{ faults, elapsed_ns }] = rowsOf(read("results/e/system-runs.csv"));
    return { faults: Number(faults), elapsed: Number(elapsed_ns) };
  };
  expect(run("b.lackey", "ssd").faults).toBe(3);
  expect(run("twin.lackey", "ssd")).toEqual({ faults: 4, elapsed: 4 * 100e3 });
  expect(run("twin.lackey", "disk")).toEqual({ faults: 4, elapsed: 4 * 8e6 });
});

describe("a mistake names its line and key", () => {
  test.each([
    ["buffering:\n  high: 4\n  low: 8", /line 4.*low 8 is above high 4/],
    ["system:\n  frames: 8\n  upperRate: 0.1", /line 4.*upperRate.*applies only to allocation pff/],
    ["system:\n  frames: 8\n  traces: [c.trace]", /line 4.*unknown trace "c.trace"/],
    ["tlb:\n  entries: 8\n  look: { width: 900 }", /line 4.*look/],
    ["tlb:\n  entrys: 8", /line 3.*entries/],
    ["system: { frames: 8 }\npageSizes: [4K, 8K]", /one page size/],
  ])("%j", (text, message) => {
    const { status, stderr } = experiment(`traces: [a.trace]\n${text}\n`).call("run e.yaml");
    expect(status).not.toBe(0);
    expect(stderr).toMatch(message);
  });
});
