import type { Command } from "../command.ts";
import { anomaliesCommand } from "./anomalies.ts";
import { convertCommand } from "./convert.ts";
import { costsCommand } from "./costs.ts";
import { explainCommand } from "./explain.ts";
import { generateCommand } from "./generate.ts";
import { infoCommand } from "./info.ts";
import { mergeCommand } from "./merge.ts";
import { plotCommand } from "./plot.ts";
import { policiesCommand } from "./policies.ts";
import { recordCommand } from "./record.ts";
import { runCommand } from "./run.ts";
import { sweepCommand } from "./sweep.ts";
import { systemCommand } from "./system.ts";

export const COMMANDS: readonly Command[] = [
  sweepCommand,
  anomaliesCommand,
  explainCommand,
  plotCommand,
  runCommand,
  mergeCommand,
  systemCommand,
  costsCommand,
  infoCommand,
  convertCommand,
  recordCommand,
  generateCommand,
  policiesCommand,
];
