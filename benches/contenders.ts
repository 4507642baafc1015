// Each program that races: how to time it, and how to get draws from it for the ESS.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { samplingSeconds, type Browser } from "./browser.ts";
import { plainMarginalSampler, type PlainRun } from "./plain-javascript.ts";

export interface Contender {
  name: string;
  drawsPerSecond: () => Promise<number>;
  /** CSV with a column for each parameter, from one chain. */
  draws: () => Promise<string>;
}

/** Warnings are shown only if it fails. */
const run = (command: string, words: string[], input = ""): string =>
  execFileSync(command, words, { encoding: "utf8", maxBuffer: 1e9, input, stdio: "pipe" });
export const COMMAND = `${process.env.CARGO_TARGET_DIR ?? "target"}/release/mixwell`;
export const mixwell = (...words: string[]): string => run(COMMAND, words);
const r = (program: string, input = ""): string => run("Rscript", ["-e", program.replace(/\s*\n\s*/g, " ")], input);

/** The least bulk ESS per draw, by R's posterior package: one referee for all. */
export function essPerDraw(csv: string): number {
  const program = `d <- read.csv(file("stdin"), check.names = FALSE);
    d <- d[!grepl("^[.]|^log_alpha|^accept", names(d))];
    cat(min(sapply(d, posterior::ess_bulk)) / nrow(d))`;
  return Number(r(program, csv));
}

const oneChain = (link: string, draws: number, warmup = 0): string => `${link}&chains=1&warmup=${warmup}&draws=${draws}&seed=1`;
/** The page and the command line make the same draws, so the quicker one supplies them. */
const ourDraws = (link: string) => async (): Promise<string> => mixwell("run", `${link}&chains=1&draws=100000`, "--out", "-");

/** A sampler that tunes itself needs a `warmup`, whose time counts against it. */
export async function inBrowser(name: string, browser: Browser, link: string, draws: number, warmup = 0): Promise<Contender> {
  const page = await browser.open(oneChain(link, draws, warmup));
  return { name, drawsPerSecond: async () => draws / (await samplingSeconds(page)), draws: ourDraws(link) };
}

export function native(name: string, link: string, draws: number): Contender {
  const drawsPerSecond = async (): Promise<number> =>
    JSON.parse(mixwell("run", oneChain(link, draws), "--threads", "1", "--json")).samplers[0].draws_per_second;
  return { name, drawsPerSecond, draws: ourDraws(link) };
}

export async function plainJavaScript(name: string, browser: Browser, draws: number): Promise<Contender> {
  const rows = readFileSync("data/t-simulated.csv", "utf8").trim().split("\n").slice(1);
  const data = rows.map((row) => Number(row.split(",")[2]));
  const page = await browser.open("#/two-level");
  const sample = (): Promise<PlainRun> => page.evaluate(plainMarginalSampler, { data, nu: 4, draws });
  const asCsv = ({ mu, logSigma2 }: PlainRun): string => ["mu,log_sigma2", ...mu.map((m, i) => `${m},${logSigma2[i]}`)].join("\n");
  return { name, drawsPerSecond: async () => draws / (await sample()).seconds, draws: async () => asCsv(await sample()) };
}

/** `setUp` is not timed. `sample` is an R expression that makes `n` draws as a matrix. The ESS is of `scored` draws. */
export function inR(name: string, setUp: string, sample: string, draws: number, scored = Math.max(draws, 30_000)): Contender {
  const program = (n: number, then: string): string =>
    r(`suppressMessages({ ${setUp} }); n <- ${n}; seconds <- system.time(d <- ${sample})[["elapsed"]]; ${then}`);
  return {
    name,
    drawsPerSecond: async () => Number(program(draws, "cat(n / seconds)")),
    draws: async () => program(scored, "write.csv(as.matrix(d), row.names = FALSE)"),
  };
}

export function jags(name: string, model: string, data: string, watched: string[], draws: number): Contender {
  const setUp = `library(rjags); model <- jags.model(textConnection("model { ${model} }"), ${data}, quiet = TRUE);
    update(model, 1000, progress.bar = "none")`;
  const names = watched.map((parameter) => `"${parameter}"`).join(", ");
  return inR(name, setUp, `coda.samples(model, c(${names}), n, progress.bar = "none")`, draws);
}
