import { flagOf, InputError } from "@faultcurve/core";
import type { Peeked } from "../chunks.ts";
import { LAYOUT_OPTIONS, type Reading } from "../reading.ts";
import { sharedReferences, type Trace } from "../trace.ts";
import { type ReadSteps, readStepLines, readTypedSteps } from "./text.ts";

/** A trace with steps and no references. */
function traceOf(name: string, format: string, steps: ReadSteps): Trace {
  const noPages = { pageSize: undefined, pageNumbers: new BigUint64Array(0), spaces: new Uint32Array(0) };
  return { name, format, ...sharedReferences(0, 0), ...noPages, labels: undefined, ...steps };
}

export async function readSteps(input: Peeked, name: string, options: Reading): Promise<Trace> {
  if (input.head.length === 0) throw new InputError("is empty");
  const { allocations, notes } = await readStepLines(input, options.skipLines);
  const unheeded = Object.keys(options).filter((key) => key in LAYOUT_OPTIONS && key !== "skipLines");
  const doubts = unheeded.map((key) => `${flagOf(key)} does not apply to allocations`);
  return traceOf(name, "malloc-lab", { allocations, notes: [...notes, ...doubts] });
}

export function traceFromSteps(text: string, name: string): Trace {
  return traceOf(name, "typed", readTypedSteps(text));
}
