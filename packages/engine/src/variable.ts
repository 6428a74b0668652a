import type { References } from "@faultcurve/trace";
import type { VariableChoice } from "./choice.ts";
import type { VariableCounts } from "./curve.ts";
import { logarithmicGrid } from "./frames.ts";
import { variableReplay } from "./kernels/variable-replay.ts";
import { everyWindow } from "./kernels/windows.ts";
import { vmin } from "./policies/vmin.ts";
import { workingSet } from "./policies/working-set.ts";
import type { VariablePolicy } from "./policy.ts";

export function takesOnePass(policy: VariablePolicy): boolean {
  return policy === workingSet || policy === vmin;
}

/** The values that the user gave, or a logarithmic grid from 1 to the trace's length. */
export function parameterValues({ variable, values }: VariableChoice, references: number): Float64Array {
  return values ? values(references) : logarithmicGrid(references, takesOnePass(variable) ? 16 : 4);
}

export function countVariable(
  trace: References,
  policy: VariablePolicy,
  values: Float64Array,
  warmup: number,
): VariableCounts {
  if (takesOnePass(policy)) return everyWindow(trace, policy === vmin, values, warmup);
  return variableReplay(trace, policy, values, warmup);
}
