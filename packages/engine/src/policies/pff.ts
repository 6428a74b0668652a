import type { VariablePolicy } from "../policy.ts";

/** Chu and Opderbeck's page-fault frequency (1972), with one threshold. */
export const pff: VariablePolicy = {
  name: "pff",
  summary: "at a fault over `interval` references after the last, the pages unused since then leave",
  source: "Chu and Opderbeck 1972",
  parameter: { name: "interval", about: "the time between faults above which memory shrinks" },
  start({ ids, pages }, interval, release) {
    const lastUse = new Int32Array(pages);
    const resident = new Int32Array(pages);
    let size = 0;
    let lastFault = 0;

    function shrink(): void {
      let kept = 0;
      for (let at = 0; at < size; at++) {
        if (lastUse[resident[at]] >= lastFault) resident[kept++] = resident[at];
        else release(resident[at]);
      }
      size = kept;
    }

    return (time, fault) => {
      lastUse[ids[time]] = time;
      if (!fault) return;
      if (time - lastFault > interval) shrink();
      resident[size++] = ids[time];
      lastFault = time;
    };
  },
};
