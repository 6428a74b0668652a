import { formatBytes, formatPercent } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { type Look, labelFor } from "@faultcurve/report";

/** The curves of one trace at one page size, which can share a pair of axes or a table. */
export interface Panel {
  title: string;
  curves: Curve[];
}

export function traceTitle(name: string, pageSize: number | undefined, look: Pick<Look, "labels"> = {}): string {
  return labelFor(name, look) + (pageSize === undefined ? "" : `, ${formatBytes(pageSize)} pages`);
}

export function panelsOf(curves: readonly Curve[], look: Pick<Look, "labels"> = {}): Panel[] {
  const panels = new Map<string, Panel>();
  for (const curve of curves) {
    const key = JSON.stringify([curve.trace, curve.pageSize, curve.sampleRate]);
    const sample = describeSample(curve);
    const title = traceTitle(curve.trace, curve.pageSize, look) + (sample && ` (${sample})`);
    const panel = panels.get(key) ?? { title, curves: [] };
    panel.curves.push(curve);
    panels.set(key, panel);
  }
  return [...panels.values()];
}

function describeSample({ sampleRate }: Curve): string {
  return sampleRate === undefined ? "" : `approximate, from ${formatPercent(sampleRate, 3)} of the pages`;
}
