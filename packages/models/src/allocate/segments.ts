// The live blocks as a table of segments, and translation through it.
import { formatCount } from "@faultcurve/core";
import { blockNameAt, formatRights } from "@faultcurve/trace";
import type { Access } from "./options.ts";
import { ABSENT, type Replay } from "./replay.ts";

export interface Segment {
  name: string;
  /** Past its header. Undefined for a block that is empty, or in pages. */
  base: number | undefined;
  /** The bytes asked for, so the first offset that is too large. */
  limit: number;
  rights: string;
  /** With its header and rounding. */
  span: number;
}

export interface Translation extends Access {
  address: number | undefined;
  violation: "no such segment" | "past the limit" | "against the rights" | undefined;
  /** The sum, or what the access breaks. */
  reason: string;
}

export function segmentIn(replay: Replay, slot: number): Segment {
  const { trace, settings } = replay;
  const [step, address] = [replay.askedAt[slot], replay.addressOf(slot)];
  return {
    name: blockNameAt(trace, step),
    base: address === undefined ? undefined : address + settings.header,
    limit: trace.sizes[step],
    rights: formatRights(trace.rights[step]),
    span: replay.spanAt(step),
  };
}

export function liveSlots({ askedAt }: Replay): number[] {
  const slots: number[] = [];
  for (let slot = 0; slot < askedAt.length; slot++) if (askedAt[slot] !== ABSENT) slots.push(slot);
  return slots;
}

/** By address. */
export function segmentsIn(replay: Replay, slots: readonly number[]): Segment[] {
  return slots.map((slot) => segmentIn(replay, slot)).sort((a, b) => (a.base ?? -1) - (b.base ?? -1));
}

export function translate(replay: Replay, access: Access): Translation {
  const { segment: name, offset, right } = access;
  const refused = (violation: Translation["violation"], reason: string): Translation => {
    return { ...access, address: undefined, violation, reason };
  };
  const slot = liveSlots(replay).find((live) => blockNameAt(replay.trace, replay.askedAt[live]) === name);
  if (slot === undefined) return refused("no such segment", `${name} is not in memory`);
  const { base, limit, rights } = segmentIn(replay, slot);
  if (offset >= limit)
    return refused("past the limit", `offset ${formatCount(offset)} is not below ${formatCount(limit)}`);
  if (right && !rights.includes(right)) return refused("against the rights", `${name} allows ${rights}`);
  if (base === undefined) return refused(undefined, "allowed; a block in pages has no base");
  const reason = `${formatCount(base)} + ${formatCount(offset)} = ${formatCount(base + offset)}`;
  return { ...access, address: base + offset, violation: undefined, reason };
}
