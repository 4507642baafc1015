// Tanner & Wong's three computations, beside the times that they report.

import type { Page } from "@playwright/test";
import { secondsUntil, type Browser } from "./browser.ts";
import { interleave, printTable, spread } from "./measure.ts";

/** The lab, the paper's schedule, and its minutes on a VAX 750. */
const COMPUTATIONS = [
  ["linkage", "1600x10", 13],
  ["missing-normal", "6400x15", 23],
  ["latent-class", "1600x15", 171],
] as const;

/** Seconds from opening the IP tab until its plots are on the screen. */
function ipSeconds(page: Page, schedule: string): Promise<number> {
  return secondsUntil(page, page.url().replace("tab=convergence", `tab=ip&schedule=${schedule}`), '.analysis[aria-busy="false"] .panel');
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
