// The allocators as their rules state them, with lists and searches, and nothing from the source.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const roundUp = (bytes, unit) => Math.ceil(bytes / unit) * unit;
const power = (bytes, least) => (least >= bytes ? least : power(bytes, 2 * least));
const lowest = (items) => items.toSorted((a, b) => a.start - b.start)[0];

function fit(name, memory, { compact }) {
  const blocks = new Set();
  const inOrder = () => [...blocks].sort((a, b) => a.start - b.start);
  const holes = () =>
    [...inOrder(), { start: memory }]
      .map((block, at, all) => {
        const start = at === 0 ? 0 : all[at - 1].start + all[at - 1].size;
        return { start, size: block.start - start };
      })
      .filter(({ size }) => size > 0);
  let rover = 0;
  const rules = {
    "first-fit": (fitting) => fitting[0],
    "next-fit": (fitting) => fitting.find(({ start, size }) => start + size >= rover) ?? fitting[0],
    "best-fit": (fitting) => fitting.sort((a, b) => a.size - b.size)[0],
    "worst-fit": (fitting) => fitting.sort((a, b) => b.size - a.size)[0],
  };
  const heap = {
    moved: 0,
    held: () => sum([...blocks].map(({ size }) => size)),
    holes,
    take(size) {
      if (compact && !holes().some((hole) => hole.size >= size) && memory - heap.held() >= size) {
        let next = 0;
        for (const block of inOrder()) {
          if (block.start !== next) heap.moved += block.size;
          block.start = next;
          next += block.size;
        }
      }
      const hole = rules[name](holes().filter((each) => each.size >= size));
      if (!hole) return undefined;
      const block = { start: hole.start, size };
      rover = block.start + size;
      blocks.add(block);
      return block;
    },
    release: (block) => blocks.delete(block),
  };
  return heap;
}

/** Starts with every least block in use, and frees them, so that the first free blocks follow from merging alone. */
function buddies(memory, least) {
  let free = [];
  const release = ({ start, size }) => {
    const other = (start / size) % 2 === 0 ? start + size : start - size;
    const buddy = free.find((block) => block.start === other && block.size === size);
    free = free.filter((block) => block !== buddy);
    if (buddy) release({ start: Math.min(start, other), size: 2 * size });
    else free.push({ start, size });
  };
  for (let start = 0; start + least <= memory; start += least) release({ start, size: least });
  return {
    held: () => memory - (memory % least) - sum(free.map(({ size }) => size)),
    holes: () => free,
    release,
    take(bytes) {
      const size = power(bytes, least);
      const [found] = free.filter((block) => block.size >= size).sort((a, b) => a.size - b.size || a.start - b.start);
      if (!found) return undefined;
      free = free.filter((block) => block !== found);
      for (let half = found.size / 2; half >= size; half /= 2) free.push({ start: found.start + half, size: half });
      return { start: found.start, size };
    },
  };
}

function slabs(memory, { page, pages, empty, sizes, align }) {
  const source = buddies(memory, page);
  const usual = [8, 16, 32, 64, 96, 128, 192, 256, 512, 1024, 2048].filter((size) => size <= (page * pages) / 2);
  const classes = (sizes ?? usual).filter((size) => size % align === 0);
  let all = [];
  const drop = (unwanted) => {
    for (const slab of unwanted) source.release(slab);
    all = all.filter((slab) => !unwanted.includes(slab));
  };
  const isEmpty = (slab) => !slab.used.includes(true);
  const trim = () => drop(all.filter(isEmpty));
  const takePages = (bytes) => source.take(bytes) ?? trim() ?? source.take(bytes);
  const newSlab = (object) => {
    const block = takePages(page * pages);
    if (block) all.push({ ...block, object, used: new Array(Math.floor(block.size / object)).fill(false) });
    return block && all.at(-1);
  };
  return {
    held: source.held,
    holes: source.holes,
    trim,
    take(bytes) {
      const size = classes.find((each) => each >= bytes);
      if (!size) return takePages(bytes);
      const open = all.filter((slab) => slab.object === size && slab.used.includes(false));
      const slab = lowest(open.filter((each) => !isEmpty(each))) ?? lowest(open) ?? newSlab(size);
      if (!slab) return undefined;
      const index = slab.used.indexOf(false);
      slab.used[index] = true;
      return { start: slab.start + index * size, size, slab, index };
    },
    release(block) {
      const { slab, index } = block;
      if (!slab) return source.release(block);
      slab.used[index] = false;
      if (isEmpty(slab) && all.filter((each) => each.object === slab.object && isEmpty(each)).length > empty)
        drop([slab]);
    },
  };
}

function frames(memory, { page }) {
  let free = Math.floor(memory / page);
  return {
    held: () => (Math.floor(memory / page) - free) * page,
    holes: () => [{ size: free * page }],
    take(bytes) {
      const count = Math.ceil(bytes / page);
      if (count > free) return undefined;
      free -= count;
      return { count };
    },
    release: ({ count }) => (free += count),
  };
}

const HEAPS = { buddy: (memory, { least }) => buddies(memory, least), slab: slabs, paging: frames };

/** Steps are [letter, id, size]. `after` gets the address of each live block after each step. */
export function plainRun(steps, { name, settings }, memory, after = undefined) {
  const heap = HEAPS[name]?.(memory, settings) ?? fit(name, memory, settings);
  const live = new Map();
  const counts = { memory_bytes: memory, requests: 0, failures: 0, peak_live_bytes: 0, peak_held_bytes: 0 };
  for (const [at, [letter, id, bytes]] of steps.entries()) {
    if (live.get(id)?.block) heap.release(live.get(id).block);
    live.delete(id);
    if (letter !== "f") {
      counts.requests++;
      const padded = roundUp(bytes + settings.header, settings.align);
      const block = padded > 0 ? heap.take(padded) : undefined;
      if (padded > 0 && !block) counts.failures++;
      else live.set(id, { bytes, block });
    }
    counts.peak_live_bytes = Math.max(counts.peak_live_bytes, sum([...live.values()].map((each) => each.bytes)));
    counts.peak_held_bytes = Math.max(counts.peak_held_bytes, heap.held());
    after?.(at, Object.fromEntries([...live].map(([key, { block }]) => [key, block?.start])));
  }
  heap.trim?.();
  const largest = Math.max(0, ...heap.holes().map(({ size }) => size));
  return { ...counts, free_bytes: memory - heap.held(), largest_hole_bytes: largest, moved_bytes: heap.moved ?? 0 };
}
