import { expect, test } from "./workbench.ts";

test("dragging the point into each region of the map gives Table 2", async ({ bench, page }) => {
  await bench.open("#/student-t?data=t1&sampler=marginal");
  await bench.button("Working prior").click();
  const map = page.getByRole("region", { name: "Map of working priors" });
  await expect(map).toContainText("98 of 98 runs");
  const gammas = [-100, -50, -20, -10, -5, -2, -1, 0, 1, 2, 5, 10, 20, 50];
  const betas = [0, 0.0001, 0.001, 0.01, 0.1, 1, 10];
  const at = (gamma: number, beta: number) => bench.pointIn(map, (gammas.indexOf(gamma) + 0.5) / 14, (betas.indexOf(beta) + 0.5) / 7);

  await page.mouse.move(...(await at(0, 0)));
  await page.mouse.down();
  for (const [gamma, beta, theory, isMarkovian, verdict] of [
    [10, 0, "biased, an improper prior", true, "too large"],
    [10, 0.1, "correct, a proper prior", false, "on target"],
    [0, 0.0001, "correct, but only in the long run", false, "on target"],
    [-10, 0.1, "biased, an improper prior", false, "too small"],
    [-10, 0, "biased, an improper prior", true, "too small"],
    [0, 0, "correct, the Haar prior", true, "on target"],
  ] as const) {
    await page.mouse.move(...(await at(gamma, beta)), { steps: 4 });
    await expect(page.locator(".regime")).toHaveText(`Scheme [2] in theory: ${theory}`);
    await expect(bench.panel("This working prior")).toContainText(`θ alone is ${isMarkovian ? "a" : "no"} Markov chain`);
    await expect(bench.verdict(`Marginal, β = ${beta}, γ = ${String(gamma).replace("-", "−")}`)).toContainText(verdict);
    await expect(page.getByRole("region", { name: "Scheme [2]" }).locator(".verdict > span")).toContainText(verdict);
    await expect(page.locator(".tip")).toContainText(`Measured: ${verdict}`);
  }
  await page.mouse.move(...(await at(-100, 1)), { steps: 4 });
  await page.mouse.up();
  await expect(page.locator(".regime")).toHaveText("Scheme [2] in theory: not computable");
  await expect(bench.card("Marginal")).toContainText("γ must exceed −100");

  await bench.button("Flat").click();
  await expect(page).toHaveURL(/marginal:beta=0:gamma=-2/);
  await expect(page.getByRole("region", { name: "Scheme [1]" })).toContainText("impossible for γ < 0");
});

test("the first ψ can be set, which shows the slow transient", async ({ bench, page }) => {
  await bench.open("#/student-t?data=t1&sampler=marginal&draws=500&warmup=20&chains=40&tab=working-prior");
  await bench.button("Nearly improper").click();
  await expect(bench.verdict("γ = 2")).toContainText("on target");
  await page.getByRole("region", { name: "This working prior" }).getByRole("textbox").fill("0");
  await page.keyboard.press("Enter");
  await expect(bench.verdict("γ = 2")).toContainText("too large");
});

test("a sweep gives Table 1, and a click goes to a cell", async ({ bench, page }) => {
  await bench.open();
  await bench.view("Sweep");
  await page.getByRole("combobox", { name: "Sweep" }).selectOption("table-1");
  await expect(page.getByText("44 of 44 runs")).toBeVisible();
  await expect(page.getByRole("row", { name: /^0\.2 / }).getByRole("cell").nth(2)).toHaveText(/^0\.2[5-7]\d* \(0\.45\)$/);
  await page.mouse.click(...(await bench.pointIn(page.getByRole("region", { name: "Sweep", exact: true }), 0.96, 0.95)));
  await expect(page).toHaveURL(/data=t9&nu=9&sampler=conditional:alpha=1&/);
  await bench.button("Race").click();
  await bench.expectLag1("Conditional", 0.912);
});

test("a long sweep can be cancelled and resumed", async ({ bench, page }) => {
  await bench.open("#/student-t?data=simulated&n=10000&draws=20&sampler=conditional&tab=sweep&sweep-draws=1000000");
  await bench.button("Cancel").click();
  await expect(page.getByText("0 of 11 runs")).toBeVisible();
  await bench.button("Resume").click();
  await (await bench.setUp()).getByRole("textbox", { name: "Draws" }).fill("30");
  await bench.button("Close").click();
  await page.getByRole("region", { name: "Sweep", exact: true }).getByRole("textbox").fill("50");
  await page.keyboard.press("Enter");
  await expect(page.getByText("11 of 11 runs")).toBeVisible();
});

test("the cloud reaches the target at once under ASIS, and slowly without it", async ({ bench, page }) => {
  await bench.open("#/two-level?variance=0.1&sampler=sufficient&sampler=asis");
  await bench.view("Cloud");
  await expect(page.locator(".finding")).toContainText(/Sufficient (not within 30|after 2\d), ASIS after [12]\./);
  await bench.button("Step").click();
  const before = await bench.planePicture("ASIS");
  await bench.button("Step").click();
  expect(await bench.planePicture("ASIS")).not.toBe(before);
});

test("the convergence tab plots R-hat, ranks and ESS", async ({ bench, page }) => {
  await bench.open("#/multivariate-t?tab=convergence");
  await expect(page.getByRole("img", { name: /^R-hat against iteration.*ASIS 1\.00/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /^Rank histograms.*1\.[1-4]×/ })).toBeVisible();
  await expect(page.getByRole("img", { name: /^ESS against draws.*Standard \d+/ })).toBeVisible();
});
