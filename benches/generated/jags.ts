// JAGS's answer for a model, from the cache if it is there.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Model } from "./draft.ts";

export const FOLDER = "target/judge";

/** A scalar's posterior, under the names that Mixwell's JSON uses. */
export interface Summary extends Record<"mean" | "sd" | "q2.5" | "q50" | "q97.5" | "mcse_mean" | "mcse_q50" | "ess_bulk" | "rhat", number | null> {
  name: string;
}

export interface Reference {
  hasConverged: boolean;
  /** Of each chain. */
  draws: number;
  seconds: number;
  variables: Summary[];
}

export function askJags({ jags, data, compared }: Model): Reference {
  const job = JSON.stringify({ ...jags, data, compared });
  const path = `${FOLDER}/jags/${createHash("sha256").update(job).digest("hex").slice(0, 20)}.json`;
  if (!existsSync(path)) {
    const run = spawnSync("Rscript", ["benches/generated/jags.R"], { input: job, encoding: "utf8" });
    if (run.status !== 0) throw new Error(`JAGS failed: ${run.error ?? run.stderr}\n${jags.text}`);
    mkdirSync(`${FOLDER}/jags`, { recursive: true });
    // JAGS may print a note before the answer.
    writeFileSync(path, run.stdout.slice(run.stdout.indexOf("{")));
  }
  return JSON.parse(readFileSync(path, "utf8"));
}
