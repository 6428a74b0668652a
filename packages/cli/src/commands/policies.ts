import {
  describePolicy,
  describeRange,
  isVariable,
  POLICIES,
  type PolicyDescription,
  VARIABLE_POLICIES,
} from "@faultcurve/engine";
import { checkOptions } from "@faultcurve/runner";
import { defineCommand } from "../command.ts";
import { dataOptions } from "../options/data.ts";
import { print } from "../terminal.ts";

function entry({ name, summary, source, seeded, variable, parameters }: PolicyDescription): string {
  const traits = [source, seeded && "takes --seed", variable && "variable memory"].filter(Boolean).join("; ");
  const lines = Object.entries(parameters).map(([key, parameter]) => {
    if (!("default" in parameter)) return `    :${key}=A/B/...  ${parameter.about} [default: a logarithmic grid]`;
    return `    :${key}=${parameter.default}  ${parameter.about} [${describeRange(parameter)}]`;
  });
  return [traits ? `${name}  (${traits})` : name, ...(summary ? [`    ${summary}`] : []), ...lines].join("\n");
}

export const policiesCommand = defineCommand({
  name: "policies",
  operands: "[NAME...]",
  describe: "List the policies: what each evicts, its source, its parameters and their defaults",
  options: { json: dataOptions.json },
  examples: [
    ["policies", "All of them"],
    ["policies aging ./mine.ts", "A built-in one, and your own"],
  ],
  async run(names, flags) {
    const chosen = names.length > 0 ? (await checkOptions({ policies: names })).choices : undefined;
    const policies = chosen?.map((choice) => (isVariable(choice) ? choice.variable : choice.policy));
    const descriptions = [...new Set(policies ?? [...POLICIES, ...VARIABLE_POLICIES])].map(describePolicy);
    await print(flags.json ? JSON.stringify(descriptions, null, 2) : descriptions.map(entry).join("\n\n"));
  },
});
