import { count } from "@faultcurve/core";
import { defineWorkload, type Workload, writes } from "./workload.ts";

/** Visits each element of a matrix that is stored row after row. `elementAt` gives its place in storage. */
function matrix(order: string, elementAt: (step: number, rows: number, columns: number) => number): Workload {
  return defineWorkload({
    name: `matrix-${order}`,
    describe: `fills a matrix, stored row after row, by ${order}`,
    addresses: true,
    parameters: {
      rows: count("The matrix's rows", 1).or(1024),
      columns: count("The matrix's columns", 1).or(1024),
      elementSize: count("The bytes in an element", 1).or(4),
      passes: count("Times to go over the matrix", 1).or(1),
      writes: writes.or(1),
    },
    objection: ({ rows, columns, elementSize }) =>
      Number.isSafeInteger(rows * columns * elementSize) ? undefined : "is larger than 2^53 bytes",
    start: ({ rows, columns, elementSize, passes }) => ({
      length: rows * columns * passes,
      next: (time) => elementAt(time % (rows * columns), rows, columns) * elementSize,
    }),
  });
}

export const matrixByRows = matrix("rows", (step) => step);
export const matrixByColumns = matrix(
  "columns",
  (step, rows, columns) => (step % rows) * columns + Math.floor(step / rows),
);
