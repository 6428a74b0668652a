import { ByteReader } from "../binary/bytes.ts";
import { readRecords, startsWithRecords } from "../binary/records.ts";
import type { BinaryFormat } from "../format.ts";
import { FETCH, READ, WRITE } from "../trace.ts";

// `input_instr` of ChampSim's trace_instruction.h: u64 pointer, two flags, six registers, then u64 addresses.
const RECORD_BYTES = 64;
const BRANCH_FLAGS = 8;
const STORES = 16;
const LOADS = 32;

function hasBranchFlags(view: DataView, at: number): boolean {
  return (view.getUint16(at + BRANCH_FLAGS, true) & ~0x0101) === 0;
}

/** ChampSim's instructions. Each is a fetch, then its loads, then its stores; an address of 0 is an unused slot. */
export const champsim: BinaryFormat = {
  kind: "binary",
  name: "champsim",
  recognises: (head) =>
    startsWithRecords(head, RECORD_BYTES, (view, at) => hasBranchFlags(view, at) && view.getBigUint64(at) !== 0n),
  async read(chunks, builder) {
    function addSlots(view: DataView, from: number, to: number, flags: number): void {
      for (let at = from; at < to; at += 8) {
        const low = view.getInt32(at, true);
        const high = view.getInt32(at + 4, true);
        if ((low | high) !== 0) builder.access(high, low, 1, flags);
      }
    }
    await readRecords(new ByteReader(chunks), RECORD_BYTES, builder, (view, at) => {
      if (!hasBranchFlags(view, at)) return "is not a ChampSim instruction of 64 bytes";
      addSlots(view, at, at + 8, FETCH);
      addSlots(view, at + LOADS, at + RECORD_BYTES, READ);
      addSlots(view, at + STORES, at + LOADS, WRITE);
      return undefined;
    });
    return builder.finish();
  },
};
