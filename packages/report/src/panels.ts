import type { Curve } from "@faultcurve/engine";
import { formatBytes } from "@faultcurve/trace";

/** The curves of one trace at one page size, which can share a pair of axes or a table. */
export interface Panel {
  title: string;
  curves: Curve[];
}

export function panelsOf(curves: readonly Curve[]): Panel[] {
  const panels = new Map<string, Panel>();
  for (const curve of curves) {
    const title = curve.pageSize === undefined ? curve.trace : `${curve.trace}, ${formatBytes(curve.pageSize)} pages`;
    const panel = panels.get(title) ?? { title, curves: [] };
    panel.curves.push(curve);
    panels.set(title, panel);
  }
  return [...panels.values()];
}
