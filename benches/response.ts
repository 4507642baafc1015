// Whether the page feels instant.

import type { Page } from "@playwright/test";
import type { Browser } from "./browser.ts";
import { printTable, spread } from "./measure.ts";

/** Milliseconds from moving a slider to the frame that shows new autocorrelations. */
function answerTime(page: Page, knob: string, stop: number): Promise<number> {
  return page.evaluate(
    ([knob, stop]) =>
      new Promise<number>((done) => {
        const slider = document.querySelector<HTMLInputElement>(`[data-knob="${knob}"] [type="range"]`)!;
        const began = performance.now();
        const observer = new MutationObserver(() => {
          observer.disconnect();
          requestAnimationFrame(() => done(performance.now() - began));
        });
        observer.observe(document.querySelector('[aria-label="Autocorrelation"] [role="img"]')!, { attributes: true });
        slider.value = String(stop);
        for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type, { bubbles: true }));
      }),
    [knob, stop] as const,
  );
}

/** Frames a second, and the lengths of the main thread's tasks over 50 ms, while `act` runs. */
async function watch(page: Page, act: () => Promise<unknown>): Promise<{ rate: number; long: number[] }> {
  const seen = await page.evaluateHandle(() => {
    const seen = { frames: 0, long: [] as number[], began: performance.now() };
    new PerformanceObserver((list) => seen.long.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
    const count = (): number => requestAnimationFrame(() => (seen.frames++, count()));
    count();
    return seen;
  });
  await act();
  return seen.evaluate(({ frames, long, began }) => ({ rate: (1000 * frames) / (performance.now() - began), long }));
}

/** While a table of 100,000 rows and 50 columns is read and accepted, and for five seconds more. */
async function largeFile(browser: Browser): Promise<number[]> {
  const page = await browser.open("#/probit?sampler=px-da&draws=20&warmup=0&chains=1&prior_sd=1");
  const cell = (row: number, column: number): string => (Math.sin(row * row * 0.001 + row * column * column) * 100).toFixed(0);
  const line = (row: number): string => Array.from({ length: 50 }, (_, column) => (column ? cell(row, column) : `${row % 2}`)).join();
  const header = Array.from({ length: 50 }, (_, column) => (column ? `x${column}` : "y")).join();
  const buffer = Buffer.from([header, ...Array.from({ length: 100_000 }, (_, row) => line(row))].join("\n"));
  await page.getByRole("button", { name: "Set up" }).click();
  await page.locator("input[type=file]").setInputFiles({ name: "large.csv", mimeType: "text/csv", buffer });
  const { long } = await watch(page, async () => {
    await page.getByRole("button", { name: "Use these data" }).click({ timeout: 120_000 });
    await page.waitForTimeout(5_000);
  });
  return long;
}

export async function response(browser: Browser): Promise<void> {
  const page = await browser.open("", { playing: true });
  await page.keyboard.press("r");
  const { rate, long } = await watch(page, () => page.waitForTimeout(20_000));
  const rows = [
    ["Frames a second, over the first 20 s of the race", rate.toFixed(1), "≥ 55"],
    ["Main-thread tasks over 50 ms in that time", `${long.length}`, "0"],
  ];
  for (const [knob, stops] of Object.entries({ nu: [17, 5], alpha: [10, 50], gamma: [22, 10] })) {
    const times: number[] = [];
    for (let move = 0; move < 22; move++) {
      times.push(await answerTime(page, knob, stops[move % 2] ?? 0));
      await page.waitForTimeout(400);
    }
    rows.push([`Slider \`${knob}\` to new autocorrelations`, `${spread(times)} ms`, "≤ 50 ms"]);
  }
  await page.close();
  rows.push(["Longest main-thread task with a 100,000 × 50 file", `${Math.max(0, ...(await largeFile(browser))).toFixed(0)} ms`, ""]);
  printTable(["The front page, playing", "Measured", "Target"], rows);
}
