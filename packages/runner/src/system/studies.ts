import type { Study } from "../experiment/study.ts";

export const STUDIES: readonly Study[] = [];
