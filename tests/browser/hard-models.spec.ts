// Other people's models: what is pasted with them, and what is said when a run cannot be trusted.

import { readFileSync } from "node:fs";
import { editor, mean, status } from "./studio.ts";
import { expect, test } from "./workbench.ts";

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

const link = (keys: Record<string, string>) => `#/model?v=1&${new URLSearchParams(keys)}`;

function hard(name: string, keys: Record<string, string> = {}) {
  const [model, values] = ["bug", "json"].map((ending) => readFileSync(`tests/reference/hard/${name}.${ending}`, "utf8"));
  return link({ model, values, ...keys });
}

test("a regression on calendar year is right with no initial values, and its coefficients move together", async ({ bench }) => {
  await bench.open(hard("poisson-year-wrong"));
  await expect(bench.verdict("As written")).toHaveText("✓ chains agree");
  await expect(bench.card("As written")).toContainText("together");
  await bench.button("Results").click();
  await expect(bench.panel("Monitored nodes").getByRole("row").nth(1)).toHaveText(/^start−2[89]\./);
});

test("values too near a bound take the tick away, on the card and in Results", async ({ bench, page }) => {
  await bench.open(hard("beta-near-one", { monitor: "b" }));
  await expect(bench.verdict("As written")).toHaveText("✗ cannot be trusted");
  await expect(bench.card("As written")).not.toContainText("✓");
  await bench.button("Results").click();
  // The collapsed sampler never reads those values, and so is chosen. Quadrature gives 0.0126.
  await expect(page.locator(".heading")).toContainText("draws from Collapsed");
  expect(await mean(page, "b")).toBeCloseTo(0.0126, 3);
  await bench.visit(hard("beta-near-one", { monitor: "b", sampler: "as-written", tab: "results" }));
  await expect(page.locator(".heading")).toContainText(/⚠.*values of p lie nearer to a bound/);
});

test("a chain on a minor peak is called lost, though the node on show agrees", async ({ bench }) => {
  const model = "model { m ~ dnorm(5, 4) y ~ dnorm(m^2, 25) other ~ dnorm(0, 1) }";
  await bench.open(link({ model, values: "y <- 25", inits: "list(m = 5) list(m = -5)", monitor: "other", warmup: "0" }));
  await expect(bench.verdict("As written")).toHaveText(/chain [24] is lost/);
});

test("a monitored value that is infinite is said to be, and the others keep their results", async ({ bench, page }) => {
  await bench.open(hard("infinite-monitor", { monitor: "growth,later", show: "growth" }));
  await expect(bench.verdict("As written")).toHaveText("infinite or undefined");
  await expect(page.getByRole("main")).not.toContainText("NaN");
  await bench.button("Results").click();
  await expect(page.locator(".heading")).toContainText("Some draws of growth are infinite or undefined");
  await expect(bench.panel("Monitored nodes").getByRole("row").nth(2)).toHaveText(/^later2\.[23]/);
  await page.getByRole("combobox", { name: "More views" }).selectOption("Cloud");
  await expect(page.getByRole("main")).toContainText("infinite or undefined, so it has no distance");
});

test("a model runs in its R wrapper, and as a page of WinBUGS with its data", async ({ bench, page }) => {
  const model = "model { for (i in 1:n) { w[i] ~ dnorm(m, 1) } m ~ dflat() }";
  await bench.open(link({ model: `cat("\n${model}\n", file = "model.txt")`, values: "“n” <- 2; w <- c(4, 6)" }));
  await expect(status(page)).toContainText("1 unknown, 2 observations");
  await editor(page).fill(`${model}\nData\nlist(n = 3, w = c(4, 5, 6))\nInits\nlist(m = 0)`);
  await expect(status(page)).toContainText("given both beneath the model and in the data");
  await bench.visit(link({ model: `${model}\nData\nlist(n = 3, w = c(4, 5, 6))\nInits\nlist(m = 0)` }));
  await expect(status(page)).toContainText("1 unknown, 3 observations");
  await expect(bench.verdict("As written")).toHaveText("✓ chains agree");
});
