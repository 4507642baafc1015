import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { serveSite } from "../../scripts/lib/site.ts";
import { expect, test, Workbench } from "./workbench.ts";

test.use({ serviceWorkers: "allow" });

/** Uses both modules, both kinds of worker, and the editor. */
async function expectEverythingRuns(bench: Workbench) {
  await bench.open("#/two-level?sampler=sufficient");
  await bench.expectLag1("Sufficient", 0.8);
  await bench.button("More").click();
  await bench.page.getByRole("link", { name: "Glossary" }).click();
  await expect(bench.page.locator("#term-ess")).toBeVisible();
  await bench.page.getByRole("link", { name: "Your model" }).click();
  await expect(bench.page.getByRole("textbox", { name: "Model" })).toContainText("dnorm");
  await expect(bench.verdict("Interwoven")).toHaveText("✓ chains agree");
}

/**
 * Runs in the page: looks for a new service worker, and gives the state that it ends in. The browser
 * does this at its lowest priority, so on a busy machine it can take most of a minute. A reload would
 * start a second look, which this one might join.
 */
async function update() {
  const registration = await navigator.serviceWorker.ready;
  const ended = new Promise((done) => {
    registration.onupdatefound = () => {
      const worker = registration.installing!;
      worker.onstatechange = () => ["activated", "redundant"].includes(worker.state) && done(worker.state);
    };
  });
  await registration.update();
  return ended;
}

test("after one visit the site needs no network, and an update arrives whole", async ({ page }, info) => {
  const folder = info.outputPath("site");
  cpSync("dist", folder, { recursive: true });
  const site = await serveSite(folder);
  const bench = new Workbench(page, site.url);
  await bench.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const version = () => page.locator('meta[name="version"]').getAttribute("content");
  const old = (await version())!;
  const publish = (name: string) => writeFileSync(join(folder, name), readFileSync(join(folder, name), "utf8").replaceAll(old, "the-next-one"));
  
  // Half an upload must change nothing.
  publish("service-worker.js");
  expect(await page.evaluate(update)).toBe("redundant");
  expect(await page.evaluate(async () => (await fetch("./")).text())).toContain(old);
  publish("index.html");
  expect(await page.evaluate(update)).toBe("activated");
  await page.reload();
  expect(await version()).toBe("the-next-one");

  site.close();
  await page.goto("about:blank");
  await expectEverythingRuns(bench);
});

test("the single file runs from disk, alone and offline", async ({ bench, context }, info) => {
  const file = info.outputPath("mixwell.html");
  cpSync("dist/mixwell.html", file);
  await context.setOffline(true);
  await expectEverythingRuns(new Workbench(bench.page, pathToFileURL(resolve(file)).href));
});

test("the offline copy is filled again after another site has cleared it", async ({ page }) => {
  const site = await serveSite();
  const bench = new Workbench(page, site.url);
  await bench.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await page.reload();
  await expect.poll(() => page.evaluate(async () => Boolean(await caches.match("./")))).toBe(true);
  site.close();
  await page.goto("about:blank");
  await expectEverythingRuns(bench);
});

const HOSTS: Record<string, Record<string, string>> = {
  "redirects nothing": {},
  "redirects ./ to index.html": { "": "index.html" },
  "redirects index.html to ./": { "index.html": "" },
};

for (const [habit, redirects] of Object.entries(HOSTS)) {
  test(`later visits work, with and without the network, on a host that ${habit}`, async ({ page }) => {
    const site = await serveSite("dist", redirects);
    const visitAgain = async () => {
      for (const name of ["", "index.html"]) {
        await page.goto("about:blank");
        await new Workbench(page, site.url + name).open("#/two-level?sampler=sufficient");
      }
    };
    await page.goto(site.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await visitAgain();
    site.close();
    await visitAgain();
  });

  test(`a visitor who has the first release cached gets this one, from a host that ${habit}`, async ({ page }, info) => {
    // The released worker, which was built for this version and this one file.
    const [folder, version] = [info.outputPath("site"), "0123456789ab"];
    mkdirSync(folder, { recursive: true });
    cpSync("tests/released/service-worker-1.txt", join(folder, "service-worker.js"));
    cpSync("static/icon.svg", join(folder, `icon-${version}.svg`));
    writeFileSync(join(folder, "index.html"), `<title>${version}</title><script>navigator.serviceWorker.register("service-worker.js")</script>`);
    const site = await serveSite(folder, redirects);
    await page.goto(site.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    rmSync(folder, { recursive: true });
    cpSync("dist", folder, { recursive: true });
    // The next visit shows the old page, or fails if that was redirected. Either way the browser then looks for a new worker.
    const updated = page.context().waitForEvent("serviceworker", { timeout: 0 });
    await page.goto("about:blank");
    const first = await page.goto(site.url).then(() => page.title(), String);
    expect(first).toContain("" in redirects ? "ERR_FAILED" : version);
    await page.close();
    await updated;
    const later = await page.context().newPage();
    await expect(async () => {
      await later.goto(site.url);
      expect(await later.title()).toContain("Mixwell");
    }).toPass();

    site.close();
    await later.goto("about:blank");
    await expectEverythingRuns(new Workbench(later, site.url));
  });
}
