// Whether the page feels instant, and stays so.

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

async function longTasksWhilePlaying(page: Page): Promise<number[]> {
  const watching = page.evaluate(async () => {
    const durations: number[] = [];
    new PerformanceObserver((list) => durations.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
    await new Promise((done) => setTimeout(done, 20_000));
    return durations;
  });
  for (let faster = 0; faster < 8; faster++) {
    await page.waitForTimeout(2_200);
    await page.keyboard.press("+");
  }
  return watching;
}

export async function response(browser: Browser): Promise<void> {
  const page = await browser.open("", { playing: true });
  const rows: string[][] = [];
  for (const [knob, stops] of Object.entries({ nu: [17, 5], alpha: [10, 50], gamma: [22, 10] })) {
    const times: number[] = [];
    for (let move = 0; move < 22; move++) {
      times.push(await answerTime(page, knob, stops[move % 2] ?? 0));
      await page.waitForTimeout(250);
    }
    rows.push([`Slider \`${knob}\` to new autocorrelations`, `${spread(times)} ms`, "≤ 100 ms"]);
  }
  const long = await longTasksWhilePlaying(page);
  rows.push(["Main-thread tasks over 50 ms, in 20 s at every speed", `${long.length}`, "0"]);
  printTable(["The opening page, playing", "Measured", "Target"], rows);
}

export async function soak(browser: Browser): Promise<void> {
  const page = await browser.open("", { playing: true });
  for (const key of "+++") await page.keyboard.press(key);
  const [megabytes, began]: [[number, number][], number] = [[], Date.now()];
  for (let turn = 0; megabytes.length < 10; turn++) {
    const box = (await page.locator(".sidebar").getByRole("slider").nth(turn % 4).boundingBox())!;
    const moveTo = (share: number): Promise<void> => page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 25 });
    await moveTo(0.5);
    await page.mouse.down();
    for (const share of [0.95, 0.05, 0.42]) await moveTo(share);
    await page.mouse.up();
    if (Date.now() - began > 60_000 * (megabytes.length + 1)) megabytes.push(await browser.rendererMegabytes());
  }
  const series = (which: 0 | 1): string => megabytes.map((both) => both[which].toFixed(0)).join(", ");
  printTable(
    ["Dragging and playing, MB after each minute", "Measured", "Target"],
    [
      ["The page's own memory, with its workers", series(0), "flat, < 300"],
      ["With Chromium's shared program files", series(1), ""],
    ],
  );
}
