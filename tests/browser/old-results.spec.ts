// Nothing that was made for one experiment stands under another's names.

import type { Page } from "@playwright/test";
import { slowWorkers } from "./slow-workers.ts";
import { editor, studio } from "./studio.ts";
import { expect, test } from "./workbench.ts";

const stage = (page: Page) => page.getByRole("main");
const normalMean = (precision: number) => `model { x ~ dnorm(0, 1) m ~ dnorm(0, ${precision}) }`;

async function expectNoResults(page: Page) {
  await expect(stage(page).locator(".multiple, .badge, .worth li, .plot:not(.empty)")).toHaveCount(0);
  await expect(stage(page).locator(".score b", { hasText: /\d/ })).toHaveCount(0);
}

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

test("the next stop of a gallery shows nothing of the last, before or after Cancel", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  await bench.visit("#/figures");
  await page.getByRole("link", { name: /^Figures 5 and 13/ }).click();
  await expect(bench.card("Scheme D").locator(".multiple")).toContainText("×");
  const next = page.getByRole("link", { name: /Next stop/ });
  await expect(next).toBeVisible();
  await workers.hold();
  await next.click();
  await expectNoResults(page);
  await bench.button("Cancel").click();
  await expect(stage(page)).toContainText("Stopped.");
  await workers.release();
  await bench.atRest();
  await expectNoResults(page);
  await bench.button("Resume").click();
  await expect(bench.card("Scheme D").locator(".multiple")).toContainText("×");
});

test("a sampler that joins another model's race has none of the last model's scores", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  await bench.open("#/model?example=eight_schools");
  await workers.hold();
  await studio(page).getByRole("combobox", { name: "Examples" }).selectOption({ index: 6 });
  await expect(stage(page)).toHaveText(/Compiling…/);
  await workers.release();
  await bench.button("Race").click();
  await expect(bench.verdict("As written")).toBeVisible();
  await workers.hold();
  await studio(page).getByRole("combobox", { name: "+ Another sampler" }).selectOption({ label: "NUTS" });
  await expect(page.getByRole("article")).toHaveCount(2);
  await expectNoResults(page);
});

test("Cancel never puts back a model that the editor has left", async ({ bench, page }) => {
  await bench.visit("#/model?example=seeds&draws=200&warmup=50&tab=summary");
  await expect(bench.panel("Monitored nodes")).toContainText("sd.plate");
  await bench.setUp();
  await bench.type("Draws", "200000");
  await bench.button("Close").click();
  await editor(page).fill((await editor(page).innerText()).replace("dunif(0, 5)", "dunif(0, 0.1)"));
  await expect(page).toHaveURL(/model=.*0\.1/);
  await stage(page).getByRole("button", { name: "Cancel" }).click();
  await expect(stage(page)).toContainText("Stopped.");
  await expect(bench.panel("Monitored nodes")).toHaveCount(0);
  await bench.choose("Share");
  expect(String(await bench.download(bench.button("Save the experiment")))).toContain("dunif(0, 0.1)");
});

test("Cancel after a slider puts the slider back under its results", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  await bench.open("#/student-t?sampler=conditional:alpha=0.5");
  const lag1 = await bench.score("Conditional", "lag-1");
  await workers.hold();
  await bench.type("α", "1");
  await bench.button("Cancel").click();
  await workers.release();
  await bench.atRest();
  expect(await bench.score("Conditional, α = 0.5", "lag-1")).toBe(lag1);
});

test("an error gives way to a sign while the corrected model compiles, which can be cancelled", async ({ bench, page }) => {
  const [workers, status] = [await slowWorkers(page), studio(page).getByRole("status")];
  await bench.open("#/model");
  await editor(page).fill(normalMean(1).replace("dnorm", "dnrom"));
  await expect(status).toContainText("dnrom");
  await workers.hold();
  await editor(page).fill(normalMean(1));
  await expect(status).toContainText("Compiling…");
  await expect(status).not.toContainText("dnrom");
  await status.getByRole("button", { name: "Cancel" }).click();
  await workers.release();
  await expect(status).toHaveText(/Stopped.*the last model that ran/);
  await status.getByRole("button", { name: "Resume" }).click();
  await expect(status).toContainText("2 unknowns");
});

test("a refusal goes as soon as its cause is edited", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  const model = (size: number) => `model { for (i in 1:${size}) { x[i] ~ dnorm(0, 1) } }`;
  await bench.visit(`#/model?${new URLSearchParams({ model: model(900), draws: "1000000" })}`);
  await expect(stage(page).getByRole("alert")).toContainText("This run needs");
  await workers.hold();
  await editor(page).fill(model(2));
  await expect(stage(page).getByRole("alert")).toHaveCount(0);
  await workers.release();
  await expect(stage(page)).toContainText("Sampling");
  await expect(stage(page).getByRole("alert")).toHaveCount(0);
});

test("an example's banner stays in its lab", async ({ bench, page }) => {
  await bench.open("#/censored");
  await bench.button("Try “A run that never fails”").click();
  await expect(page.getByRole("alert")).toContainText("A run that never fails");
  await bench.chooseLab("two-level");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the cloud says that it is working, can be cancelled, and then plays from its start", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await bench.open("#/two-level");
  await page.getByRole("combobox", { name: "Speed" }).selectOption("flat out");
  await expect(page.locator(".counter")).toHaveText("iteration 2,700");
  await page.getByRole("combobox", { name: "Speed" }).selectOption("0.4 steps/s");
  await workers.hold();
  await bench.view("Cloud");
  await expect(stage(page)).toContainText("Releasing the cloud…");
  await bench.button("Cancel").click();
  await workers.release();
  await expect(page.locator(".counter")).toHaveText("iteration 1");
  await bench.button("Resume").click();
  await expect(bench.panel("Distance from the target").locator(".plot:not(.empty)")).toBeVisible();
  await expect(bench.button("Pause")).toBeVisible();
});

test("Cancel leaves no scheme’s verdict under another working prior", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  await bench.visit("#/student-t?data=t1&sampler=marginal&tab=working-prior");
  const verdict = bench.panel("Scheme [2]").locator(".verdict");
  await expect(verdict).toContainText("on target");
  await expect(bench.panel("Map of working priors")).toContainText("98 of 98 runs");
  // Holds the workers as the card's new verdict appears, which is when the schemes are sent for.
  await workers.holdWhen("article .verdict.bad");
  await bench.type("γ", "20");
  await expect(stage(page)).toContainText("Running both schemes…");
  await page.locator(".waiting").getByRole("button", { name: "Cancel" }).click();
  await expect(verdict).toHaveCount(0);
  await workers.release();
  await page.locator(".waiting").getByRole("button", { name: "Resume" }).click();
  await expect(verdict).toContainText("too large");
});
