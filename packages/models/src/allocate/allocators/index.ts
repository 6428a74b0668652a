import type { Allocator } from "../allocator.ts";
import { bestFit } from "./best-fit.ts";
import { buddy } from "./buddy.ts";
import { firstFit } from "./first-fit.ts";
import { nextFit } from "./next-fit.ts";
import { paging } from "./paging.ts";
import { slab } from "./slab.ts";
import { worstFit } from "./worst-fit.ts";

export const ALLOCATORS = [firstFit, nextFit, bestFit, worstFit, buddy, slab, paging] as readonly Allocator[];
