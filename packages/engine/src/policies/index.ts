import type { Policy } from "../policy.ts";
import { clock } from "./clock.ts";
import { fifo } from "./fifo.ts";
import { lru } from "./lru.ts";
import { opt } from "./opt.ts";

export const POLICIES: readonly Policy[] = [opt, lru, clock, fifo];
