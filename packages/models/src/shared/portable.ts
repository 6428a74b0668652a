import { type AnyChoice, type Choice, isVariable, POLICIES, type Policy, VARIABLE_POLICIES } from "@faultcurve/engine";
import { policyFromCode } from "./policy-code.ts";

/** A policy with its settings as plain data, which can cross to a worker and stand in a key. It has no label. */
export interface PolicySpec extends Pick<Choice, "settings" | "seed" | "code"> {
  name: string;
}

export function specOf(choice: AnyChoice): PolicySpec {
  if (isVariable(choice)) return { name: choice.variable.name, settings: {} };
  const { policy, label, ...rest } = choice;
  return { ...rest, name: policy.name };
}

/** Compiled once a thread, so that its optimised code serves every task. */
const policiesByCode = new Map<string, Policy>();

export function choiceOf({ name, ...rest }: PolicySpec): AnyChoice {
  if (rest.code !== undefined) {
    const policy = policiesByCode.get(rest.code) ?? policyFromCode(rest.code, name);
    policiesByCode.set(rest.code, policy);
    return { ...rest, label: name, policy };
  }
  const policy = POLICIES.find((known) => known.name === name);
  if (policy) return { ...rest, label: name, policy };
  const [variable] = VARIABLE_POLICIES.filter((known) => known.name === name);
  return { label: name, variable, values: undefined };
}

/** For the spec of a policy that `chooseFixed` gave. */
export const fixedChoiceOf = choiceOf as (spec: PolicySpec) => Choice;
