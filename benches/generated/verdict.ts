// Runs Mixwell on a model, and holds its answer against JAGS's.

import { spawnSync } from "node:child_process";
import type { Model } from "./draft.ts";
import type { Reference, Summary } from "./jags.ts";

const MOST_SECONDS = 120;
const REFUSAL_STATUS = 2;
const LONGER = ["--draws", "20000", "--warmup", "2000"];

export const VERDICTS = ["right", "right when run longer", "warned", "refused", "timed out", "crashed", "wrong"] as const;

export interface Judgement {
  verdict: (typeof VERDICTS)[number];
  detail: string;
}

interface Run {
  id: string;
  diverged: string | null;
  trouble?: string | null;
  variables: Summary[];
}

/** One scalar of one sampler's run. */
interface Comparison {
  ours?: Summary;
  theirs: Summary;
  /** The disagreement as a multiple of what is allowed. */
  excess: number;
}

interface Assessment {
  id: string;
  warning: string | null;
  leastEss: number;
  worst: Comparison;
}

function runMixwell(words: string[]): Run[] | Judgement {
  const binary = process.env.MIXWELL || "target/release/mixwell";
  const run = spawnSync(binary, ["run", ...words, "--json"], { encoding: "utf8", timeout: 1000 * MOST_SECONDS, maxBuffer: Infinity });
  if (run.error && "code" in run.error && run.error.code === "ETIMEDOUT") return { verdict: "timed out", detail: `after ${MOST_SECONDS} s` };
  if (run.error) throw run.error;
  const detail = run.stderr.trim().replace(/\s+/g, " ").slice(0, 300);
  if (run.status === REFUSAL_STATUS) return { verdict: "refused", detail };
  if (!run.stdout.startsWith("{")) return { verdict: "crashed", detail: `${run.signal ?? `status ${run.status}`}: ${detail}` };
  return JSON.parse(run.stdout).samplers;
}

const width = (summary: Summary): number => (summary["q97.5"] ?? NaN) - (summary["q2.5"] ?? NaN);

function excessOf(ours: Summary, theirs: Summary, isDiscrete: boolean): number {
  const [centre, mcse] = isDiscrete ? (["mean", "mcse_mean"] as const) : (["q50", "mcse_q50"] as const);
  const allowed = 5 * Math.hypot(ours[mcse] ?? 0, theirs[mcse] ?? 0) + 0.05 * (theirs.sd ?? 0);
  const ofCentre = Math.abs((ours[centre] ?? NaN) - (theirs[centre] ?? NaN)) / allowed;
  // A whole number's quantile can fall a step either way by chance, which is a large factor for a narrow interval.
  const isWithinAStep = isDiscrete && Math.abs(width(ours) - width(theirs)) <= 1;
  const ofWidth = isWithinAStep ? 0 : Math.abs(Math.log(width(ours) / width(theirs))) / Math.log(1.5);
  const excess = Math.max(ofCentre, ofWidth);
  return Number.isNaN(excess) ? Infinity : excess;
}

function assess(run: Run, model: Model, reference: Reference): Assessment {
  const comparisons = reference.variables.map((theirs): Comparison => {
    const ours = run.variables.find(({ name }) => name === theirs.name);
    return { ours, theirs, excess: ours ? excessOf(ours, theirs, model.discrete.includes(theirs.name)) : Infinity };
  });
  const rhatOf = ({ ours }: Comparison): number => ours?.rhat ?? Infinity;
  const leastMixed = comparisons.reduce((a, b) => (rhatOf(b) > rhatOf(a) ? b : a));
  const ofRhat = rhatOf(leastMixed) < 1.01 ? null : `R-hat of ${leastMixed.theirs.name} is ${leastMixed.ours?.rhat?.toFixed(3) ?? "undefined"}`;
  return {
    id: run.id,
    warning: run.diverged ?? run.trouble ?? ofRhat,
    leastEss: Math.min(...comparisons.map(({ ours }) => ours?.ess_bulk ?? 0)),
    worst: comparisons.reduce((a, b) => (b.excess > a.excess ? b : a)),
  };
}

const isWrong = ({ warning, worst }: Assessment): boolean => warning === null && worst.excess > 1;

function describe({ id, warning, worst: { ours, theirs } }: Assessment, model: Model): string {
  const centre = model.discrete.includes(theirs.name) ? "mean" : "q50";
  const figure = (value?: number | null): string => value?.toPrecision(4) ?? "none";
  const answer = (summary?: Summary): string => `${figure(summary?.[centre])} (${figure(summary?.["q2.5"])}, ${figure(summary?.["q97.5"])})`;
  return `${id} has ${theirs.name} = ${answer(ours)}, JAGS ${answer(theirs)}${warning === null ? "" : `; ${warning}`}`;
}

/** `stem` is the path of the model's files, less `.bug` and `.json`. */
export function judge(stem: string, model: Model, reference: Reference): Judgement {
  const words = [`${stem}.bug`, "--data", `${stem}.json`, "--monitor", model.compared.join(",")];
  const runs = runMixwell(words);
  if (!Array.isArray(runs)) return runs;
  const assessments = runs.map((run) => assess(run, model, reference));
  const wrong = assessments.find(isWrong);
  if (wrong) return { verdict: "wrong", detail: describe(wrong, model) };
  const reported = assessments.reduce((a, b) => (b.leastEss > a.leastEss ? b : a));
  if (reported.warning === null) return { verdict: "right", detail: describe(reported, model) };

  const longerRuns = runMixwell([...words, ...LONGER, "--sampler", reported.id]);
  if (!Array.isArray(longerRuns)) return { ...longerRuns, detail: `${longerRuns.detail}, when run longer; at first ${describe(reported, model)}` };
  const longer = assess(longerRuns[0]!, model, reference);
  if (isWrong(longer)) return { verdict: "wrong", detail: `when run longer, ${describe(longer, model)}` };
  if (longer.warning !== null) return { verdict: "warned", detail: describe(longer, model) };
  return { verdict: "right when run longer", detail: `at first ${describe(reported, model)}` };
}
