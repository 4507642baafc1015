// Typed models beside JAGS, and the answer to a keystroke.

import { readFileSync } from "node:fs";
import { atRest, type Browser } from "./browser.ts";
import { inBrowser, inR, mixwell, type Contender } from "./contenders.ts";
import { interleave, median, printTable, ratios, spread } from "./measure.ts";
import { best, measure } from "./peers.ts";

/** Each contender's turn lasts about this long. */
const SECONDS = 0.4;

interface Model {
  name: string;
  text: string;
  data: string;
  variables: string[];
}

/** Those that JAGS needs, in R. */
const INITS: Record<string, string> = {
  motorettes: ", log10.life = ifelse(is.na(data$log10.life), data$log10.limit + 0.1, NA)",
  occupancy: ", present = rep(1, length(data$seen))",
};

/** Every example, and two kinds of model that they lack. */
function allModels(): Model[] {
  const rows = readFileSync("tests/reference/example-posteriors.csv", "utf8").trim().split("\n").slice(1).map((row) => row.split(","));
  const model = (folder: string, name: string, variables: string[], data = `${name}.json`): Model => ({ name, text: `${folder}/${name}.bug`, data: `${folder}/${data}`, variables });
  const example = (name = ""): Model => model("data/models", name, rows.flatMap(([owner, variable = ""]) => (owner === name ? [variable] : [])));
  return [
    ...[...new Set(rows.map(([name]) => name))].map((name) => example(name)),
    model("data/models", "falls", ["b0", "b.age", "b.drug", "sigma"], "falls.csv"),
    model("data/models", "falls_pooled", ["b0", "b.age", "b.drug"], "falls.csv"),
    model("benches/models", "growth", ["limit", "gap", "kept", "sigma"]),
    model("benches/models", "process", ["level", "height", "reach", "noise"]),
  ];
}

function drawsFor(drawsPerSecond: number): number {
  return Math.min(Number((SECONDS * drawsPerSecond).toPrecision(2)), 2_000_000);
}

async function inJags({ name, text, data, variables }: Model, hasGlm: boolean): Promise<Contender> {
  const values = data.endsWith(".csv") ? `{ d <- read.csv("${data}", stringsAsFactors = TRUE); c(lapply(d, as.numeric), N = nrow(d)) }` : `jsonlite::fromJSON("${data}")`;
  const setUp = `library(rjags); ${hasGlm ? 'load.module("glm", quiet = TRUE);' : ""} data <- ${values};
    model <- jags.model("${text}", data, list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1${INITS[name] ?? ""}), quiet = TRUE);
    update(model, 1000, progress.bar = "none")`;
  const sample = `coda.samples(model, c(${variables.map((variable) => `"${variable}"`)}), n, progress.bar = "none")`;
  const contender = (draws: number): Contender => inR(hasGlm ? "glm" : "plain", setUp, sample, draws, Math.min(Math.max(10 * draws, 5_000), 100_000));
  let draws = 100;
  for (let tries = 0; tries < 2; tries++) draws = drawsFor(Math.min(await contender(draws).drawsPerSecond(), 1e4 * draws));
  return contender(draws);
}

/** With the sampler that Results picks. */
async function inMixwell(browser: Browser, { text, data, variables }: Model): Promise<Contender> {
  const files = [text, "--data", data, "--monitor", variables.join()];
  const name = /draws from ([\w -]+)/.exec(mixwell("show", ...files, "--tab", "results", "--draws", "200"))?.[1] ?? "";
  const sampler = name === "Interwoven" ? "asis" : name.toLowerCase().replace(" ", "-");
  const { link, samplers } = JSON.parse(mixwell("run", ...files, "--sampler", sampler, "--json"));
  return inBrowser(sampler, browser, link.replace(/&seed=\d+/, ""), drawsFor(samplers[0].draws_per_second), 200);
}

async function besideJags(browser: Browser): Promise<void> {
  const [rows, multiples]: [string[][], number[]] = [[], []];
  for (const model of allModels()) {
    const [ours, ...theirs] = await measure([await inMixwell(browser, model), await inJags(model, false), await inJags(model, true)]);
    await browser.closePages();
    const rival = theirs.find(({ ess }) => ess === best(theirs));
    const multiple = ratios(ours?.ess, rival?.ess);
    const perThousand = [ours, rival].map((rates) => (1000 * (rates?.efficiency ?? NaN)).toLocaleString("en", { maximumSignificantDigits: 2 }));
    rows.push([`\`${model.name}\``, `\`${ours?.name}\``, `${rival?.name}`, ...perThousand, spread(multiple)]);
    multiples.push(median(multiple));
  }
  printTable(["Model", "Results picks", "JAGS's best", "Our ESS per 1,000 sweeps", "JAGS's", "Ratio of ESS/s"], rows);
  const mean = Math.exp(multiples.reduce((sum, multiple) => sum + Math.log(multiple), 0) / multiples.length);
  const [middle, least] = [median(multiples), Math.min(...multiples)].map((multiple) => multiple.toFixed(1));
  console.log(`\nThe geometric mean is ${mean.toFixed(1)} (target 20), the median ${middle}, and the least ${least} (target 3).`);
}

async function besideHandWritten(browser: Browser): Promise<void> {
  const typed = await inBrowser("", browser, "#/model?v=1&example=cauchy&sampler=marginal", 200_000, 200);
  const written = await inBrowser("", browser, "#/student-t?v=1&data=t1&nu=1&sampler=marginal", 1_000_000, 200);
  const [ofTyped, ofWritten] = await interleave([typed.drawsPerSecond, written.drawsPerSecond]);
  printTable(["Typed `cauchy`, `marginal`", "Measured", "Target"], [["Draws/s against the hand-written lab", spread(ratios(ofTyped, ofWritten)), "≥ 0.3"]]);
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

export async function keystroke(browser: Browser): Promise<void> {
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
  printTable(["Eight schools", "Measured", "Target"], [["From a keystroke to new plots, moving", `${spread(times)} ms`, "≤ 150 ms"]]);
}

export async function models(browser: Browser): Promise<void> {
  await besideHandWritten(browser);
  await browser.closePages();
  await besideJags(browser);
}
