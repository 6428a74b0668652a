import { UsageError, unknownName } from "@faultcurve/trace";
import { parseSettings, type Settings } from "./parameters.ts";
import { POLICIES } from "./policies/index.ts";
import type { Policy } from "./policy.ts";

/** A policy with its settings. */
export interface Choice {
  /** As the user typed it. */
  label: string;
  policy: Policy;
  settings: Settings;
}

export function builtInPolicy(name: string): Policy {
  const policy = POLICIES.find((known) => known.name === name.toLowerCase());
  if (policy) return policy;
  throw unknownName(
    "policy",
    name,
    POLICIES.map((known) => known.name),
  );
}

/** Reads `name` or `name:parameter=value:...`. */
export function choosePolicy(label: string): Choice {
  const [name, ...pairs] = label.split(":");
  if (name === "") throw new UsageError("a policy's name is missing");
  const policy = builtInPolicy(name);
  return { label, policy, settings: parseSettings(policy.name, policy.parameters ?? {}, pairs) };
}
