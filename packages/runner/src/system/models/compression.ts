import { type CompressionRow, presentCompression } from "@faultcurve/report";
import { countCompression, parseTime } from "@faultcurve/system";
import { defineCostModel, POOL_FRAMES, plainColumns, referencesOf, sizesWithRoom } from "../cost-model.ts";
import { formatPortion, framesOf, itemsOf, numberIn, parsePortion, SOFT_FAULT_TIME } from "../fields.ts";

const DEFAULTS = { pool: "10%,25%,50%", ratio: 3, compressTime: "10us", decompressTime: "3us" };

export const compressionModel = defineCostModel({
  name: "compression",
  key: "compression",
  about: "A compressed pool, against plain paging in the same total memory",
  fields: {
    frames: POOL_FRAMES,
    pool: { describe: `The pool's frames or share of memory; a list gives a curve each [default: ${DEFAULTS.pool}]` },
    ratio: { describe: `Pages in one frame of the pool [default: ${DEFAULTS.ratio}]` },
    compressTime: { describe: `Compressing a page [default: ${DEFAULTS.compressTime}]` },
    decompressTime: { describe: `Expanding a page [default: ${DEFAULTS.decompressTime}]` },
    softFaultTime: SOFT_FAULT_TIME,
  },
  settings: (options) => ({
    pools: [...new Set(itemsOf(options.pool ?? DEFAULTS.pool))].map((pool) => parsePortion("--pool", pool)),
    ratio: numberIn("--ratio", options.ratio ?? DEFAULTS.ratio, 1, 1000),
    compressTime: parseTime("--compress-time", String(options.compressTime ?? DEFAULTS.compressTime)),
    decompressTime: parseTime("--decompress-time", String(options.decompressTime ?? DEFAULTS.decompressTime)),
  }),
  points(trace, { pools }, spec) {
    const largest = (frames: number): number => Math.max(...pools.map((pool) => framesOf(pool, frames)));
    return sizesWithRoom(trace, spec, "--pool", largest).map((frames) => ({ frames }));
  },
  measure(run, { frames }, { pools, ...codec }, times): CompressionRow[] {
    const plain = plainColumns(run, times);
    const references = referencesOf(run);
    return pools.map((pool) => {
      const poolFrames = framesOf(pool, frames);
      const counts = countCompression(run, { poolFrames, ...codec }, times);
      return {
        page_size: run.trace.pageSize,
        frames,
        pool: formatPortion(pool),
        pool_frames: poolFrames,
        ratio: codec.ratio,
        references,
        hard_faults: counts.hardFaults,
        pool_faults: counts.poolFaults,
        compressions: counts.compressions,
        write_backs: counts.writeBacks,
        effective_access_ns: counts.time / references,
        ...plain,
        speedup: plain.plain_access_ns / (counts.time / references),
      };
    });
  },
  present: presentCompression,
});
