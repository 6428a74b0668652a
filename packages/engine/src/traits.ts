import type { Choice } from "./choice.ts";
import { POLICIES } from "./policies/index.ts";
import type { BuiltInPolicy } from "./policy.ts";

/** Nothing is assumed of a user's policy, whatever it calls itself or claims. */
function builtIn({ policy, code }: Choice): BuiltInPolicy | undefined {
  return code === undefined ? POLICIES.find((known) => known === policy) : undefined;
}

/** Whether its faults can never rise with frames. */
export function isStackAlgorithm(choice: Choice): boolean {
  return builtIn(choice)?.isStack?.(choice.settings) ?? false;
}

/** Whether it may write back a page that it does not evict. */
export function mayClean(choice: Choice): boolean {
  const policy = builtIn(choice);
  return policy === undefined || policy.cleans === true;
}

/** Whether a fault may leave frames free. */
export function mayFreeSeveral(choice: Choice): boolean {
  const policy = builtIn(choice);
  return policy === undefined || (policy.freesSeveral?.(choice.settings) ?? false);
}

/** Whether a fault may leave its page out of memory. */
export function mayBypass(choice: Choice): boolean {
  return builtIn(choice)?.bypasses?.(choice.settings) ?? false;
}
