// Mixwell against other ways to sample the same posteriors, each on one core.

import type { Browser } from "./browser.ts";
import { essPerDraw, inBrowser, inR, jags, native, plainJavaScript, type Contender } from "./contenders.ts";
import { interleave, median, printTable, ratios, spread } from "./measure.ts";

interface Rates extends Record<"draws" | "ess", number[]> {
  name: string;
  /** The least bulk ESS per draw. */
  efficiency: number;
}

/** Each contender's rates, round by round. */
export async function measure(contenders: Contender[]): Promise<Rates[]> {
  const [speeds, rates] = [await interleave(contenders.map((contender) => contender.drawsPerSecond)), [] as Rates[]];
  for (const [index, contender] of contenders.entries()) {
    const [draws, efficiency] = [speeds[index] ?? [], essPerDraw(await contender.draws())];
    rates.push({ name: contender.name, efficiency, draws, ess: draws.map((speed) => speed * efficiency) });
  }
  return rates;
}

async function race(title: string, contenders: Contender[]): Promise<Rates[]> {
  const rates = await measure(contenders);
  printTable([title, "Draws/s", "Least bulk ESS/s"], rates.map(({ name, draws, ess }) => [name, spread(draws), spread(ess)]));
  return rates;
}

export function best(rivals: Rates[]): number[] | undefined {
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
    jags("JAGS, scale mixture", `for (i in 1:100) { y[i] ~ dnorm(mu, tau * q[i]); q[i] ~ dgamma(2, 2) } ${priors}`, data, ["mu", "tau"], 30_000),
    jags("JAGS, `dt`", `for (i in 1:100) { y[i] ~ dt(mu, tau, 4) } ${priors}`, data, ["mu", "tau"], 8_000),
  ]);
  return [
    ["t: draws/s against plain JavaScript", spread(ratios(wasm?.draws, plain?.draws)), "≥ 6"],
    ["t: ESS/s against JAGS at its best", spread(ratios(wasm?.ess, best(rivals))), "≥ 40"],
    ["t: draws/s against our native build", spread(ratios(wasm?.draws, ours?.draws)), "≥ 0.6"],
  ];
}

async function probit(browser: Browser): Promise<string[][]> {
  const setUp = `library(MCMCpack); vaso <- read.csv("data/vaso.csv")`;
  const sample = "MCMCprobit(constricted ~ log(volume) + log(rate), vaso, burnin = 0, mcmc = n, beta.start = 0)";
  const [standard, pxDa, rival] = await race("Probit, vaso", [
    await inBrowser("Mixwell in Chromium, Albert–Chib", browser, "#/probit?v=1&sampler=standard", 400_000),
    await inBrowser("Mixwell in Chromium, PX-DA", browser, "#/probit?v=1&sampler=px-da", 400_000),
    inR("MCMCpack", setUp, sample, 200_000),
  ]);
  return [
    ["Probit: Albert–Chib's draws/s against MCMCpack", spread(ratios(standard?.draws, rival?.draws)), "≥ 2"],
    ["Probit: PX-DA's ESS/s against MCMCpack", spread(ratios(pxDa?.ess, rival?.ess)), "≥ 10"],
  ];
}

async function poisson(browser: Browser): Promise<string[][]> {
  const data = `list(y = read.csv("data/polio.csv")$cases)`;
  const priors = `for (j in 1:2) { beta[j] ~ dnorm(0, 1e-6) } rho ~ dunif(-0.99, 0.99); tau ~ dunif(0, 20);
    delta <- tau * sqrt(1 - rho^2); for (t in 1:168) { m[t] <- beta[1] + beta[2] * t / 168 }`;
  const ancillary = `xi[1] ~ dnorm(0, 1 / tau^2); for (t in 2:168) { xi[t] ~ dnorm(rho * xi[t - 1], 1 / delta^2) }
    for (t in 1:168) { y[t] ~ dpois(exp(m[t] + xi[t])) }`;
  const sufficient = `eta[1] ~ dnorm(m[1], 1 / tau^2);
    for (t in 2:168) { eta[t] ~ dnorm(m[t] + rho * (eta[t - 1] - m[t - 1]), 1 / delta^2) }
    for (t in 1:168) { y[t] ~ dpois(exp(eta[t])) }`;
  const scheme = (id: string): Promise<Contender> =>
    inBrowser(`Mixwell in Chromium, Scheme ${id.toUpperCase()}`, browser, `#/poisson-ar1?v=1&sampler=${id}`, 15_000);
  const rates = await race("Poisson AR(1), polio", [
    await scheme("b"),
    await scheme("d"),
    jags("JAGS, latent ξ", `${ancillary} ${priors}`, data, ["beta", "rho", "delta"], 2_500),
    jags("JAGS, latent η", `${sufficient} ${priors}`, data, ["beta", "rho", "delta"], 2_500),
  ]);
  return [["Poisson: best scheme's ESS/s against JAGS at its best", spread(ratios(best(rates.slice(0, 2)), best(rates.slice(2)))), "≥ 20"]];
}

async function logistic(browser: Browser): Promise<string[][]> {
  const setUp = `library(MCMCpack); vaso <- read.csv("data/vaso.csv")`;
  const sample = "MCMClogit(constricted ~ log(volume) + log(rate), vaso, burnin = 0, mcmc = n, B0 = 0.01)";
  const [ours, rival] = await race("Logistic, vaso", [
    await inBrowser("Mixwell in Chromium, Pólya–Gamma", browser, "#/logistic?v=1&sampler=polya-gamma", 200_000),
    inR("MCMCpack", setUp, sample, 200_000),
  ]);
  return [["Logistic: Pólya–Gamma's ESS/s against MCMCpack", spread(ratios(ours?.ess, rival?.ess)), "≥ 2"]];
}

async function volatility(browser: Browser): Promise<string[][]> {
  const data = `list(y = c(scale(tail(diff(log(read.csv("data/eur-usd.csv")$usd_per_eur)), 1000), scale = FALSE)))`;
  const priors = "mu ~ dnorm(-10, 0.01); u ~ dbeta(20, 1.5); phi <- 2 * u - 1; sigma ~ dnorm(0, 1) T(0, )";
  const centred = `h[1] ~ dnorm(mu, (1 - phi^2) / sigma^2); for (t in 2:1000) { h[t] ~ dnorm(mu + phi * (h[t - 1] - mu), 1 / sigma^2) }
    for (t in 1:1000) { y[t] ~ dnorm(0, exp(-h[t])) }`;
  const standardised = `z[1] ~ dnorm(0, 1 - phi^2); for (t in 2:1000) { z[t] ~ dnorm(phi * z[t - 1], 1) }
    for (t in 1:1000) { y[t] ~ dnorm(0, exp(-mu - sigma * z[t])) }`;
  const [ours, ...rivals] = await race("Volatility, T = 1,000", [
    await inBrowser("Mixwell in Chromium, ASIS", browser, "#/volatility?v=1&sampler=asis", 15_000),
    jags("JAGS, centred", `${centred} ${priors}`, data, ["mu", "phi", "sigma"], 300),
    jags("JAGS, non-centred", `${standardised} ${priors}`, data, ["mu", "phi", "sigma"], 300),
  ]);
  return [["Volatility: ASIS's ESS/s against JAGS at its best", spread(ratios(ours?.ess, best(rivals))), "≥ 50"]];
}

export async function peers(browser: Browser): Promise<void> {
  const rows: string[][] = [];
  for (const contest of [studentT, probit, logistic, poisson, volatility]) {
    rows.push(...(await contest(browser)));
    await browser.closePages();
  }
  printTable(["Mixwell in Chromium", "Ratio", "Target"], rows);
}
