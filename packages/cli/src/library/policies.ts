import {
  type AnyChoice,
  describePolicy,
  isVariable,
  POLICIES,
  type PolicyDescription,
  VARIABLE_POLICIES,
} from "@faultcurve/engine";

export function describeChoices(choices: readonly AnyChoice[]): PolicyDescription[] {
  return [...new Set(choices.map((choice) => (isVariable(choice) ? choice.variable : choice.policy)))].map(
    describePolicy,
  );
}

/** The built-in policies, as `faultcurve policies --json` prints them: what each evicts, its source and its parameters. */
export function listPolicies(): PolicyDescription[] {
  // A copy, since the parameters are the policies' own.
  return structuredClone([...POLICIES, ...VARIABLE_POLICIES].map(describePolicy));
}
