import { expect, mixwell, test } from "./workbench.ts";

test("the address holds the experiment: reload, Back and Forward", async ({ bench, page }) => {
  await bench.open();
  await page.getByRole("combobox", { name: "Data" }).selectOption("darwin");
  await bench.setUp();
  await bench.type("Seed", "99");
  await bench.button("Close").click();
  await bench.type("α", "0.25");
  await expect(page).toHaveURL(/#\/student-t\?v=1&data=darwin&.*conditional:alpha=0.25.*&seed=99/);
  const draws = await bench.draws("Conditional, α = 0.25");
  await page.reload();
  expect(await bench.draws("Conditional, α = 0.25")).toBe(draws);
  await page.goBack();
  expect(await bench.draws("Conditional, α = 0.5")).not.toBe(draws);
  await page.goForward();
  expect(await bench.draws("Conditional, α = 0.25")).toBe(draws);
});

test("Copy link copies the address", async ({ bench, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await bench.open("#/two-level?variance=3");
  await bench.button("Share").click();
  await bench.button("Copy link").click();
  await expect(bench.button("Copied")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(page.url());
});

test("a damaged link says what was wrong, as text, and keeps the rest", async ({ bench, page }) => {
  await bench.open("#/student-t?v=1&data=chem&nu=<b>2</b>&sampler=gibbs&sampler=asis");
  await expect(page.getByRole("alert")).toContainText("not “<b>2</b>”");
  await expect(page.getByRole("alert")).toContainText("no sampler “gibbs”");
  await expect(page).toHaveURL(/data=chem&nu=1&sampler=asis&seed=12$/);
});

for (const lab of JSON.parse(mixwell("list", "--json")).labs) {
  test(`${lab.id}: the page and the command line agree on the first 1,000 draws`, async ({ bench, page }) => {
    for (const sampler of lab.samplers) {
      await bench.open(`#/${lab.id}?v=1&sampler=${sampler.id}&draws=1000&chains=1&seed=7`);
      const cells = (csv: string) => csv.trim().split("\n").slice(1).flatMap((row) => row.split(",").map(Number));
      const ours = cells(await bench.draws(sampler.name));
      const theirs = cells(mixwell("run", page.url(), "--out", "-"));
      expect(ours.length).toBe(theirs.length);
      expect(ours.length).toBeGreaterThanOrEqual(4000);
      expect(ours.reduce((worst, value, index) => Math.max(worst, Math.abs(value - theirs[index])), 0)).toBeLessThan(1e-9);
    }
  });
}

test("a held arrow key is one gesture in the history", async ({ bench, page }) => {
  await bench.open("#/student-t?sampler=marginal:gamma=-3");
  const before = await page.evaluate(() => history.length);
  const slider = page.locator('[data-knob="gamma"]').getByRole("slider");
  await slider.focus();
  for (let repeats = 0; repeats < 8; repeats++) await page.keyboard.down("ArrowRight");
  await page.keyboard.up("ArrowRight");
  await expect(page).toHaveURL(new RegExp(`gamma=${(await slider.getAttribute("aria-valuetext"))!.replace("−", "-")}&`));
  // One entry is the first press's, before the key began to repeat.
  expect(await page.evaluate(() => history.length)).toBe(before + 2);
});
