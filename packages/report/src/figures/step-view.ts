import type { Line } from "../render/lines.ts";
import type { Domain } from "../render/ticks.ts";

/** The most sizes shown on each side of a step. */
const MOST_REACH = 8;

/** The view of a line that shows its step up to the point `at`. */
export function aroundStep({ x, y }: Line, at: number): { x: Domain; y: Domain } {
  // Curves fall steeply in small memories, so a wide view would flatten the step.
  const reach = Math.min(MOST_REACH, Math.max(2, Math.round(at / 4)));
  const [first, last] = [Math.max(0, at - 1 - reach), Math.min(x.length - 1, at + reach)];
  const shown = Array.from({ length: last - first + 1 }, (_, offset) => y[first + offset]);
  const [least, most] = [Math.min(...shown), Math.max(...shown)];
  const margin = 0.15 * (most - least) || 1;
  return { x: [x[first], x[last]], y: [Math.max(0, least - margin), most + margin] };
}
