import { createHash } from "node:crypto";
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

const LACKS: Record<string, string> = {
  "WebAssembly SIMD": "WebAssembly.validate = () => false",
  "web workers": "Worker = undefined",
  popovers: "delete HTMLElement.prototype.popover",
  "the CSS selector :has()": "CSS.supports = (feature) => !feature.includes(':has')",
  "CSS subgrids": "CSS.supports = (_, value) => value !== 'subgrid'",
};

for (const [feature, removal] of Object.entries(LACKS)) {
  test(`a browser without ${feature} is told so`, async ({ bench, page }) => {
    await page.addInitScript(removal);
    await page.goto(bench.url);
    await expect(page.getByRole("status")).toContainText(`Mixwell needs ${feature}, which this browser lacks`);
  });
}

test("every file but the two pages, the service worker and the licences is named by its hash", () => {
  const files = readdirSync("dist", { recursive: true, encoding: "utf8" }).filter((name) => name !== "fonts");
  const hash = (name: string) => createHash("sha256").update(readFileSync(`dist/${name}`)).digest("hex").slice(0, 12);
  expect(files.filter((name) => !name.includes(`-${hash(name)}.`)).sort()).toEqual([
    "fonts/LICENSE-inter.txt",
    "fonts/LICENSE-stix-two-math.txt",
    "index.html",
    "mixwell.html",
    "service-worker.js",
  ]);
});
