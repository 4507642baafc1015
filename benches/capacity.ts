// The largest models that a tab takes, and what they cost it.

import type { Browser } from "./browser.ts";
import { printTable } from "./measure.ts";

const PRIORS = "m ~ dnorm(0, 0.01) s ~ dexp(1)";
const OBSERVED = "for (i in 1:n) { y[i] ~ dnorm(x[i], 1) }";
const LAYERS = {
  "A normal hierarchy": "for (i in 1:n) { x[i] ~ dnorm(m, 1 / s^2) }",
  "A chain in time": "x[1] ~ dnorm(m, 1) for (i in 2:n) { x[i] ~ dnorm(x[i - 1], 1 / s^2) }",
};
/** From the page's limit down. */
const SIZES = [999_000, 500_000, 200_000, 100_000];

/** The row of a model that runs, or nothing if the page refuses it. */
async function cost(browser: Browser, layer: string, nodes: number): Promise<string[] | undefined> {
  const model = `data { n <- ${nodes / 2} for (i in 1:n) { y[i] <- 3 * sin(i) } } model { ${PRIORS} ${layer} ${OBSERVED} }`;
  const page = await browser.open("#/model?v=1&example=darwin");
  const link = new URLSearchParams({ v: "1", model, monitor: "m,s", sampler: "as-written", draws: "100", warmup: "20", tab: "results" });
  const began = performance.now();
  await page.evaluate((hash) => (location.hash = hash), `#/model?${link}`);
  const verdict = page.getByText("100 draws");
  const refusal = page.getByText("mixwell run");
  await verdict.or(refusal).first().waitFor({ timeout: 600_000 });
  const seconds = (performance.now() - began) / 1000;
  const row = [nodes.toLocaleString("en"), `${seconds.toFixed(0)} s`, `${(await browser.rendererMegabytes()).toFixed(0)} MB`];
  const hasRun = (await verdict.count()) > 0;
  await browser.closePages();
  return hasRun ? row : undefined;
}

export async function capacity(browser: Browser): Promise<void> {
  const rows = [];
  for (const [name, layer] of Object.entries(LAYERS)) {
    for (const nodes of SIZES) {
      const row = await cost(browser, layer, nodes);
      if (!row) continue;
      rows.push([name, ...row]);
      break;
    }
  }
  printTable(["The largest that a tab takes", "Nodes", "Until Results, with 4 × 100 draws", "The tab's memory"], rows);
}
