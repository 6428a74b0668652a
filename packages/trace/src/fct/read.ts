import { InputError, parsePageSize } from "@faultcurve/core";
import type { TraceBody, TraceBuilder } from "../builder.ts";
import type { Chunks } from "../chunks.ts";
import { requireRoom } from "../collector.ts";
import { mergePages } from "../repage.ts";
import type { Description } from "../stretch.ts";
import { StretchFilter } from "../stretch-filter.ts";
import { sharedReferences } from "../trace.ts";
import { Catalogue, type StoredBlock } from "./catalogue.ts";
import { neverUsed } from "./frames.ts";
import { expanded, readStretches, storedBlocks } from "./sequence.ts";
import { unpackBlock } from "./unpack.ts";

function pageSizeFor({ pageSize }: Description, { options }: TraceBuilder): number | undefined {
  return pageSize && parsePageSize(options.pageSize ?? pageSize);
}

/** Holds only what the filters keep, so a trace need not fit memory to be cut or sampled. */
async function readFiltered(chunks: Chunks, builder: TraceBuilder): Promise<TraceBody> {
  const catalogue = new Catalogue();
  const filter = new StretchFilter(builder);
  for await (const stretch of readStretches(chunks, catalogue)) {
    if (stretch.sample) throw new InputError("was sampled, so no filter applies; filter the original");
    const { pageNumbers, newIds } = mergePages(stretch, pageSizeFor(stretch, builder) ?? 1);
    filter.add({ ...stretch, pageNumbers: BigUint64Array.from(newIds, (id) => pageNumbers[id]) });
    if (builder.selection.full) break;
  }
  const { description, notes } = catalogue;
  return { ...builder.finish(), pageSize: pageSizeFor(description, builder), split: description.split, notes };
}

function* emptying<T>(items: T[]): Iterable<T> {
  for (items.reverse(); items.length > 0; ) yield* items.splice(-1);
}

/** The blocks wait compressed until the end tells how much room they need. */
async function readWhole(chunks: Chunks, builder: TraceBuilder): Promise<TraceBody> {
  const catalogue = new Catalogue();
  const blocks: StoredBlock[] = [];
  for await (const block of storedBlocks(chunks, catalogue)) {
    requireRoom(catalogue.references, 1);
    blocks.push(block);
  }
  const { description, references, notes } = catalogue;
  const stored = catalogue.listed.slice(0, catalogue.pages);
  const pageSize = pageSizeFor(description, builder);
  const { newIds, ...merged } = mergePages({ ...description, ...stored }, pageSize ?? 1);
  requireRoom(references, merged.spaces.length);
  const whole = sharedReferences(references, merged.spaces.length);
  let seen = 0;
  for await (const [block, content] of expanded(emptying(blocks))) {
    const room = { ids: whole.ids.subarray(block.start), flags: whole.flags.subarray(block.start) };
    seen = unpackBlock(block, content, room, seen, whole.pages < catalogue.pages ? newIds : undefined);
  }
  if (seen < catalogue.pages) throw neverUsed();
  return { ...whole, ...description, ...merged, labels: stored.labels, pageSize, notes };
}

export function readFct(chunks: Chunks, builder: TraceBuilder): Promise<TraceBody> {
  return builder.selection.active ? readFiltered(chunks, builder) : readWhole(chunks, builder);
}
