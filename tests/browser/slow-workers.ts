// Puts a gate and a delay on the way to every worker, so that a test can look at the page in mid-work.

import type { Page } from "@playwright/test";

declare const window: Window & { areWorkersHeld?: boolean };

export async function slowWorkers(page: Page, delay = 0) {
  await page.addInitScript((delay) => {
    const post = Worker.prototype.postMessage;
    let queue = Promise.resolve();
    const pause = (time: number) => new Promise((done) => setTimeout(done, time));
    Worker.prototype.postMessage = function (...message: unknown[]) {
      const isDue = pause(delay);
      queue = queue.then(async () => {
        await isDue;
        while (window.areWorkersHeld) await pause(10);
        Reflect.apply(post, this, message);
      });
    };
  }, delay);
  const set = (areHeld: boolean) => page.evaluate((areHeld) => void (window.areWorkersHeld = areHeld), areHeld);
  const holdWhen = (selector: string) =>
    page.evaluate((selector) => {
      new MutationObserver((_, observer) => {
        window.areWorkersHeld = document.querySelector(selector) !== null;
        if (window.areWorkersHeld) observer.disconnect();
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
    }, selector);
  return { hold: () => set(true), holdWhen, release: () => set(false) };
}
