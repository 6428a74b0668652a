import { existsSync } from "node:fs";
import { InputError, quote, UsageError } from "@faultcurve/core";
import { type Choice, type Curve, isVariable } from "@faultcurve/engine";
import {
  anomaliesCsv,
  anomaliesJson,
  caveatsOf,
  csvLines,
  describeEvidence,
  EVIDENCE_COLUMNS,
  type Evidence,
  evidenceFigure,
  evidenceRow,
  formatOfFile,
  jsonRows,
  listAnomalies,
  protectFromResults,
  worstOfEach,
  writeFigureFile,
  writeResults,
} from "@faultcurve/report";
import { checkOptions, gatherEvidence, type SweepSettings } from "@faultcurve/runner";
import { type Trace, traceFromText } from "@faultcurve/trace";
import { toLook } from "../../options/figures.ts";
import { describeCall } from "../../options/provenance.ts";
import { loadTrace, nameTraces, toReadOptions } from "../../options/reading.ts";
import { defaultFolder } from "../../options/running.ts";
import { countFlag, sweepAloud, toSweepOptions } from "../../options/sweeping.ts";
import { note, print, reportFailure } from "../../terminal.ts";
import { type AnomalyFlags, USUAL_SEEDS } from "./options.ts";

type Pair = { frames: number; nextFrames: number };

function parsePair(text: string): Pair {
  const [frames = 0, nextFrames = frames + 1, ...more] = text.split(",").map((size) => countFlag("at", size));
  if (frames >= 1 && nextFrames > frames && more.length === 0) return { frames, nextFrames };
  throw new UsageError(`--at takes a size, or a smaller and a larger as in 388,400, not ${quote(text)}`);
}

/** A missing file must not pass for a reference string. */
const isString = (operand: string): boolean => /^\w+([\s,]+\w+){2,}$/.test(operand.trim()) && !existsSync(operand);

/** Of a seeded policy, the first seed's. */
function explainWorst(
  trace: Trace,
  curves: readonly Curve[],
  settings: SweepSettings,
  pair: Pair | undefined,
): Evidence[] {
  if (trace.sample) throw new UsageError("a sample of the pages gives no evidence; leave out --sample");
  const worst = worstOfEach(curves);
  return [...new Set(curves.map((curve) => curve.policy))].flatMap((policy) => {
    const choice = settings.choices.find((each): each is Choice => each.label === policy && !isVariable(each));
    const sizes = pair ?? worst.get(policy);
    return choice && sizes ? gatherEvidence(trace, choice, sizes.frames, sizes.nextFrames, settings.warmup) : [];
  });
}

async function printData(
  curves: readonly Curve[],
  evidence: readonly Evidence[] | undefined,
  csv: boolean,
): Promise<void> {
  for (const line of caveatsOf(curves)) note(line);
  if (!evidence) return print(csv ? [anomaliesCsv(curves)] : anomaliesJson(curves));
  const rows = evidence.map(evidenceRow);
  return print(csv ? [csvLines([EVIDENCE_COLUMNS, ...rows])] : jsonRows(EVIDENCE_COLUMNS, rows));
}

/** Returns whether an anomaly was found. */
export async function examine(operands: readonly string[], flags: AnomalyFlags): Promise<boolean> {
  if (flags.strings !== undefined) throw new UsageError("--strings goes only with --search");
  const sources = nameTraces(operands).map((source) =>
    isString(source.path) ? { ...source, name: "string" } : source,
  );
  const pair = flags.at === undefined ? undefined : parsePair(flags.at);
  const explaining = flags.evidence || pair !== undefined;
  const [reading, look] = [toReadOptions(flags), toLook(flags)];
  const frames = flags.frames ?? (pair && `${pair.frames},${pair.nextFrames}`);
  const { workers, ...sweeping } = { ...toSweepOptions(flags), frames, seeds: flags.seeds ?? USUAL_SEEDS };
  const settings = await checkOptions({ ...sweeping, workers });
  const dataOnly = flags.csv || flags.json;
  const out = flags.out ?? (explaining && !dataOnly ? `${defaultFolder([sources[0]])}-anomalies` : undefined);
  const oneFile = out !== undefined && formatOfFile(out) !== undefined;
  if (oneFile && !explaining) throw new UsageError("--out takes a folder, or with --evidence the file of its figure");
  if (out && !oneFile) await protectFromResults(out, operands);

  const curves: Curve[] = [];
  const evidence: Evidence[] = [];
  for (const { path, name } of sources) {
    try {
      const trace = isString(path) ? traceFromText(path) : await loadTrace(path, { ...reading, name });
      const own = await sweepAloud(trace, { ...sweeping, workers });
      curves.push(...own);
      if (explaining) evidence.push(...explainWorst(trace, own, settings, pair));
    } catch (error) {
      // One bad trace does not lose the others.
      if (!(error instanceof InputError)) throw error;
      reportFailure(error.message);
    }
  }
  if (curves.length === 0) return false;
  const found = worstOfEach(curves).size > 0;
  if (dataOnly) {
    await printData(curves, explaining ? evidence : undefined, Boolean(flags.csv));
    return found;
  }

  // The files come first: a reader of the list, such as `head`, may end the process.
  const written: string[] = [];
  const extraFigures = evidence.length > 0 ? [evidenceFigure(evidence, look)] : [];
  const writing = { inputs: operands, onNote: note };
  if (out && oneFile && evidence.length > 0) {
    await writeFigureFile(out, extraFigures[0], writing);
    written.push(`Wrote ${out}`);
  } else if (out && !oneFile) {
    const { preset, formats, labels } = look;
    const figures = [{ ...(explaining ? { preset, formats, labels } : look), kind: "standard" } as const];
    const details = {
      ...(await describeCall(sources)),
      settings: { reading, ...sweeping },
      figures,
      extraFigures,
      ...writing,
    };
    written.push(`Wrote ${out}: ${(await writeResults(out, curves, details)).join(", ")}`);
  }
  if (explaining && evidence.length === 0) note("there is no anomaly to explain");
  await print([listAnomalies(curves), ...evidence.map(describeEvidence), ...written].join("\n\n"));
  return found;
}
