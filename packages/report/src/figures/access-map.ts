import { pageName } from "@faultcurve/engine";
import { FETCH, type Trace, WRITE } from "@faultcurve/trace";
import type { Boxes, Tick } from "../render/lines.ts";
import { stretchEnds, TIME_AXIS, type TraceKind } from "./kind.ts";

const COLUMNS = 240;
const ROWS = 150;
const MOST_FOLDS = 8;
/** Untouched pages that make a gap worth a line. */
const LEAST_GAP = 16;
const PLAIN_TICKS = 6;

/** A cell shows the last of these that happened in it. They darken in this order, for greyscale. */
const ACCESSES = [
  { label: "fetch", colour: "#f0c060" },
  { label: "read", colour: "#3d8fc4" },
  { label: "write", colour: "#1a1a1a" },
];

/** Page ids by address. Named pages have none, and keep their order of first use. */
function byAddress({ pages, pageNumbers, spaces, labels }: Trace): Uint32Array {
  const order = new Uint32Array(pages).map((_, page) => page);
  return labels ? order : order.sort((a, b) => spaces[a] - spaces[b] || (pageNumbers[a] < pageNumbers[b] ? -1 : 1));
}

/** The ranks that follow the widest gaps, the widest first. */
function foldsOf({ pageNumbers, spaces, labels }: Trace, order: Uint32Array): number[] {
  const gaps: { rank: number; gap: number }[] = [];
  for (let rank = 1; rank < order.length && !labels; rank++) {
    const [below, page] = [order[rank - 1], order[rank]];
    const gap = spaces[below] === spaces[page] ? Number(pageNumbers[page] - pageNumbers[below]) - 1 : Number.MAX_VALUE;
    if (gap >= LEAST_GAP) gaps.push({ rank, gap });
  }
  return gaps
    .sort((a, b) => b.gap - a.gap)
    .slice(0, MOST_FOLDS)
    .map(({ rank }) => rank);
}

function addressOf(trace: Trace, page: number): string {
  const { pageSize, pageNumbers, spaces, labels } = trace;
  if (pageSize === undefined || labels) return pageName(trace, page);
  return `${spaces[page] === 0 ? "" : `${spaces[page]}:`}${(pageNumbers[page] * BigInt(pageSize)).toString(16)}`;
}

/** The cells as boxes, with neighbours in a row joined. */
export function accessBoxes({ ids, flags, pages }: Trace, order: Uint32Array): Boxes[] {
  const [times, ranks] = [
    [0, ...stretchEnds(ids.length, COLUMNS)],
    [0, ...stretchEnds(pages, ROWS)],
  ];
  const columns = times.length - 1;
  const rowStart = new Int32Array(pages);
  for (let row = 0; row + 1 < ranks.length; row++) {
    for (let rank = ranks[row]; rank < ranks[row + 1]; rank++) rowStart[order[rank]] = row * columns;
  }
  const cells = new Int8Array(columns * (ranks.length - 1)).fill(-1);
  for (let column = 0; column < columns; column++) {
    for (let time = times[column], end = times[column + 1]; time < end; time++) {
      const access = flags[time] & WRITE ? 2 : flags[time] & FETCH ? 0 : 1;
      const cell = rowStart[ids[time]] + column;
      if (access > cells[cell]) cells[cell] = access;
    }
  }
  const corners = ACCESSES.map((): [number, number, number, number][] => []);
  cells.forEach((access, cell) => {
    if (access < 0) return;
    const [row, column] = [Math.floor(cell / columns), cell % columns];
    const own = corners[access];
    if (column > 0 && cells[cell - 1] === access) own[own.length - 1][1] = times[column + 1];
    else own.push([times[column], times[column + 1], ranks[row], ranks[row + 1]]);
  });
  return ACCESSES.map((access, at) => ({ ...access, corners: corners[at] })).filter(
    (boxes) => boxes.corners.length > 0,
  );
}

export const accessMap: TraceKind = (trace) => {
  const order = byAddress(trace);
  const folds = foldsOf(trace, order);
  const even = stretchEnds(trace.pages, trace.pages <= 2 * PLAIN_TICKS ? trace.pages : PLAIN_TICKS).map(
    (end) => end - 1,
  );
  const ticks = [0, ...folds, ...even].map(
    (rank): Tick => ({ value: rank + 0.5, label: addressOf(trace, order[rank]) }),
  );
  const what = trace.labels ? "Page, by first use" : trace.pageSize === undefined ? "Page" : "Address (hex)";
  return {
    caption:
      "The pages used over time. Pages that are never used take no room, and a grey line marks each of the widest gaps.",
    plots: [
      {
        x: TIME_AXIS,
        y: { title: folds.length > 0 ? `${what}, gaps folded` : what, scale: "linear", ticks, range: [0, trace.pages] },
        lines: [],
        boxes: accessBoxes(trace, order),
        guides: folds.map((value) => ({ axis: "y", value })),
      },
    ],
  };
};
