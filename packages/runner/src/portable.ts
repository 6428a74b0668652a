import { type AnyChoice, type Choice, isVariable, POLICIES, type Policy, VARIABLE_POLICIES } from "@faultcurve/engine";
import { policyFromCode } from "./policy-code.ts";

/** A choice as plain data, which can cross to a worker. A variable policy's values travel apart from it. */
export type PortableChoice = Omit<Choice, "policy"> & { name: string };

export function toPortable(choice: AnyChoice): PortableChoice {
  if (isVariable(choice)) return { name: choice.variable.name, label: choice.label, settings: {} };
  const { policy, ...rest } = choice;
  return { ...rest, name: policy.name };
}

/** Compiled once a thread, so that its optimised code serves every task. */
const policiesByCode = new Map<string, Policy>();

export function fromPortable({ name, ...rest }: PortableChoice): AnyChoice {
  if (rest.code !== undefined) {
    const policy = policiesByCode.get(rest.code) ?? policyFromCode(rest.code, rest.label);
    policiesByCode.set(rest.code, policy);
    return { ...rest, policy };
  }
  const policy = POLICIES.find((known) => known.name === name);
  if (policy) return { ...rest, policy };
  const [variable] = VARIABLE_POLICIES.filter((known) => known.name === name);
  return { label: rest.label, variable, values: undefined };
}

/** Equal for two choices that count alike at any point, however they were typed. A user's file stands as its code. */
export function identityOf(choice: AnyChoice): string {
  const { name, settings, seed, code } = toPortable(choice);
  return JSON.stringify([code ?? name, settings, seed]);
}
