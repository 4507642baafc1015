import { readdirSync, readFileSync } from "node:fs";
import { BUDGET_KB, firstVisit } from "../../scripts/lib/first-visit.ts";
import { expect, test } from "./workbench.ts";

test.use({ serviceWorkers: "allow" });

test("the first plane is drawn within the download's budget", async ({ page }) => {
  const { kilobytes } = await firstVisit(page);
  console.log(`${kilobytes.toFixed(0)} KB gzipped, less fonts, before the first plane. The budget is ${BUDGET_KB} KB.`);
  expect(kilobytes).toBeGreaterThan(100);
  expect(kilobytes).toBeLessThanOrEqual(BUDGET_KB);
});

test("the modules are plain WebAssembly, and run from a host that does not know their type", async ({ bench, page }) => {
  const modules = readdirSync("dist").filter((name) => name.endsWith(".wasm"));
  expect(modules.map((name) => WebAssembly.validate(readFileSync(`dist/${name}`)))).toEqual([true, true]);
  await page.route("**/*.wasm", async (route) => route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }));
  await bench.open("#/two-level?sampler=sufficient");
  await bench.expectLag1("Sufficient", 0.8);
});
