// A visitor's models are never lost, and never stand in for one another.

import { readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { editor, MEAN, pickExample, status, studio, tab } from "./studio.ts";
import { expect, mixwell, test, Workbench } from "./workbench.ts";

const LARGE_TABLE = `y\n${"1.5\n".repeat(4000)}`;
const [SCHOOLS, COAL] = [1, 6];

const normal = (name: string) => `model { ${name} ~ dnorm(0, 1) }`;
const whereabouts = (page: Page) => studio(page).locator(".whereabouts > span");
const row = (page: Page, name: string) => page.getByRole("listitem", { name, exact: true });

async function onShelf(page: Page, name: string, action: string) {
  if (!(await page.getByRole("dialog").isVisible())) await tab(page, "My models");
  await row(page, name).getByRole("button", { name: action }).click();
}

async function expectShelf(page: Page, names: string[]) {
  if (!(await page.getByRole("dialog").isVisible())) await tab(page, "My models");
  await expect.poll(() => page.locator(".shelf input").evaluateAll((boxes: HTMLInputElement[]) => boxes.map((box) => box.value).sort())).toEqual(names);
  await page.keyboard.press("Escape");
}

async function openLargeModel(bench: Workbench) {
  await bench.open("#/model?example=darwin&draws=100");
  await bench.drop({ "heights.bug": MEAN, "heights.csv": LARGE_TABLE });
  await expect(status(bench.page)).toContainText("4,000 observations");
}

async function secondTab(bench: Workbench, link: string) {
  const other = new Workbench(await bench.page.context().newPage(), bench.url);
  await other.page.emulateMedia({ reducedMotion: "reduce" });
  await other.open(link);
  return other;
}

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

test("a large model outlives an edited example, a link and a saved experiment, each of which is a copy", async ({ bench, page }) => {
  await openLargeModel(bench);
  await pickExample(page, COAL);
  await expect(whereabouts(page)).toContainText("An example");
  await editor(page).press("Q");
  await expect(whereabouts(page)).toHaveText("Kept as “Copy of coal mines”");
  await pickExample(page, COAL);
  await expect(editor(page)).not.toContainText("Q");
  await page.goto(`${bench.url}#/model?${new URLSearchParams({ model: normal("theirs") })}`);
  await expect(editor(page)).toContainText("theirs");
  await editor(page).press("Space");
  for (let drops = 0; drops < 2; drops++) {
    await pickExample(page, SCHOOLS);
    await bench.drop({ "saved.json": readFileSync("tests/released/experiment-2.json") });
    await expect(status(page)).toContainText("2 observations");
  }

  await page.reload();
  await expectShelf(page, ["Copy of coal mines", "Model from a link", "heights", "saved"]);
  await onShelf(page, "heights", "Open");
  await expect(status(page)).toContainText("4,000 observations");
});

test("models are renamed, duplicated and deleted, and a name stays text", async ({ bench, page }) => {
  await openLargeModel(bench);
  await tab(page, "My models");
  await row(page, "heights").getByRole("textbox").fill("<b>mine</b>");
  await page.keyboard.press("Enter");
  await onShelf(page, "<b>mine</b>", "Duplicate");
  page.once("dialog", (dialog) => dialog.accept());
  await onShelf(page, "<b>mine</b>", "Delete");
  await expectShelf(page, ["Copy of <b>mine</b>"]);
  await expect(whereabouts(page)).toContainText("Deleted");

  await tab(page, "My models");
  await bench.button("New model").click();
  await expect(status(page)).toContainText("1 unknown, 0 observations");
  await page.reload();
  await onShelf(page, "Copy of <b>mine</b>", "Open");
  await expect(status(page)).toContainText("4,000 observations");
});

for (const hasLocks of [true, false]) {
  test(`two tabs never overwrite each other, ${hasLocks ? "with" : "without"} Web Locks`, async ({ bench, page, context }) => {
    if (!hasLocks) await context.addInitScript("LockManager.prototype.request = (name) => (name.includes('model') ? Promise.reject() : new Promise(() => {}))");
    await bench.open("#/model");
    await editor(page).fill(normal("first"));
    await expect(status(page)).toContainText("1 unknown");
    const other = await secondTab(bench, "#/model");
    await expect(editor(other.page)).toContainText("first");
    await editor(other.page).fill(normal("second"));
    await editor(page).fill(normal("third"));
    for (const [own, name] of [[page, "third"], [other.page, "second"]] as const) {
      await own.reload();
      await expect(editor(own)).toHaveText(normal(name));
    }
    await expectShelf(page, ["Copy of eight schools", "Copy of eight schools 2"]);
    if (!hasLocks) return;
    other.page.once("dialog", (dialog) => dialog.accept());
    await onShelf(other.page, "Copy of eight schools", "Delete");
    await expect(other.page.getByRole("alert")).toContainText("open in another tab");
  });
}

test("a reload straight after a keystroke keeps it, even if storage has not answered", async ({ bench, page }) => {
  await openLargeModel(bench);
  let typed = MEAN;
  for (const key of "#abc") {
    if (key === "c") await page.evaluate(() => (IDBDatabase.prototype.transaction = () => ({ objectStore: () => ({ put() {} }), commit() {}, done: new Promise(() => {}) }) as never));
    await editor(page).press("ControlOrMeta+End");
    await page.keyboard.press(key);
    await page.reload();
    await expect(editor(page)).toHaveText((typed += key));
    await expect(status(page)).toContainText("4,000 observations");
  }
  await expectShelf(page, ["heights"]);
});

test("Undo stops at the model's own beginning, and Back to an older text never overwrites the newer", async ({ bench, page }) => {
  await bench.open("#/model?example=darwin&draws=100");
  await editor(page).fill(normal("older"));
  await tab(page, "Data");
  await tab(page, "Model");
  await editor(page).fill(normal("newer"));
  await pickExample(page, COAL);
  await expect(editor(page)).toContainText("Mine explosions");
  await editor(page).press("ControlOrMeta+z");
  await expect(editor(page)).toContainText("Mine explosions");
  await expect(whereabouts(page)).toContainText("An example");

  await page.goBack();
  await expect(whereabouts(page)).toContainText("Kept as");
  await page.goBack();
  await expect(editor(page)).toHaveText(normal("older"));
  await editor(page).fill(normal("branch"));
  await onShelf(page, "Copy of Darwin’s maize", "Open");
  await expect(editor(page)).toHaveText(normal("newer"));
});

test("Copy link and Save carry a text that does not compile, with its settings", async ({ bench, page, context, browser }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await bench.open("#/model?example=darwin&seed=77");
  await editor(page).fill("model { help ~ me");
  await bench.choose("Share");
  await bench.button("Copy link").click();
  await expect(bench.button("Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const saved = await bench.download(bench.button("Save the experiment"));

  for (const way of ["link", "file"]) {
    const lecturer = new Workbench(await browser.newPage(), bench.url);
    await lecturer.page.goto(way === "link" ? link : bench.url);
    await lecturer.atRest();
    if (way === "file") await lecturer.drop({ "help.json": saved });
    await expect(editor(lecturer.page)).toHaveText("model { help ~ me");
    await lecturer.choose("Share");
    expect(JSON.parse(String(await lecturer.download(lecturer.button("Save the experiment")))).source).toEqual(JSON.parse(String(saved)).source);
    await lecturer.button("Close").click();
    await editor(lecturer.page).fill(normal("mended"));
    await expect(lecturer.page).toHaveURL(/sampler=as-written&seed=77/);
    await lecturer.page.close();
  }
});

test("a pasted table travels as it was typed, and the command line runs it", async ({ bench, page }, { outputDir }) => {
  await bench.open("#/model?example=darwin");
  await editor(page).fill(MEAN);
  await tab(page, "Data");
  await editor(page, "Data").fill("y,site\n4,north\n6,south\n");
  await expect(status(page)).toContainText("2 observations");
  await expect(page).toHaveURL(/north/);
  await bench.choose("Share");
  writeFileSync(`${outputDir}.json`, await bench.download(bench.button("Save the experiment")));
  for (const target of [page.url(), `${outputDir}.json`]) expect(mixwell("run", target)).toMatch(/mu +(4\.9|5\.0)/);
});

const FAULTS = {
  blocked: "Object.defineProperty(window, 'indexedDB', { get() { throw new DOMException('', 'SecurityError'); } })",
  full: "IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); }",
  "a later version's": "indexedDB.open('mixwell', 2)",
};
for (const [fault, script] of Object.entries(FAULTS)) {
  test(`with storage that is ${fault}, a model lasts as long as the tab, and the page says so`, async ({ bench, page }) => {
    await page.addInitScript(script);
    await openLargeModel(bench);
    await expect(status(page)).toContainText("will go when the tab closes");
    await pickExample(page, COAL);
    await expect(status(page)).not.toContainText("tab closes");
    await page.reload();
    await onShelf(page, "heights", "Open");
    await expect(status(page)).toContainText(/4,000 observations.*tab closes/);
  });
}

test("the first model asks for persistent storage", async ({ bench, page }) => {
  await page.addInitScript("navigator.storage.persist = async () => (window.hasAsked = true)");
  await bench.open("#/model");
  expect(await page.evaluate("window.hasAsked")).toBeUndefined();
  await editor(page).press("Space");
  await expect.poll(() => page.evaluate("window.hasAsked")).toBe(true);
});

test("salinity.csv is data, it leaves the constants alone, and a space leaves a slider alone", async ({ bench, page }) => {
  await bench.open(`#/model?${new URLSearchParams({ model: MEAN.replace("mu, 1", "mu, tau"), values: "list(tau = 0.5, N = 2, y = c(3, 4))" })}`);
  await bench.slide("tau", 5);
  await bench.drop({ "salinity.csv": "y\n30\n32\n34\n" });
  await expect(status(page)).toContainText("3 observations");
  await expect(page.getByRole("alert")).toContainText("Kept from before: “tau”");
  await tab(page, "Data");
  await editor(page, "Data").press("Space");
  await bench.atRest();
  await expect(studio(page).getByRole("slider")).toHaveAttribute("aria-valuetext", "5");
  await editor(page, "Data").fill("list(tau = 0.25, N = 2, y = c(3, 4))");
  await expect(studio(page).getByRole("slider")).toHaveAttribute("aria-valuetext", "0.25");
});
