import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { serveSite } from "../../scripts/lib/site.ts";
import { expect, test, Workbench } from "./workbench.ts";

test.use({ serviceWorkers: "allow" });

/** Uses both modules, and so both kinds of worker. */
async function expectEverythingRuns(bench: Workbench) {
  await bench.open("#/two-level?sampler=sufficient");
  await bench.expectLag1("Sufficient", 0.8);
  await bench.page.getByRole("link", { name: "Glossary" }).click();
  await expect(bench.page.locator("#term-ess")).toBeVisible();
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
  const versionAfterUpdating = async () => {
    await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      while (registration.installing || registration.waiting) await new Promise((done) => setTimeout(done, 50));
    });
    await page.reload();
    return version();
  };

  // Half an upload must change nothing.
  publish("service-worker.js");
  expect(await versionAfterUpdating()).toBe(old);
  publish("index.html");
  await expect.poll(versionAfterUpdating).toBe("the-next-one");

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
