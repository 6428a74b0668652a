import { InputError, parsePageSize } from "@faultcurve/core";
import { ByteReader } from "../binary/bytes.ts";
import type { TraceBody, TraceBuilder } from "../builder.ts";
import { type Chunks, startsWith } from "../chunks.ts";
import { requireRoom } from "../collector.ts";
import { MAX_PAGES, MAX_REFERENCES, requireMemory } from "../limits.ts";
import type { PageEntries } from "../page-table.ts";
import { mergePages } from "../repage.ts";
import { type PageIds, sharedReferences } from "../trace.ts";
import { cutShort, damaged, expand, FrameReader } from "./frames.ts";
import { type Header, MAGIC, PAGES_PER_BLOCK, REFERENCES_PER_BLOCK, symbolArrayFor, VERSION } from "./layout.ts";
import { type Symbols, Unpacker } from "./unpack.ts";

type Pages = PageEntries & { labels: string[] | undefined };

/** Blocks that the thread pool expands while an earlier one is unpacked. */
const BLOCKS_AHEAD = 3;

const isCount = (value: unknown, most: number): boolean =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most;
const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

async function readHeader(input: ByteReader, frames: FrameReader): Promise<Header> {
  const start = await input.take(MAGIC.length + 4);
  if (start.length < MAGIC.length + 4) throw cutShort();
  if (!startsWith(start, MAGIC)) throw new InputError("is not an .fct file, or was changed by a copy in text mode");
  const version = start.readUInt32LE(MAGIC.length);
  if (version !== VERSION) throw new InputError(`is .fct version ${version}, which needs a newer faultcurve`);
  const header: Header = Object(await frames.json());
  const { references, pages, pageSize = 1, spaceNames = [], sample } = header;
  const sampleIsSound =
    sample === undefined || (sample?.rate > 0 && sample.rate < 1 && isCount(sample.references, 2 ** 53));
  const sizesAreSound = isCount(references, MAX_REFERENCES) && isCount(pages, Math.min(references, MAX_PAGES));
  const pageSizeIsSound = isCount(pageSize, 2 ** 52);
  if (!sizesAreSound || !pageSizeIsSound || !sampleIsSound || !isTexts(spaceNames))
    throw damaged("its header is wrong");
  return header;
}

async function readPages(frames: FrameReader, { pages, labelled, spaceNames }: Header): Promise<Pages> {
  requireMemory(16 * pages, "the table of pages", "use a machine with more");
  const pageNumbers = new BigUint64Array(pages);
  const spaces = new Uint32Array(pages);
  const labels: string[][] = [];
  for (let start = 0; start < pages; start += PAGES_PER_BLOCK) {
    const count = Math.min(PAGES_PER_BLOCK, pages - start);
    const content = await frames.bytes(12 * count);
    new Uint8Array(pageNumbers.buffer).set(content.subarray(0, 8 * count), 8 * start);
    new Uint8Array(spaces.buffer).set(content.subarray(8 * count), 4 * start);
    for (let id = start + 1; id < start + count; id++) pageNumbers[id] += pageNumbers[id - 1];
    if (!labelled) continue;
    const names = await frames.json();
    if (!isTexts(names) || names.length !== count) throw damaged("its names are wrong");
    labels.push(names);
  }
  if (spaces.some((space) => space >= (spaceNames?.length ?? 1))) throw damaged("a page has an unknown process");
  return { pageNumbers, spaces, labels: labelled ? labels.flat() : undefined };
}

async function* readBlocks(frames: FrameReader, { references, pages }: Header): AsyncIterable<Symbols> {
  const SymbolArray = symbolArrayFor(pages);
  const ahead: Promise<Buffer | undefined>[] = [];
  for (let left = references; left > 0 || ahead.length > 0; ) {
    for (; left > 0 && ahead.length < BLOCKS_AHEAD; left -= REFERENCES_PER_BLOCK) {
      ahead.push(expand(await frames.stored(), Math.min(left, REFERENCES_PER_BLOCK) * SymbolArray.BYTES_PER_ELEMENT));
    }
    const content = await ahead.shift();
    if (!content) throw damaged("a frame does not decompress");
    yield new SymbolArray(
      content.buffer as ArrayBuffer,
      content.byteOffset,
      content.length / SymbolArray.BYTES_PER_ELEMENT,
    );
  }
  await frames.expectEnd();
}

/** Passes a block through the builder's filters. */
function select(builder: TraceBuilder, ids: PageIds, flags: Uint8Array, pages: Pages, header: Header): void {
  const { labels, spaces } = pages;
  const halves = new Int32Array(pages.pageNumbers.buffer);
  let space = -1;
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at];
    if (spaces[id] !== space) {
      space = spaces[id];
      builder.enter(header.spaceNames?.[space]);
    }
    if (labels) builder.label(labels[id], flags[at]);
    else builder.page(halves[2 * id + 1], halves[2 * id], flags[at]);
  }
}

export async function readFct(chunks: Chunks, builder: TraceBuilder): Promise<TraceBody> {
  const input = new ByteReader(chunks);
  const frames = new FrameReader(input);
  const header = await readHeader(input, frames);
  const { references, spaceNames, sample, split } = header;
  const { selection, options } = builder;
  if (sample && selection.active) throw new InputError("was sampled, so no filter applies; filter the original");
  const stored = await readPages(frames, header);
  const pageSize = header.pageSize && parsePageSize(options.pageSize ?? header.pageSize);
  const { newIds, ...merged } = mergePages({ ...header, ...stored }, pageSize ?? 1);
  const pages = { ...merged, labels: stored.labels };

  // Under a filter, one block's room is used again and again, so a trace need not fit memory to be cut or sampled.
  const held = selection.active ? Math.min(references, REFERENCES_PER_BLOCK) : references;
  requireRoom(held, merged.spaces.length);
  const whole = sharedReferences(held, merged.spaces.length);
  const unpacker = new Unpacker(newIds, merged.spaces.length);
  let start = 0;
  for await (const symbols of readBlocks(frames, header)) {
    const ids = whole.ids.subarray(start, start + symbols.length);
    const flags = whole.flags.subarray(start, start + symbols.length);
    unpacker.unpack(symbols, ids, flags);
    if (selection.active) select(builder, ids, flags, pages, header);
    else start += symbols.length;
    if (selection.full) break;
  }
  if (!selection.full && unpacker.seen !== header.pages) throw damaged("a page is never used");
  if (selection.active) return { ...builder.finish(), pageSize, split };
  return { ...whole, ...pages, pageSize, spaceNames, sample, split, notes: [] };
}
