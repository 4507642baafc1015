// The five papers' methods on a typed model.

import { slowWorkers } from "./slow-workers.ts";
import { studio } from "./studio.ts";
import { expect, test } from "./workbench.ts";

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

const CAUCHY = "#/model?v=1&example=cauchy";

test("the typed t is the front page again, and a wrong working prior is seen to be wrong", async ({ bench, page }) => {
  await bench.open(CAUCHY);
  await expect(page.getByRole("article").getByRole("heading")).toHaveText([/Augmented/, /Conditional/, /Marginal/, /Interwoven/]);
  await expect(bench.card("Marginal").getByRole("img").first()).toHaveAccessibleName(/θ: log\.sigma2.*Ymis: size of q/);
  await bench.expectLag1("Conditional", 0.51);
  await expect(bench.verdict("Marginal")).toHaveText("✓ on target");
  for (const part of [studio(page), page.getByRole("main")]) expect(await part.evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  await expect(page.locator(".more-cards")).toHaveCount(0);

  await bench.slide("alpha", 0.9);
  await bench.expectLag1("Conditional", 0.7);
  await bench.slide("gamma", 20);
  await expect(bench.verdict("Marginal")).toHaveText(/^✗ too large by 0\.3[6-9]/);
  await bench.slide("beta", 1);
  await expect(bench.verdict("Marginal")).toHaveText("✓ on target");
  await bench.slide("nu", 4);
  await expect(bench.card("Conditional")).toContainText("0.20");
});

test("the working prior, the drift and Geweke's test all judge a typed model", async ({ bench, page }) => {
  const race = `${CAUCHY}&draws=1000&sampler=asis&sampler=marginal:gamma=20`;
  await bench.open(`${race}&tab=working-prior`);
  await expect(bench.panel("This working prior")).toContainText("biased, an improper prior");
  await expect(bench.panel("Scheme [2]")).toContainText(/too large.*Drift of log ψ: −0\.09/);
  await page.getByRole("combobox", { name: "More views" }).selectOption("Drift");
  await expect(bench.panel("Shift of the mean").getByRole("row").last()).toHaveText(/0\.[34]\d* ± [\d.]+$/);
  await bench.visit(`${race}&tab=geweke`);
  await expect(bench.panel("Is this sampler right?").getByRole("row")).toHaveText([/Verdict/, /no error found/, /wrong.*log\.sigma2 comes out too large/], { timeout: 60_000 });
  await expect(page.getByRole("main")).not.toContainText("NaN");
});

test("a sampler that is wrong in theory gives no results, and gets no tick for a bias too small to see", async ({ bench, page }) => {
  await bench.visit("#/model?v=1&example=vaso_probit&sampler=augmented&sampler=marginal:gamma=20&tab=summary");
  await expect(page.locator(".heading")).toContainText("draws from Augmented");
  await bench.visit(`${CAUCHY}&draws=200&sampler=marginal:gamma=0.01&tab=geweke`);
  await expect(page.getByRole("row").last()).toContainText("bias unseen");
});

test("a tick does not outlast the settings that earned it", async ({ bench, page }) => {
  const workers = await slowWorkers(page);
  await bench.open(CAUCHY);
  await expect(bench.verdict("Marginal")).toBeVisible();
  await workers.hold();
  await bench.type("prior degrees of freedom", "20");
  await expect(bench.verdict("Marginal")).toBeHidden();
  await expect(bench.verdict("Conditional")).toBeVisible();
  await workers.release();
  await expect(bench.verdict("Marginal")).toHaveText(/too large/);
});

test("Maths writes out what is added, held, rescaled and integrated out, and chips keep their names", async ({ bench, page }) => {
  await bench.open("#/model?v=1&example=rats&draws=200");
  await expect(bench.card("Interwoven").getByRole("button", { name: "prec.size | z", exact: true })).toHaveCSS("font-size", /^1\d/);
  await bench.visit("#/model?v=1&example=rats&draws=200&tab=maths");
  await expect(page.getByRole("group", { name: "Maths" })).toContainText("integrates size out");
  await bench.visit("#/model?v=1&example=stackloss&draws=200&tab=maths");
  for (const line of ["q[d] ~ dgamma(nu / 2, nu / 2)", "holds q × (1 / sigma^2)^α fixed", "sigma → sigma × √g"]) {
    await expect(page.getByRole("group", { name: "Maths" })).toContainText(line);
  }
});

test("a sampler that fits can join, one that does not says why, and a slow augmentation is owned up to", async ({ bench, page }) => {
  await bench.open("#/model?v=1&example=vaso_probit");
  await expect(studio(page)).toContainText("Augmenting mixes worse here");
  const menu = studio(page).getByRole("combobox", { name: "+ Another sampler" });
  await menu.selectOption({ label: "Why not Collapsed?" });
  await expect(page.getByText("which has no conjugate layer")).toBeVisible();
  await bench.setUp();
  await expect(page.getByRole("checkbox", { name: "Collapsed" })).toBeDisabled();
  await bench.button("Close").click();

  await bench.visit("#/model?v=1&example=occupancy&draws=500");
  await expect(studio(page)).toContainText("can be summed out");
  await menu.selectOption({ label: "NUTS" });
  await expect(bench.card("NUTS").locator("footer")).toContainText("samplers agree");
});

test("the collapsed model can be read and taken home, and draws checked against the typed one", async ({ bench, page }) => {
  await bench.open("#/model?v=1&example=pump&monitor=shape,rate");
  const draws = await bench.draws("Collapsed");
  await bench.button("Take it home").click();
  await bench.button("collapsed").click();
  const code = page.getByRole("textbox", { name: "JAGS code" });
  await expect(code).toHaveValue(/~ dnegbin\(/);
  expect(await code.evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  await page.getByRole("link", { name: "Check JAGS’s draws against it" }).click();
  await expect(page.locator(".against")).toContainText("a long run of");
  await bench.drop({ "draws.csv": draws });
  await expect(page.locator(".standing").first()).toContainText("on target");

  // The address holds the model, and a miss is told though another variable is shown.
  await page.reload();
  await expect(page.locator(".against")).toContainText("a long run of");
  await bench.drop({ "shifted.csv": draws.replace(/,([^,\n]*\d)$/gm, (_, rate) => `,${2 * Number(rate)}`) });
  await expect(page.locator(".problem")).toHaveText("✗ Off target: rate.");
});
