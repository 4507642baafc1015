// Whether memory stays flat over ten minutes of dragging.

import type { Page } from "@playwright/test";
import type { Browser } from "./browser.ts";
import { printTable } from "./measure.ts";

/** The size of the page's WebAssembly memory, and then of each worker's. The module's script hands it back if started again. */
async function wasmMegabytes(page: Page): Promise<number[]> {
  const script = await page.evaluate(() => performance.getEntriesByType("resource").find(({ name }) => /mixwell-\w+\.js$/.test(name))?.name);
  const size = `import(${JSON.stringify(script)}).then((module) => module.default()).then(({ memory }) => memory.buffer.byteLength / 1e6)`;
  // A worker may be ended while it is being asked.
  return Promise.all([page.evaluate<number>(size), ...page.workers().map((worker) => worker.evaluate<number>(size).catch(() => 0))]);
}

export async function soak(browser: Browser): Promise<void> {
  const page = await browser.open("", { playing: true });
  const [minutes, began]: [number[][], number] = [[], Date.now()];
  for (let turn = 0; minutes.length < 10; turn++) {
    const box = (await page.getByRole("slider").nth(turn % 4).boundingBox())!;
    const moveTo = (share: number): Promise<void> => page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 25 });
    await moveTo(0.5);
    await page.mouse.down();
    for (const share of [0.95, 0.05, 0.42]) await moveTo(share);
    await page.mouse.up();
    if (Date.now() - began < 60_000 * (minutes.length + 1)) continue;
    const [ofPage = 0, ...ofWorkers] = await wasmMegabytes(page);
    minutes.push([await browser.rendererMegabytes(), ofPage, ofWorkers.reduce((sum, size) => sum + size, 0)]);
  }
  const row = (name: string, which: number): string[] => {
    const series = minutes.map((minute) => minute[which] ?? NaN);
    return [name, series.map((size) => size.toFixed(0)).join(", "), (series[9]! / series[1]!).toFixed(2)];
  };
  printTable(
    ["Dragging and playing", "MB after each minute", "Last against second (target ≤ 1.1)"],
    ["The whole process", "The page's WebAssembly", "The workers' WebAssembly"].map(row),
  );
}
