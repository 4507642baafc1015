// From choosing a lab to a plane that moves.

import type { Browser } from "./browser.ts";
import { median, printTable, spread } from "./measure.ts";

const ROUNDS = 3;
const SLOWEST_SHOWN = 4;

/** Runs in the page. The clock is held until the crowds have come. */
function secondsToMove(link: HTMLElement): Promise<number> {
  const began = performance.now();
  link.click();
  return new Promise((done) => {
    const look = (): unknown =>
      document.querySelector('main:has([data-moving="true"][data-held="false"]) .figures .plot:not(.empty)') ? done((performance.now() - began) / 1000) : requestAnimationFrame(look);
    look();
  });
}

export async function opening(browser: Browser): Promise<void> {
  const page = await browser.open("", { playing: true });
  const times = new Map<string, number[]>();
  const links = page.locator(".ideas h3 a");
  for (let round = 0; round < ROUNDS; round++) {
    for (let place = 0; ; place++) {
      await page.getByRole("link", { name: "Labs" }).click();
      await page.waitForFunction(() => document.querySelector(".ideas") && !document.querySelector(".ideas .plot.empty"));
      if (place === (await links.count())) break;
      const id = /\/([\w-]+)/.exec((await links.nth(place).getAttribute("href")) ?? "")?.[1] ?? "";
      times.set(id, [...(times.get(id) ?? []), await links.nth(place).evaluate(secondsToMove)]);
    }
  }
  const slowestFirst = [...times].toSorted(([, a], [, b]) => median(b) - median(a));
  const rows = slowestFirst.slice(0, SLOWEST_SHOWN).map(([id, seconds]) => [`\`${id}\``, `${spread(seconds)} s`]);
  const others = slowestFirst.slice(SLOWEST_SHOWN).map(([, seconds]) => median(seconds));
  printTable(["From choosing a lab to a moving plane", "Measured (target ≤ 1 s)"], [...rows, [`The other ${others.length}`, `${spread(others)} s`]]);
}
