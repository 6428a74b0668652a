import { InputError, messageOf } from "@faultcurve/core";
import { checkParameters, type Policy } from "@faultcurve/engine";
import { holdIfPossible } from "@faultcurve/trace";

/** The name that stands for `Math.random` in a policy's compiled code. */
export const UNSEEDED_RANDOM = "faultcurveUnseededRandom";

function refuseRandom(): never {
  throw new Error("Math.random cannot be repeated: say seeded: true and call mmu.random");
}

export function isPolicy(value: unknown): value is Policy {
  return typeof value === "object" && value !== null && "create" in value && typeof value.create === "function";
}

/**
 * A user's policy from its compiled file. The file runs afresh for each memory: sizes are simulated side by side, and
 * a variable at its top level, shared among them, would give wrong counts with no error.
 */
export function policyFromCode(code: string, file: string): Policy {
  // Importing it would slow the start of every command.
  const script = process
    .getBuiltinModule("node:vm")
    .compileFunction(code, ["module", "exports", "require", "console", UNSEEDED_RANDOM]);
  // Standard output is for data alone.
  const log = new (process.getBuiltinModule("node:console").Console)(process.stderr);
  const load = (): Policy => {
    const module: { exports: Record<string, unknown> } = { exports: {} };
    script(module, module.exports, process.getBuiltinModule, log, refuseRandom);
    const { exports } = module;
    const named = Object.values(exports ?? {}).filter(isPolicy);
    const policy = [exports?.default, exports, named.length === 1 && named[0]].find(isPolicy);
    if (!policy) throw new Error("expected `export default definePolicy({ name, create })`");
    return policy;
  };
  try {
    const policy = load();
    checkParameters(policy.parameters ?? {});
    const create: Policy["create"] = (mmu, settings, trace) => {
      if (policy.create.length > 2 && trace.stream) holdIfPossible(trace);
      return load().create(mmu, settings, trace);
    };
    return { ...policy, create };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error).split("\n")[0]}`);
  }
}
