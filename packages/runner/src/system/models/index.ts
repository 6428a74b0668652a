import { unknownName } from "@faultcurve/core";
import type { CostModel } from "../cost-model.ts";
import { bufferingModel } from "./buffering.ts";
import { compressionModel } from "./compression.ts";
import { pageSizeModel } from "./page-size.ts";
import { tlbModel } from "./tlb.ts";

export const COST_MODELS: readonly CostModel[] = [tlbModel, pageSizeModel, bufferingModel, compressionModel];

export function costModelNamed(name: string): CostModel {
  const model = COST_MODELS.find((known) => known.name === name);
  if (model) return model;
  throw unknownName(
    "model",
    name,
    COST_MODELS.map((known) => known.name),
  );
}
