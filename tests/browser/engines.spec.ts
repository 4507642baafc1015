import { pathToFileURL } from "node:url";
import { firefox, webkit, type Engine } from "./engines.ts";
import { expect, test } from "./workbench.ts";

const MODEL = "model { m ~ dnorm(0, 0.1) s ~ dexp(1) for (i in 1:4) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dpois(exp(x[i])) } }";
const LINKS = [
  "#/student-t?v=1&sampler=conditional&draws=1000&chains=1&seed=7",
  `#/model?${new URLSearchParams({ model: MODEL, values: "y <- c(2, 0, 7, 3)", sampler: "asis", draws: "1000", chains: "1", seed: "7" })}`,
];

const appears = (engine: Engine, selector: string) =>
  expect.poll(() => engine.evaluate((selector) => document.querySelector(selector) !== null, selector), { message: selector, timeout: 180_000 }).toBe(true);

/** Runs in the page: presses a button, and gives the text of the file that it would save. */
function saved(button: string) {
  return new Promise<string>((done) => {
    HTMLAnchorElement.prototype.click = () => undefined;
    URL.createObjectURL = (file) => String(done((file as Blob).text()));
    document.querySelector<HTMLElement>(button)!.click();
  });
}

/** Runs in the page: types a comment, and leaves as soon as the editor has heard of it. */
function typeAndReload(editor: string) {
  document.querySelector<HTMLElement>(editor)!.focus();
  document.execCommand("insertText", false, "/* kept */");
  document.body.classList.add("leaving");
  setTimeout(() => location.reload());
}

for (const [name, start] of Object.entries({ Firefox: firefox, WebKit: webkit })) {
  test(`${name} makes Chromium’s draws in a lab and a typed model, from the site and from the single file, and keeps an edit`, async ({ bench, page }) => {
    test.skip(name === "WebKit" && process.platform !== "linux", "WebKitGTK runs only on Linux.");
    test.slow();
    const draws = new Map<string, string>();
    for (const link of LINKS) {
      await page.goto("about:blank");
      await bench.open(link);
      draws.set(link, await bench.draws(""));
      expect(draws.get(link)!.split("\n").length).toBeGreaterThan(1000);
    }
    await page.goto("about:blank");

    const engine = await start();
    try {
      for (const url of [bench.url, pathToFileURL("dist/mixwell.html").href]) {
        for (const link of LINKS) {
          await engine.open(url + link);
          await appears(engine, 'main[aria-busy="false"] [data-score="lag-1"] small');
          expect(await engine.evaluate(saved, "article .menu > button"), url + link).toBe(draws.get(link));
        }
        await appears(engine, ".cm-line");
        await engine.evaluate(typeAndReload, ".cm-content");
        await expect(() => appears(engine, 'body:not(.leaving):has(.tok-comment) .whereabouts [title^="Kept as"]')).toPass();
        await engine.open(`${url}#/glossary`);
        await appears(engine, "#term-ess");
      }
    } finally {
      await engine.close();
    }
  });
}
