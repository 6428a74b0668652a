import type { Command } from "../command.ts";
import { sweepCommand } from "./sweep.ts";

export const COMMANDS: readonly Command[] = [sweepCommand];
