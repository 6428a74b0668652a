import type { LineFormat } from "../format.ts";
import { letters } from "../text/cursor.ts";
import { READ, WRITE } from "../trace.ts";

const OPERATIONS = letters({ R: READ, W: WRITE });

/** The Storage Performance Council's `0,20941264,8192,W,0.551706`: volume, block, bytes, operation, time, and any more. */
export const spc: LineFormat = {
  kind: "lines",
  name: "spc",
  heeds: ["blockSize", "splitAccesses"],
  pattern: /^(\d+ *[\t,;]\s*){3}[rw] *[\t,;]\s*\d/i,
  parser(builder) {
    const blockBytes = builder.options.blockSize ?? 512;
    return (cursor) => {
      const volume = cursor.count();
      const block = cursor.separator() ? cursor.count() : -1;
      const bytes = cursor.separator() ? cursor.count() : -1;
      if (volume < 0 || block < 0 || bytes < 0 || !cursor.separator()) return "expected a volume, a block and a size";
      const flags = cursor.letter(OPERATIONS);
      if (flags < 0 || !cursor.separator() || cursor.count() < 0) return "expected R or W, then a time";
      const offset = block * blockBytes;
      if (!Number.isSafeInteger(offset) || !builder.isPlausible(bytes)) return "the block or the size is too large";
      builder.enter(String(volume));
      builder.request((offset / 2 ** 32) | 0, offset | 0, bytes, flags);
      return undefined;
    };
  },
};
