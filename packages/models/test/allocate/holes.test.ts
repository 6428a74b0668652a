import { Random } from "@faultcurve/core";
import { expect, test } from "vitest";
import { Holes } from "../../src/allocate/structures/holes.ts";
import { WeightedTree } from "../../src/allocate/structures/weighted-tree.ts";

/** The traces of the property tests leave the trees low. These grow to three levels or more, and empty, twice. */
const TURNS = 8000;
const grows = (random, turn) => random.fraction() < (turn % (TURNS / 2) < TURNS / 5 ? 0.9 : 0.1);

test.each(["address", "size"])("holes by %s are found as a search of a list finds them", (order) => {
  const [random, holes, plain] = [new Random(1), new Holes(order), []];
  const before = (a, b) => (order === "size" && a.size - b.size) || a.start - b.start;
  const first = (fits) =>
    plain.reduce((best, each) => (fits(each) && !(best && before(best, each) < 0) ? each : best), null);
  const wrong = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const [start, size] = [100 * ((turn * 7919) % TURNS), 1 + random.below(60)];
    if (plain.length === 0 || grows(random, turn)) plain.push({ start, size, hole: holes.add(start, size, 0) });
    else holes.remove(plain.splice(random.below(plain.length), 1)[0].hole);
    const changed = plain[random.below(plain.length)];
    if (changed) holes.change(changed.hole, changed.start, Object.assign(changed, { size }).size, 0);
    const [bytes, address] = [1 + random.below(61), random.below(100 * TURNS)];
    const found = order === "size" ? holes.first(bytes) : holes.firstFrom(address, bytes);
    const wanted = first((each) => each.size >= bytes && (order === "size" || each.start + each.size >= address));
    if (found !== (wanted?.hole ?? 0)) wrong.push(turn);
  }
  expect(wrong).toEqual([]);
});

test("a tree of sums gives the weight before each item", () => {
  const [random, tree, plain] = [new Random(2), new WeightedTree("sum"), [{ item: 1, weight: 0 }]];
  tree.insert(tree.root, 0, 1, 0, 0);
  const wrong = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const at = random.below(plain.length);
    if (at === 0 || grows(random, turn)) {
      plain.splice(at + 1, 0, { item: turn + 2, weight: random.below(2 ** 36) });
      tree.insertAfter(plain[at].item, turn + 2, plain[at + 1].weight);
    } else tree.remove(plain.splice(at, 1)[0].item);
    const probe = random.below(plain.length);
    const sum = plain.slice(0, probe).reduce((total, { weight }) => total + weight, 0);
    if (tree.sumBefore(plain[probe].item) !== sum) wrong.push(turn);
  }
  expect(wrong).toEqual([]);
});
