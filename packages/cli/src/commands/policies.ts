import { describeRange, type PolicyDescription } from "@faultcurve/engine";
import { choosePolicies } from "@faultcurve/models";
import { defineCommand } from "../command.ts";
import { describeChoices, listPolicies } from "../library/policies.ts";
import { DATA_OPTIONS, print } from "../terminal.ts";

function entry({ name, summary, source, seeded, variable, parameters, as = {} }: PolicyDescription): string {
  const traits = [source, seeded && "takes --seed", variable && "variable memory"].filter(Boolean).join("; ");
  const lines = Object.entries(parameters).map(([key, parameter]) => {
    if (!("default" in parameter)) return `    :${key}=A/B/...  ${parameter.about} [default: a logarithmic grid]`;
    return `    :${key}=${parameter.default}  ${parameter.about} [${describeRange(parameter)}]`;
  });
  for (const [who, settings] of Object.entries(as)) {
    const pairs = Object.entries(settings).map(([key, value]) => `:${key}=${value}`);
    lines.push(`    :as=${who}  short for ${pairs.join("")}`);
  }
  return [traits ? `${name}  (${traits})` : name, ...(summary ? [`    ${summary}`] : []), ...lines].join("\n");
}

export const policiesCommand = defineCommand({
  name: "policies",
  operands: "[NAME...]",
  describe: "List the policies: what each evicts, its source, its parameters and their defaults",
  groups: { Output: { json: DATA_OPTIONS.json } },
  examples: [
    ["policies", "All of them"],
    ["policies aging ./mine.ts", "A built-in one, and your own"],
  ],
  async run(call) {
    const names = call.operands;
    const descriptions = names.length > 0 ? describeChoices(await choosePolicies([names])) : listPolicies();
    await print(
      call.read(DATA_OPTIONS).json ? JSON.stringify(descriptions, null, 2) : descriptions.map(entry).join("\n\n"),
    );
  },
});
