// Memory after each step, as a textbook draws it.
import { countOf, formatCount } from "@faultcurve/core";
import { textTable } from "@faultcurve/report";
import { ALLOCATE, type Allocations, blockNameAt, FREE } from "@faultcurve/trace";
import type { AllocatorSpec } from "./choice.ts";
import type { Access } from "./options.ts";
import { ABSENT, Replay } from "./replay.ts";
import { liveSlots, type Segment, segmentIn, segmentsIn, type Translation, translate } from "./segments.ts";

/** More would not fit a line, or a screen. */
const MOST_IN_A_MAP = 20;
const MOST_IN_A_TABLE = 100;
const LEGEND = "memory from address 0: a block with the bytes that it holds, or (a hole)";

/** Steps count from 0, up to but not including `to`. */
export interface ViewRequest {
  from: number;
  to: number;
  accesses: Access[];
}

/** The keys are columns. */
export interface ShownStep {
  step: number;
  request: string;
  base: number | undefined;
  limit: number | undefined;
  memory: string;
  note: string;
}

export interface StepView {
  steps: ShownStep[];
  /** After the last of them. Absent if they are too many. */
  segments: Segment[] | undefined;
  translations: Translation[];
}

/** As one would type it, and never rounded. */
export function exactBytes(bytes: number): string {
  const power = [4, 3, 2, 1].find((each) => bytes > 0 && bytes % 1024 ** each === 0);
  return power ? `${bytes / 1024 ** power}${" KMGT"[power]}` : String(bytes);
}

function mapOf(replay: Replay): string {
  const { heap, memory, settings } = replay;
  const slots = liveSlots(replay);
  if (slots.length > MOST_IN_A_MAP || !heap.addressOf)
    return `${countOf(slots.length, "block")}, and ${exactBytes(memory - heap.held)} free`;
  const blocks = segmentsIn(replay, slots).flatMap(({ name, base, span }) =>
    base === undefined ? [] : { start: base - settings.header, size: span, text: `${name}:${exactBytes(span)}` },
  );
  const holes = heap.listHoles?.().map((hole) => ({ ...hole, text: `(${exactBytes(hole.size)})` }));
  const pieces = [...blocks, ...(holes ?? []), { start: memory, size: 0, text: "" }].sort((a, b) => a.start - b.start);
  const texts = pieces.flatMap(({ start, text }, at) => {
    const gap = start - (at === 0 ? 0 : pieces[at - 1].start + pieces[at - 1].size);
    return gap === 0 ? text : [holes ? `[${exactBytes(gap)}]` : `(${exactBytes(gap)})`, text];
  });
  return texts.join(" ").trimEnd();
}

function showStep(replay: Replay, at: number): ShownStep {
  const { trace, heap } = replay;
  const [kind, slot, name] = [trace.kinds[at], trace.slots[at], blockNameAt(trace, at)];
  const [wasAbsent, movedBefore] = [replay.askedAt[slot] === ABSENT, heap.moved ?? 0];
  const fits = replay.step(at);
  const moved = (heap.moved ?? 0) - movedBefore;
  const placed = fits && kind !== FREE ? segmentIn(replay, slot) : undefined;
  const notes = [
    !fits &&
      `fails: ${exactBytes(replay.memory - heap.held)} free, and the largest hole is ${exactBytes(heap.largestHole)}`,
    kind === FREE && wasAbsent && "ignored, since its request failed",
    moved > 0 && `compaction moves ${exactBytes(moved)}`,
    heap.describe?.(),
  ];
  return {
    step: at + 1,
    request: kind === FREE ? `f ${name}` : `${kind === ALLOCATE ? "a" : "r"} ${name} ${exactBytes(trace.sizes[at])}`,
    base: placed?.base,
    limit: placed?.limit,
    memory: mapOf(replay),
    note: notes.filter(Boolean).join("; "),
  };
}

export function viewSteps(trace: Allocations, allocator: AllocatorSpec, memory: number, wanted: ViewRequest): StepView {
  const replay = new Replay(trace, allocator, memory);
  for (let at = 0; at < wanted.from; at++) replay.step(at);
  const steps = Array.from({ length: wanted.to - wanted.from }, (_, at) => showStep(replay, wanted.from + at));
  const slots = liveSlots(replay);
  return {
    steps,
    segments: steps.length > 0 && slots.length <= MOST_IN_A_TABLE ? segmentsIn(replay, slots) : undefined,
    translations: wanted.accesses.map((access) => translate(replay, access)),
  };
}

const cell = (bytes: number | undefined): string => (bytes === undefined ? "" : exactBytes(bytes));

function formatSteps(steps: readonly ShownStep[]): string {
  const head = ["step", "request", "base", "limit", "memory", ""];
  const rows = steps.map(({ step, request, base, limit, memory, note }) => {
    return [`${step}`, request, cell(base), cell(limit), memory, note];
  });
  const idle = steps.some(({ memory }) => /(^| )\[\w+\]( |$)/.test(memory));
  return `${textTable([head, ...rows], head.length)}\n${LEGEND}${idle ? "; [in a slab, or too small for a block]" : ""}`;
}

function formatSegments(segments: readonly Segment[]): string {
  const rows = segments.map(({ name, base, limit, rights }) => {
    return [name, base === undefined ? "" : formatCount(base), formatCount(limit), rights];
  });
  return textTable([["segment", "base", "limit", "rights"], ...rows], 1);
}

function formatTranslation({ segment, offset, right, violation, reason }: Translation): string {
  const access = [segment, offset, ...(right ?? [])].join(":");
  return `${access} → ${violation ? `segmentation fault, ${violation}: ` : ""}${reason}`;
}

export function formatView(title: string, { steps, segments = [], translations }: StepView): string {
  const parts = [
    steps.length > 0 && formatSteps(steps),
    segments.length > 0 && formatSegments(segments),
    translations.map(formatTranslation).join("\n"),
  ];
  return `${title}\n${parts.filter(Boolean).join("\n\n")}`;
}
