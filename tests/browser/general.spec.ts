import { expect, mixwell, test } from "./workbench.ts";

test("a race with NUTS gives acceptance, divergences, and worth by the second", async ({ bench, page }) => {
  const link = "#/hierarchical?sampler=asis&sampler=nuts&show=log_tau";
  await bench.open(link);
  const nuts = JSON.parse(mixwell("run", link, "--json")).samplers[1];
  expect(nuts.divergences).toBeGreaterThan(0);
  await expect(bench.card("NUTS").locator(".proposals")).toContainText(/\d+ % accepted.*\d+ divergent/);
  await expect(bench.card("ASIS").locator(".proposals")).toHaveCount(0);
  await expect(bench.panel("What a second is worth").getByRole("listitem")).toHaveText([/ASIS.*\d/, /NUTS.*\d/]);
  await expect(bench.panel("What a second is worth")).toBeInViewport({ ratio: 1 });
  await page.goto(`${bench.url}#/hierarchical`);
  await expect(bench.panel("What a second is worth")).toHaveCount(0);
});

test("a slider sets Metropolis's jump, and the plane follows", async ({ bench, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await bench.open("#/shapes?rho=0&sampler=metropolis:jump=0.1");
  await expect(page.locator(".proposals")).toContainText("95 % accepted");
  const before = await bench.planePicture("Metropolis");
  await bench.type("δ", "5");
  await expect(page.locator(".proposals")).toContainText(/^[78] % accepted/);
  expect(await bench.planePicture("Metropolis")).not.toBe(before);
});

test("volatility takes a file of prices, says what it made of them, and draws their path", async ({ bench, page }) => {
  await bench.open("#/volatility?sampler=asis&draws=200");
  await bench.drop({ "prices.csv": `close\n${"100\n101\n101\n99.5\n".repeat(9)}` });
  await bench.button("Use these data").click();
  await expect(bench.card("ASIS")).toContainText(/Zero returns \(9\).*approximation/);
  await bench.view("Volatility");
  await expect(page.getByRole("img", { name: /two sds of the imputed volatility/ })).toBeVisible();
});

for (const link of ["#/hierarchical?sampler=nuts&sampler=nuts-non-centred&show=log_tau", "#/logistic?sampler=hmc&sampler=nuts", "#/shapes?shape=funnel&sampler=metropolis&sampler=nuts", "#/student-t?sampler=hmc&sampler=nuts"]) {
  test(`a sampler that tunes itself makes the command line's draws: ${link}`, async ({ bench, page }) => {
    await bench.open(link);
    const shown = await page.getByRole("combobox", { name: "Show" }).inputValue();
    for (const [index, { variables }] of JSON.parse(mixwell("run", link, "--json")).samplers.entries()) {
      const { lag1 } = variables.find((variable: { name: string }) => variable.name === shown);
      const score = await page.locator('[data-score="lag-1"] b').nth(index).innerText();
      expect.soft(Math.abs(Number(score.replace("−", "-")) - lag1), `card ${index + 1}`).toBeLessThan(0.0051);
    }
  });
}
