// Times the real page from outside: nothing in the product knows that it is being measured.

import { readFileSync } from "node:fs";
import { chromium, type Browser as Chromium, type Page } from "@playwright/test";
import { launchOptions, serveSite, type Site } from "../scripts/lib/site.ts";

export class Browser {
  private constructor(
    private readonly chromium: Chromium,
    private readonly site: Site,
  ) {}

  static async launch(): Promise<Browser> {
    return new Browser(await chromium.launch(launchOptions), await serveSite());
  }

  version(): string {
    return this.chromium.version();
  }

  /** With an empty cache, paused unless `playing`, on a machine that claims to have `cores`. */
  async blankPage({ cores = 0, playing = false } = {}): Promise<Page> {
    const reducedMotion = playing ? "no-preference" : "reduce";
    const page = await this.chromium.newPage({ viewport: { width: 1366, height: 650 }, reducedMotion });
    // tsx wraps named functions in a helper, which those sent to the page then miss.
    await page.addInitScript("globalThis.__name = (named) => named");
    if (cores) await page.addInitScript(`Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} })`);
    return page;
  }

  async open(link: string, options: { cores?: number; playing?: boolean } = {}): Promise<Page> {
    const page = await this.blankPage(options);
    await page.goto(this.site.url + link);
    await atRest(page);
    return page;
  }

  /** The resident memory of the page's process, with its workers, less the program files that all tabs share. Linux only. */
  async rendererMegabytes(): Promise<number> {
    const session = await this.chromium.newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    await session.detach();
    const statuses = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => readFileSync(`/proc/${id}/status`, "utf8"));
    const read = (status: string, field: string): number => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) / 1000;
    return Math.max(...statuses.map((status) => read(status, "VmRSS") - read(status, "RssFile")));
  }

  /** A page left from one part would count in the next one's memory. */
  async closePages(): Promise<void> {
    for (const context of this.chromium.contexts()) await context.close();
  }

  async close(): Promise<void> {
    await this.chromium.close();
    this.site.close();
  }
}

/** Waits until the results, and the timing that follows them, are done. */
export async function atRest(page: Page): Promise<void> {
  const isTimed = (): boolean => /\d/.test(document.querySelector('main[aria-busy="false"] [data-score="ESS/s"] b')?.textContent ?? "");
  await page.waitForFunction(isTimed, null, { timeout: 300_000 });
}

/** Seconds from a change of seed until the last batch of draws has reached the page. */
export async function samplingSeconds(page: Page): Promise<number> {
  const milliseconds = await page.evaluate(
    () =>
      new Promise<number>((done) => {
        const [bar, began] = [document.querySelector<HTMLElement>(".progress")!, performance.now()];
        const observer = new MutationObserver(() => {
          if (Number(bar.style.getPropertyValue("--done")) < 1) return;
          done(performance.now() - began);
          observer.disconnect();
        });
        observer.observe(bar, { attributes: true });
        location.hash = location.hash.replace(/seed=(\d+)/, (_, seed: string) => `seed=${Number(seed) + 1}`);
      }),
  );
  await atRest(page);
  return milliseconds / 1000;
}

/** Seconds from a change of address until an element that matches `selector` begins with `text`. Then goes back. */
export async function secondsUntil(page: Page, address: string, selector: string, text = ""): Promise<number> {
  const milliseconds = await page.evaluate(
    ([address, selector, text]) =>
      new Promise<number>((done) => {
        const began = performance.now();
        const observer = new MutationObserver(() => {
          if (!document.querySelector(selector)?.textContent?.startsWith(text)) return;
          done(performance.now() - began);
          observer.disconnect();
        });
        observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter: ["aria-busy"] });
        location.hash = new URL(address).hash;
      }),
    [address, selector, text] as const,
  );
  await page.goBack();
  await page.waitForTimeout(300);
  return milliseconds / 1000;
}
