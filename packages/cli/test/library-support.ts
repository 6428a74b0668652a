import { definePolicy, traceFromText } from "../src/library.ts";
import { BELADY } from "./support.ts";

export const belady = traceFromText(BELADY, "belady");
export const faultsOf = ({ curves }) => curves.map(({ faults }) => [...faults]);
export const ownFifo = (name = "mine") =>
  definePolicy({
    name,
    create(mmu) {
      let next = 0;
      return { victim: () => next++ % mmu.frames };
    },
  });
