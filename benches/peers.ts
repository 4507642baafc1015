// Mixwell against other ways to sample the same posteriors, each on one core.

import type { Browser } from "./browser.ts";
import { essPerDraw, inBrowser, jags, native, plainJavaScript, type Contender } from "./contenders.ts";
import { interleave, median, printTable, ratios, spread } from "./measure.ts";

type Rates = Record<"draws" | "ess", number[]>;

/** Prints the contest's table, and returns each contender's rates round by round. */
async function race(title: string, contenders: Contender[]): Promise<Rates[]> {
  const speeds = await interleave(contenders.map((contender) => contender.drawsPerSecond));
  const [rates, rows]: [Rates[], string[][]] = [[], []];
  for (const [index, contender] of contenders.entries()) {
    const [draws, efficiency] = [speeds[index] ?? [], essPerDraw(await contender.draws())];
    const ess = draws.map((speed) => speed * efficiency);
    rates.push({ draws, ess });
    rows.push([contender.name, spread(draws), spread(ess)]);
  }
  printTable([title, "Draws/s", "Least bulk ESS/s"], rows);
  return rates;
}

function best(rivals: Rates[]): number[] | undefined {
  return rivals.map((rival) => rival.ess).toSorted((a, b) => median(b) - median(a))[0];
}

async function studentT(browser: Browser): Promise<string[][]> {
  const link = "#/student-t?v=1&data=t4&nu=4&sampler=marginal";
  const data = `list(y = read.csv("data/t-simulated.csv")$t4)`;
  // Conjugate and all but flat, so that JAGS can use its Gibbs updates.
  const priors = "mu ~ dnorm(0, 1e-8); tau ~ dgamma(1e-6, 1e-6)";
  const [wasm, ours, plain, ...rivals] = await race("t, n = 100, ν = 4", [
    await inBrowser("Mixwell in Chromium, marginal", browser, link, 1_000_000),
    native("Mixwell native, marginal", link, 1_000_000),
    await plainJavaScript("Plain JavaScript in Chromium, marginal", browser, 150_000),
    jags("JAGS, scale mixture", `for (i in 1:100) { y[i] ~ dnorm(mu, tau * q[i]); q[i] ~ dgamma(2, 2) }; ${priors}`, data, ["mu", "tau"], 30_000),
    jags("JAGS, `dt`", `for (i in 1:100) { y[i] ~ dt(mu, tau, 4) }; ${priors}`, data, ["mu", "tau"], 8_000),
  ]);
  return [
    ["t: draws/s against plain JavaScript", spread(ratios(wasm?.draws, plain?.draws)), "≥ 6"],
    ["t: ESS/s against JAGS at its best", spread(ratios(wasm?.ess, best(rivals))), "≥ 40"],
    ["t: draws/s against our native build", spread(ratios(wasm?.draws, ours?.draws)), "≥ 0.6"],
  ];
}

export async function peers(browser: Browser): Promise<void> {
  const rows: string[][] = [];
  for (const contest of [studentT]) rows.push(...(await contest(browser)));
  printTable(["Mixwell in Chromium", "Ratio", "Target"], rows);
}
