const group = "Output:";

export const dataOptions = {
  csv: { group, type: "boolean", conflicts: "json", describe: "Print CSV, and nothing else" },
  json: { group, type: "boolean", describe: "Print JSON, and nothing else" },
} as const;
