// Playwright drives only its own patched Firefox, so Puppeteer drives the system's.

import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { expect, test } from "./workbench.ts";

const LINK = "#/student-t?v=1&sampler=conditional&draws=1000&chains=1&seed=7";

test("Firefox makes the same draws, from the site and from the single file", async ({ bench, page: chromium }) => {
  test.slow();
  await bench.open(LINK);
  const draws = await bench.draws("Conditional");
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, timeout: 0, defaultViewport: chromium.viewportSize() });
  try {
    for (const url of [bench.url, pathToFileURL("dist/mixwell.html").href]) {
      const page = await firefox.newPage();
      // The test's own limit serves, however busy the machine.
      page.setDefaultTimeout(0);
      await page.goto(url + LINK);
      await page.waitForSelector('main[aria-busy="false"] [data-score="lag-1"] small');
      const theirs = await page.evaluate(
        () =>
          new Promise((done) => {
            HTMLAnchorElement.prototype.click = () => undefined;
            URL.createObjectURL = (file) => String(done((file as Blob).text()));
            document.querySelector<HTMLElement>("article .menu > button")!.click();
          }),
      );
      expect(theirs).toBe(draws);
      await page.reload();
      await page.locator('a[href="#/glossary"]').click();
      await page.waitForSelector("#term-ess");
    }
  } finally {
    await firefox.close();
  }
});
