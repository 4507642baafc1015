import { expect, test } from "./workbench.ts";

test("opens with four samplers playing on Newcomb's data", async ({ bench, page }) => {
  await bench.open();
  await expect(page.getByRole("article").getByRole("heading")).toHaveText([/Standard/, /Conditional/, /Marginal/, /ASIS/]);
  await expect(page.getByRole("combobox", { name: "Data" })).toHaveValue("newcomb");
  await expect(page.locator(".counter")).toHaveText(/iteration \d\d/);
  await expect(bench.card("Marginal")).toContainText("Same chain as ASIS");
  await expect(page.locator(".ranking")).toContainText("Conditional, Marginal and ASIS tie");
  await bench.moreOn("ASIS");
  await expect(bench.card("ASIS").locator('[data-score="ESS/s"] b')).toHaveText(/\d/);
  await bench.card("ASIS").locator('[data-score="R-hat"]').hover();
  await expect(page.getByRole("tooltip")).toContainText("can agree and still be wrong");
});

// The expected values are those of tests/reference/lag1.csv.
test("ν and α move the autocorrelations to their known values", async ({ bench, page }) => {
  await bench.open("#/student-t?show=tau");
  await bench.slide("nu", 4);
  await page.getByRole("slider", { name: "α" }).hover();
  await expect(page.getByText("1/(1 + ν) = 0.20")).toBeVisible();
  await bench.expectLag1("Standard", 0.454);
  await bench.expectLag1("Conditional", 0.558);
  await bench.slide("alpha", 0.2);
  await bench.expectLag1("Conditional", 0.317);
  await bench.type("α", "1");
  await bench.expectLag1("Conditional", 0.859);
});

test("γ biases the marginal sampler, and β repairs it", async ({ bench }) => {
  await bench.open();
  await bench.slide("gamma", -5);
  await expect(bench.verdict("Marginal")).toHaveText(/too small by 0\.1[3-6]/);
  await expect(bench.card("Marginal")).not.toContainText("Same chain");
  await bench.slide("gamma", 20);
  await expect(bench.verdict("Marginal")).toHaveText(/too large by 0\.[45]/);
  expect(await bench.score("Marginal", "R-hat")).toBe(1);
  await bench.slide("beta", 0.001);
  await expect(bench.verdict("Marginal")).toHaveText("✓ on target");
});

test("dragging α turns the line, and makes one entry in the history", async ({ bench, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await bench.open();
  const before = await Promise.all(["Conditional", "Standard"].map((card) => bench.planePicture(card)));
  const box = (await page.getByRole("slider", { name: "α" }).boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width, box.y + box.height / 2, { steps: 12 });
  await page.mouse.up();
  await expect(bench.card("Conditional, α = 1")).toBeVisible();
  expect(await bench.planePicture("Conditional")).not.toBe(before[0]);
  expect(await bench.planePicture("Standard")).toBe(before[1]);
  await page.goBack();
  await expect(bench.card("Conditional, α = 0.5")).toBeVisible();
});

test("a setting that cannot be computed says why beside its slider", async ({ bench, page }) => {
  await bench.open();
  await bench.slide("gamma", -100);
  await expect(page.locator('[data-knob="gamma"]').getByRole("alert")).toContainText("γ must exceed −66");
  await bench.type("ν", "lots");
  await expect(page.locator('[data-knob="nu"]').getByRole("alert")).toContainText("from 0.5 to 100");
  await bench.type("γ", "-65.9");
  await expect(bench.verdict("Marginal")).toContainText("diverged");
  await expect(bench.verdict("ASIS")).toHaveText("✓ on target");
  await bench.setUp();
  await bench.type("Chains", "1000");
  await bench.type("Draws", "2000000");
  await expect(page.locator(".run").getByRole("alert")).toContainText("the limit is 1,000 MB");
});

test("a sampler can race against itself", async ({ bench, page }) => {
  await bench.open("#/two-level?variance=1&sampler=conditional:alpha=0");
  await bench.setUp();
  await bench.button("Race another Conditional").click();
  await page.getByRole("textbox", { name: "α" }).last().fill("0.5");
  await page.keyboard.press("Enter");
  await bench.expectLag1("Conditional, α = 0.5", 0);
  await expect(page.locator(".ranking")).toContainText("Conditional 2 leads");
});

test("the toy model's rates are drawn under the measured ones", async ({ bench, page }) => {
  await bench.open("#/two-level");
  for (const [card, rate] of Object.entries({ Sufficient: 0.8, Ancillary: 0.2, Alternating: 0.16, ASIS: 0 })) {
    await bench.expectLag1(card, rate);
  }
  await page.mouse.move(...(await bench.pointIn(page.getByRole("region", { name: "Autocorrelation" }), 0.085, 0.5)));
  await expect(page.getByRole("tooltip")).toContainText(/lag1Sufficient0\.[78]\d\dtheory0\.800/);
});

test("a chain that theory knows to be wrong gets no tick, and a longer run shows its bias", async ({ bench }) => {
  await bench.open("#/student-t?data=t1&sampler=marginal:gamma=1&sampler=asis&draws=1000");
  await expect(bench.card("ASIS").locator(".verdict")).toContainText(/✓ on target ± 0\.0\d/);
  await expect(bench.verdict("Marginal")).toHaveText("bias unseen");
  await bench.button("Run longer").click();
  await expect(bench.verdict("Marginal")).toContainText("too large");
});
