// How the page's speed changes with more workers and more data.

import type { Page } from "@playwright/test";
import { secondsUntil, type Browser } from "./browser.ts";
import { inBrowser } from "./contenders.ts";
import { interleave, printTable, ratios, spread } from "./measure.ts";

/** Seconds from opening the sweep until all 44 cells are on the screen. */
function tableSeconds(page: Page): Promise<number> {
  return secondsUntil(page, `${page.url()}&tab=sweep`, ".cells", "44 of 44");
}

export async function scaling(browser: Browser): Promise<void> {
  const link = "#/student-t?v=1&sweep=table-1";
  const pages = [await browser.open(link, { cores: 1 }), await browser.open(link, { cores: 2 })];
  const [oneWorker, twoWorkers = []] = await interleave(pages.map((page) => () => tableSeconds(page)));

  const ofSize = async (n: number): Promise<() => Promise<number>> => {
    const sized = `#/student-t?v=1&data=simulated&n=${n}&nu=4&sampler=marginal`;
    return (await inBrowser("", browser, sized, 2e8 / n)).drawsPerSecond;
  };
  const [small, large] = await interleave([await ofSize(1_000), await ofSize(10_000)]);
  printTable(
    ["Scaling in Chromium", "Measured", "Target"],
    [
      ["Table 1, 44 cells of 30,000 draws, on two workers", `${spread(twoWorkers)} s`, "about 1 s"],
      ["The same on two workers against one", spread(ratios(oneWorker, twoWorkers)), "≥ 1.7"],
      ["Time per draw at n = 10,000 against n = 1,000", spread(ratios(small, large)), "≤ 11"],
    ],
  );
}
