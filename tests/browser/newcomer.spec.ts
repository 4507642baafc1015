// What a first visit meets: few controls, words that explain themselves, and a way to choose a method.

import { everyLab, expect, mixwell, test } from "./workbench.ts";

test("the front page has four views in sight, and its model in one line", async ({ bench, page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await bench.open();
  await expect(page.getByRole("navigation", { name: "Views" }).getByRole("button")).toHaveText(["Race", "Working prior", "Sweep", "Maths"]);
  const line = page.locator(".open-lab");
  await expect(line.locator("math")).toHaveCount(3);
  expect(await line.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  await expect(page.locator(".gist:visible")).toHaveCount(4);
});

test("every view of every lab has a headline of its own", async ({ bench, page }) => {
  test.slow();
  for (const id of everyLab()) {
    await bench.visit(`#/${id}?draws=20&warmup=0&chains=1`);
    const views = page.getByRole("navigation", { name: "Views" });
    const names = (await views.locator("button, option").allTextContents()).filter((name) => name !== "More");
    const headlines = new Set<string>();
    for (const name of names) {
      await bench.view(name);
      await bench.frames(2);
      headlines.add((await page.getByRole("main").getByRole("heading", { level: 1 }).textContent())!);
    }
    expect.soft(headlines.size, id).toBe(names.length);
  }
});

test("β, γ, Ymis and ASIS explain themselves where they stand", async ({ bench, page }) => {
  await bench.open();
  for (const [term, words] of [
    [bench.card("Marginal").locator(".symbol", { hasText: "β" }), "β sets that prior’s size"],
    [bench.card("Marginal").locator(".symbol", { hasText: "γ" }), "The larger γ is"],
    [page.locator(".axis-term").first(), "Here they are the weights"],
    [bench.card("ASIS").getByRole("heading"), "ancillarity–sufficiency interweaving strategy"],
  ] as const) {
    await expect(page.getByText(words).filter({ visible: true })).toHaveCount(0);
    await term.hover();
    await expect(page.getByText(words).filter({ visible: true })).toBeInViewport({ ratio: 1 });
  }
});

test("Working prior never says α, and says what Scheme [1] really does", async ({ bench, page }) => {
  await bench.visit("#/student-t?sampler=marginal&tab=working-prior&draws=200");
  expect(await page.getByRole("main").innerText()).not.toContain("α");
  const heading = bench.panel("Scheme [1]").getByRole("heading");
  await expect(heading).toHaveText("Scheme [1]: ψ reset to 1");
  await bench.button("Proper").click();
  await expect(heading).toHaveText("Scheme [1]: ψ from its prior");
});

test("a released link that names a scheme's whole heading still shows it", async ({ bench }) => {
  await bench.visit("#/student-t?v=1&sampler=marginal&tab=working-prior&draws=200&only=plots&panels=Scheme+[2]:+α+carried+over");
  await expect(bench.panel("Scheme [2]")).toBeVisible();
  await expect(bench.panel("Scheme [1]")).toBeHidden();
});

test("the front page says why the three tie, only while they do, and leads to the lesson", async ({ bench, page }) => {
  await bench.open();
  const footnote = page.locator(".footnote");
  await expect(footnote).toContainText("The three tie");
  await bench.type("ν", "10");
  await expect(footnote).toHaveText("Which one, when?");
  await footnote.getByRole("link").click();
  await expect(page.getByRole("complementary", { name: "Lesson" }).getByRole("heading", { level: 1 })).toHaveText("Why they tie");
  await bench.open("#/multivariate-t");
  await expect(footnote).toContainText("No Conditional races");
});

test("Which method? gives the command's figures, says what does not fit, and chooses", async ({ bench, page }) => {
  await bench.open("#/model?example=cancer");
  await bench.view("Which method?");
  await expect(page.locator(".advice")).toContainText(/^Choose /);
  const row = (name: string) => bench.panel("Methods").getByRole("row").filter({ has: page.getByRole("link", { name, exact: true }) });
  await expect(row("Marginal")).toContainText("does not fit this model");
  const [{ variables }] = JSON.parse(mixwell("run", "#/model?example=cancer&sampler=collapsed", "--json")).samplers;
  const least = Math.min(...variables.map((variable: { ess_bulk: number }) => variable.ess_bulk));
  await expect(row("Collapsed").getByRole("cell").nth(2)).toHaveText((least / 10).toFixed(0));
  await expect(page.locator(".chosen")).toHaveCount(1);
  await expect(bench.panel("Methods")).toContainText(/Here it draws .+ \| /);
  await expect(bench.panel("Methods").getByRole("link", { name: "Which one, when?" })).toBeVisible();
  await bench.button("Get the results with it").click();
  await expect(page.locator(".ruling")).toBeVisible();
});

test("the course has units, pictures, one way on, and a short path", async ({ bench, page }) => {
  await bench.visit("#/lessons");
  await expect(page.locator(".unit")).toHaveCount(5);
  await expect(page.locator(".unit .plot:not(.empty)")).toHaveCount(await page.locator(".unit li").count());
  await expect(page.locator(".unit li .short")).toHaveCount(6);
  await expect(page.locator("a[rel=next]")).toHaveText("Start: What is a Gibbs step? ›");
  await bench.visit("#/lessons/gibbs");
  await expect(page.getByRole("link", { name: "Short path" })).toHaveAttribute("href", /lesson=centring&stop=1/);
});

for (const width of [1366, 1024, 768]) {
  test(`Labs begins with the first look, and every row is full at ${width} px`, async ({ bench, page }) => {
    await page.setViewportSize({ width, height: 650 });
    await bench.visit("#/labs");
    const tiles = page.locator(".ideas li");
    await expect(tiles.first()).toContainText("a first look");
    const boxes = await tiles.evaluateAll((all) => all.map((tile) => tile.getBoundingClientRect()).map(({ top, right }) => [Math.round(top), Math.round(right)]));
    expect(new Set(new Map(boxes as [number, number][]).values()).size).toBe(1);
  });
}
