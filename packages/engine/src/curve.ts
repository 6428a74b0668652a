/** Counts at a list of sizes, in the order of that list. */
export interface Counts {
  faults: Float64Array;
  writeBacks: Float64Array;
}

/** One policy on one trace. The arrays run in step, by rising number of frames. */
export interface Curve extends Counts {
  trace: string;
  /** In bytes; undefined for a trace of page numbers. */
  pageSize: number | undefined;
  policy: string;
  /** The references counted, so without the warm-up. */
  references: number;
  coldFaults: number;
  frames: Float64Array;
}

export function emptyCounts(length: number): Counts {
  return { faults: new Float64Array(length), writeBacks: new Float64Array(length) };
}

/** Picks sizes out of counts for every size, where index k holds k frames and the last index all larger ones. */
export function countsAt(everySize: Counts, sizes: Float64Array): Counts {
  const last = everySize.faults.length - 1;
  return {
    faults: sizes.map((frames) => everySize.faults[Math.min(frames, last)]),
    writeBacks: sizes.map((frames) => everySize.writeBacks[Math.min(frames, last)]),
  };
}
