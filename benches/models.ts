// Ten of the example models beside JAGS, the answer to a keystroke, and the compiler's scaling.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { atRest, type Browser } from "./browser.ts";
import { inBrowser, inR, mixwell, type Contender } from "./contenders.ts";
import { interleave, median, printTable, ratios, spread } from "./measure.ts";
import { best, measure } from "./peers.ts";

/** Draws for about half a second: ours, and JAGS's. Then the initial values that JAGS needs, in R. */
const MODELS: Record<string, [ours: number, theirs: number, inits?: string]> = {
  darwin: [1_000_000, 500_000],
  eight_schools: [300_000, 100_000],
  rats: [60_000, 30_000],
  seeds: [20_000, 8_000],
  pump: [200_000, 40_000],
  coal: [4_000, 400],
  eyes: [40_000, 10_000],
  motorettes: [150_000, 30_000, "log10.life = ifelse(is.na(data$log10.life), data$log10.limit + 0.1, NA)"],
  nile: [50_000, 8_000],
  jaws: [200_000, 100_000],
};

function variablesOf(model: string): string[] {
  const rows = readFileSync("tests/reference/example-posteriors.csv", "utf8").split("\n").map((row) => row.split(","));
  return rows.flatMap(([name, variable]) => (name === model && variable ? [variable] : []));
}

function inJags(model: string, hasGlm: boolean, draws: number, inits = ""): Contender {
  const setUp = `library(rjags); ${hasGlm ? 'load.module("glm", quiet = TRUE);' : ""} data <- jsonlite::fromJSON("data/models/${model}.json");
    model <- jags.model("data/models/${model}.bug", data, list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1${inits && ", "}${inits}), quiet = TRUE);
    update(model, ${Math.min(draws, 1000)}, progress.bar = "none")`;
  const watched = variablesOf(model).map((name) => `"${name}"`);
  return inR(hasGlm ? "glm" : "plain", setUp, `coda.samples(model, c(${watched}), n, progress.bar = "none")`, draws, Math.min(10 * draws, 100_000));
}

async function besideJags(browser: Browser): Promise<void> {
  const [rows, multiples]: [string[][], number[]] = [[], []];
  for (const [model, [draws, theirDraws, inits]] of Object.entries(MODELS)) {
    const link = `#/model?v=1&example=${model}&monitor=${variablesOf(model)}`;
    const forms: string[] = JSON.parse(mixwell("run", link, "--draws", "1", "--json")).samplers.map(({ id }: { id: string }) => id);
    const ours = [];
    for (const id of forms) ours.push(await inBrowser(id, browser, `${link}&sampler=${id}`, draws, 200));
    const rates = await measure([...ours, inJags(model, false, theirDraws, inits), inJags(model, true, theirDraws, inits)]);
    await browser.closePages();
    const [ourBest, theirBest] = [best(rates.slice(0, -2)), best(rates.slice(-2))];
    const name = (ess?: number[]): string => rates.find((own) => own.ess === ess)?.name ?? "";
    const perThousand = rates.slice(0, -1).map(({ efficiency }) => (1000 * efficiency).toFixed(0));
    const multiple = ratios(ourBest, theirBest);
    rows.push([`\`${model}\``, perThousand.slice(0, -1).join(", "), `${perThousand.at(-1)}`, `\`${name(ourBest)}\` against ${name(theirBest)}`, spread(multiple)]);
    multiples.push(median(multiple));
  }
  printTable(["Model", "Our ESS per 1,000 sweeps", "JAGS's", "The best of each", "Ratio of ESS/s"], rows);
  const mean = Math.exp(multiples.reduce((sum, own) => sum + Math.log(own), 0) / multiples.length);
  console.log(`\nThe geometric mean is ${mean.toFixed(1)} (target 5), and the least is ${Math.min(...multiples).toFixed(1)} (target 1).`);
}

/** Runs in the page. Resolves once a keystroke's new results and crowds are on the stage. */
function nextAnswer(): Promise<number> {
  const stage = document.querySelector("main")!;
  return new Promise((done) => {
    addEventListener("keydown", ({ timeStamp }) => {
      let hasRun = false;
      const observer = new MutationObserver(() => {
        hasRun ||= stage.ariaBusy === "true";
        if (!hasRun || stage.ariaBusy === "true" || stage.dataset.pending === "true") return;
        observer.disconnect();
        requestAnimationFrame(() => done(performance.now() - timeStamp));
      });
      observer.observe(stage, { attributes: true });
    }, { once: true, capture: true });
  });
}

async function keystroke(browser: Browser): Promise<void> {
  const page = await browser.open("#/model?example=eight_schools", { playing: true });
  await page.locator(".cm-line", { hasText: "mu ~ dnorm" }).click();
  await page.keyboard.press("End");
  for (let presses = 0; presses < "^2)".length; presses++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.type(".");
  const type = async (): Promise<number> => {
    await page.waitForTimeout(500);
    await atRest(page);
    const answer = page.evaluate(nextAnswer);
    await page.waitForTimeout(100);
    await page.keyboard.press("1");
    return answer;
  };
  const [times = []] = await interleave([type]);
  printTable(["Eight schools", "Measured", "Target"], [["From a keystroke to new plots, moving", `${spread(times)} ms`, "≤ 300 ms"]]);
}

function scaling(): void {
  const folder = mkdtempSync(join(tmpdir(), "mixwell-"));
  const [model, data] = [join(folder, "model.bug"), join(folder, "data.json")];
  writeFileSync(model, "model { m ~ dnorm(0, 0.01) s ~ dexp(1) for (i in 1:length(y)) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dnorm(x[i], 1) } }");
  const row = (nodes: number): string[] => {
    writeFileSync(data, JSON.stringify({ y: Array.from({ length: nodes / 2 }, (_, i) => 3 * Math.sin(i)) }));
    const words = [model, "--data", data, "--monitor", "m,s", "--sampler", "asis"];
    const began = performance.now();
    mixwell("code", ...words);
    const seconds = (performance.now() - began) / 1000;
    const run = mixwell("run", ...words, "--chains", "1", "--warmup", "0", "--draws", `${2e7 / nodes}`, "--json");
    return [nodes.toLocaleString("en"), `${seconds.toPrecision(2)} s`, `${Number((1000 / JSON.parse(run).samplers[0].draws_per_second).toPrecision(2))} ms`];
  };
  printTable(["Nodes of a normal hierarchy, native", "Compiling", "A sweep of `asis`"], [1e4, 1e5, 1e6].map(row));
  rmSync(folder, { recursive: true });
}

export async function models(browser: Browser): Promise<void> {
  await keystroke(browser);
  await browser.closePages();
  scaling();
  await besideJags(browser);
}
