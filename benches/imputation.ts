// Tanner & Wong's three computations, beside the times that they report.

import type { Page } from "@playwright/test";
import type { Browser } from "./browser.ts";
import { interleave, printTable, spread } from "./measure.ts";

/** The lab, the paper's schedule, and its minutes on a VAX 750. */
const COMPUTATIONS = [
  ["linkage", "1600x10", 13],
  ["missing-normal", "6400x15", 23],
  ["latent-class", "1600x15", 171],
] as const;

/** Seconds from opening the IP tab until its plots are on the screen. */
async function ipSeconds(page: Page, schedule: string): Promise<number> {
  const milliseconds = await page.evaluate(
    (schedule) =>
      new Promise<number>((done) => {
        const began = performance.now();
        const observer = new MutationObserver(() => {
          if (!document.querySelector('.exhibit[aria-busy="false"] .panel')) return;
          done(performance.now() - began);
          observer.disconnect();
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
        location.hash = location.hash.replace("tab=convergence", `tab=ip&schedule=${schedule}`);
      }),
    schedule,
  );
  await page.goBack();
  await page.waitForTimeout(300);
  return milliseconds / 1000;
}

export async function imputation(browser: Browser): Promise<void> {
  const rows: string[][] = [];
  for (const [lab, schedule, minutes] of COMPUTATIONS) {
    const page = await browser.open(`#/${lab}?v=1&sampler=standard&tab=convergence`);
    const [seconds = []] = await interleave([() => ipSeconds(page, schedule)]);
    rows.push([`\`${lab}\`, ${schedule.replace("x", " × ")}`, `${spread(seconds)} s`, `${minutes} min`]);
    await page.close();
  }
  printTable(["IP, imputations × iterations", "In Chromium", "The paper, on a VAX 750"], rows);
}
