// Whether memory stays level over thirty minutes of dragging and typing.

import { readdirSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { Browser } from "./browser.ts";
import { printTable } from "./measure.ts";

/** The size of the page's WebAssembly memory, and then of each worker's. A module's script hands it back if started again. */
async function wasmMegabytes(page: Page): Promise<number[]> {
  const size = (name: RegExp): string => {
    const script = new URL(readdirSync("dist").find((file) => name.test(file)) ?? "", page.url()).href;
    return `import(${JSON.stringify(script)}).then((module) => module.default()).then(({ memory }) => memory.buffer.byteLength / 1e6)`;
  };
  // A worker may be ended while it is being asked.
  const ofWorkers = page.workers().map((worker) => worker.evaluate<number>(size(/^mixwell-workers-\w+\.js$/)).catch(() => 0));
  return Promise.all([page.evaluate<number>(size(/^mixwell-\w+\.js$/)), ...ofWorkers]);
}

const MINUTES = 30;
const MINUTES_TO_A_READING = 5;

async function drag(page: Page, turn: number): Promise<void> {
  const box = (await page.getByRole("slider").nth(turn % 4).boundingBox())!;
  const moveTo = (share: number): Promise<void> => page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 25 });
  await moveTo(0.5);
  await page.mouse.down();
  for (const share of [0.95, 0.05, 0.42]) await moveTo(share);
  await page.mouse.up();
}

/** Each digit makes a model that has not been seen before. */
async function type(page: Page, turn: number): Promise<void> {
  await page.locator(".cm-line", { hasText: "mu ~ dnorm" }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.insertText("mu ~ dnorm(0, 0.0)");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type(`${turn + 1}`, { delay: 300 });
}

export async function soak(browser: Browser): Promise<void> {
  const page = await browser.open("", { playing: true });
  const readings: number[][] = [];
  for (let minute = 1, turn = 0; minute <= MINUTES; minute++) {
    for (const [link, act] of [["#/student-t", drag], ["#/model?example=eight_schools", type]] as const) {
      await page.evaluate((hash) => (location.hash = hash), link);
      await page.waitForTimeout(1_000);
      for (const end = Date.now() + 29_000; Date.now() < end; turn++) await act(page, turn);
    }
    if (minute % MINUTES_TO_A_READING > 0) continue;
    const [ofPage = 0, ...ofWorkers] = await wasmMegabytes(page);
    readings.push([await browser.rendererMegabytes(), ofPage, ofWorkers.reduce((sum, size) => sum + size, 0)]);
  }
  const row = (name: string, which: number): string[] => {
    const series = readings.map((reading) => reading[which] ?? NaN);
    return [name, series.map((size) => size.toFixed(0)).join(", "), (series.at(-1)! / series[0]!).toFixed(2)];
  };
  printTable(
    ["Dragging and typing", "MB after each five minutes", "Last against first (target ≤ 1.1)"],
    ["The whole process", "The page's WebAssembly", "The workers' WebAssembly"].map(row),
  );
}
