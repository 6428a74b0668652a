import type { Domain, Line } from "@faultcurve/report";

/** Sizes shown on each side of a step. */
const MOST_REACH = 8;
/** The view narrows until the step takes this share of its height, since curves can fall steeply beside it. */
const LEAST_SHARE = 0.1;

/** The view of a line that shows its step up to the point `at`. */
export function aroundStep({ x, y }: Line, at: number): { x: Domain; y: Domain } {
  for (let reach = MOST_REACH; ; reach--) {
    const [first, last] = [Math.max(0, at - 1 - reach), Math.min(x.length - 1, at + reach)];
    const shown = Array.from({ length: last - first + 1 }, (_, offset) => y[first + offset]);
    const [least, most] = [Math.min(...shown), Math.max(...shown)];
    if (reach > 1 && Math.abs(y[at] - y[at - 1]) < LEAST_SHARE * (most - least)) continue;
    const margin = 0.15 * (most - least) || 1;
    return { x: [x[first], x[last]], y: [Math.max(0, least - margin), most + margin] };
  }
}
