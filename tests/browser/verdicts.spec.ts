// The words on the stage against its picture.

import type { Page } from "@playwright/test";
import { expect, mixwell, test, type Workbench } from "./workbench.ts";

const story = (page: Page) => page.locator(".story > span");
const plane = (bench: Workbench, card: string) => bench.card(card).getByRole("img", { name: /^Plane/ });

/** Plays at a pace that the crowds keep up with, and pauses some time after `iteration`. */
async function playPast(bench: Workbench, iteration: number) {
  await bench.page.getByRole("combobox", { name: "Speed" }).selectOption("100 steps/s");
  await bench.button("Play").click();
  await expect.poll(async () => Number((await bench.page.locator(".counter").innerText()).replace(/\D/g, ""))).toBeGreaterThan(iteration);
  await bench.button("Pause").click();
  await bench.settled();
}

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

test("a crowd that passes through the posterior has not arrived", async ({ bench, page }) => {
  await bench.open();
  await bench.type("γ", "-20");
  await expect(bench.verdict("Marginal")).toContainText("too small");
  await playPast(bench, 30);
  await expect(story(page)).toHaveText("Standard, Conditional and ASIS have arrived; Marginal is off target.");
});

test("a crowd that is off the banana has not arrived, whatever its x", async ({ bench, page }) => {
  await bench.open("#/shapes");
  await page.getByRole("combobox", { name: /shape/i }).first().selectOption({ label: "Banana" });
  await bench.button("Restart").click();
  for (let step = 0; step < 2; step++) await bench.button("Step").click();
  await bench.settled();
  await expect(story(page)).toContainText("Each dot is a chain");
});

test("a link gives the same crowd and the same counts on a slow device", async ({ bench, page }) => {
  const link = "#/multivariate-t?v=1&data=simulated&dimension=4&nu=1&sampler=standard&sampler=asis&seed=12&start=log_scale:1.2,size:1&show=log_det_sigma";
  const told = async () => {
    await page.goto("about:blank");
    await bench.open(link);
    await bench.settled();
    const release = await story(page).innerText();
    await playPast(bench, 60);
    return [release, await story(page).innerText()];
  };
  const usual = await told();
  expect(usual[1]).toContain("All have arrived");
  await page.route("**/*.js", async (route) => {
    const response = await route.fetch();
    const hurry = "{ const now = performance.now.bind(performance); if (!self.document) performance.now = () => 50 * now(); }\n";
    await route.fulfill({ response, body: hurry + (await response.text()) });
  });
  expect(await told()).toEqual(usual);
});

test("no crowd is said to arrive at one mode of two", async ({ bench, page }) => {
  await bench.open(`#/model?${new URLSearchParams({ model: "model { m ~ dnorm(0, 0.01) s ~ dnorm(0, 1) y ~ dnorm(m * m + s, 8) }", values: "y <- 9" })}`);
  await playPast(bench, 40);
  await expect(story(page)).not.toContainText("arrive");
});

for (const lab of ["linkage", "latent-class"]) {
  test(`${lab}: a sampler that is wrong in theory gets no figure, no tie and no count`, async ({ bench, page }) => {
    await bench.open(`#/${lab}`);
    await expect(story(page)).toContainText("Dirichlet sampling is off target");
    await expect(bench.card("Dirichlet").locator(".multiple")).toHaveCount(0);
    await bench.view("Cloud");
    await expect(page.locator(".finding")).toContainText("Dirichlet sampling is off target");
  });
}

for (const link of ["#/model?example=eight_schools", "#/censored", "#/poisson-ar1?draws=300"]) {
  test(`every crowd of ${link} leaves one point`, async ({ bench, page }) => {
    await bench.open(link);
    await bench.button("Restart").click();
    await bench.settled();
    // The middle of the darkest spot of the moving layer, where all the dots lie on one another.
    const starts = await page.locator("article .figures canvas:last-child").evaluateAll((layers: HTMLCanvasElement[]) =>
      layers.map((layer) => {
        const { data, width } = layer.getContext("2d")!.getImageData(0, 0, layer.width, layer.height);
        const solid = Array.from({ length: data.length / 4 }, (_, pixel) => pixel).filter((pixel) => data[4 * pixel + 3] > 250 && Math.max(...data.slice(4 * pixel, 4 * pixel + 3)) < 70);
        const middle = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];
        return [middle(solid.map((pixel) => pixel % width)), middle(solid.map((pixel) => Math.floor(pixel / width)))];
      }),
    );
    expect(starts.length).toBeGreaterThan(1);
    for (const [x, y] of starts) expect(Math.hypot(x - starts[0][0], y - starts[0][1]), String(starts)).toBeLessThan(4);
  });
}

test("three samplers that are one and the same take the same time", async ({ bench, page }) => {
  await bench.open("#/model?example=eight_schools&plain=theta&sampler=as-written&sampler=non-centred&sampler=asis&seed=1");
  await playPast(bench, 120);
  const findings = await Promise.all(["As written", "Non-centred", "Interwoven"].map(async (card) => (await plane(bench, card).getAttribute("aria-label"))!.replace(card, "")));
  expect(new Set(findings).size).toBe(1);
  await expect(story(page)).not.toContainText("has not");
});

for (const link of ["#/model?example=eight_schools", "#/student-t", "#/shapes?shape=funnel"]) {
  test(`${link}: each card has its own figure, and the bars and the prose agree with it`, async ({ bench, page }) => {
    await bench.open(link);
    const shown = await page.getByRole("combobox", { name: "Show" }).inputValue();
    const samplers = JSON.parse(mixwell("run", page.url(), "--json")).samplers;
    const ess: number[] = samplers.map((own: { variables: { name: string; ess_bulk: number }[] }) => own.variables.find(({ name }) => name === shown)!.ess_bulk);
    const figures = (await page.locator(".multiple b").allTextContents()).slice(1).map((text) => text.replace(/[≈×]/g, ""));
    expect(figures.map(Number)).toEqual(ess.slice(1).map((own) => Number((own / ess[0]).toPrecision(2))));
    const quoted = /worth about ([\d.]+)/.exec((await page.locator(".ranking").textContent())!);
    if (quoted) expect(figures).toContain(quoted[1]);
  });
}

test("a tie is marked on each card that shares it", async ({ bench, page }) => {
  await bench.open();
  await expect(page.locator(".multiple .tie")).toHaveCount(3);
  await bench.card("Marginal").locator(".multiple").hover();
  await expect(page.getByRole("tooltip")).toContainText("it ties with Conditional and ASIS");
});

test("a run that has not converged gets no tick and no rank, and the cause does not change with Show", async ({ bench, page }) => {
  await bench.open("#/model?example=eight_schools&draws=600");
  const footer = bench.card("As written").locator("footer");
  await expect(footer.locator(".rhat > span")).toHaveText(/R-hat 1\.\d+/);
  await expect(footer).not.toContainText("✓");
  await expect(bench.card("Non-centred").locator(".multiple b")).toContainText("≈");
  const made = bench.panel("What Mixwell made of it");
  await expect(made).toContainText("not ranked: As written");
  const cause = /The data say little about each effect: they resolve \d+\s% of the variance of theta\[j\]/;
  await expect(made).toContainText(cause);
  const before = cause.exec(await made.innerText())![0];
  for (const quantity of ["mu", "theta[1]"]) {
    await page.getByRole("combobox", { name: "Show" }).selectOption(quantity);
    await expect(made).toContainText(`For ${quantity}, by the draw:`);
    await expect(made).toContainText(before);
  }
});

test("Results is from the sampler whose worst node is best for its work, whatever is shown", async ({ bench, page }) => {
  for (const show of ["mu", "tau", "theta[1]"]) {
    await bench.visit(`#/model?example=eight_schools&sampler=as-written&sampler=non-centred&draws=500&tab=results&show=${show}`);
    await expect(page.locator(".heading")).toContainText("draws from Non-centred,");
  }
  await bench.visit("#/model?example=eight_schools&sampler=as-written&sampler=non-centred&draws=500&tab=results&k=0.1");
  await expect(page.locator(".heading")).toContainText("draws from As written,");
});

test("the map of working priors says of which quantity its colours are", async ({ bench, page }) => {
  await bench.visit("#/student-t?data=t1&sampler=marginal:beta=0:gamma=20&show=tau&tab=working-prior&draws=1000");
  await expect(bench.verdict("Marginal")).toContainText("too small");
  await expect(bench.panel("Map of working priors").locator(".key")).toContainText("The draws of τ");
  await expect(page.locator(".regime")).not.toContainText(/too (large|small)/);
});

test("a histogram owns up to the draws that it leaves out", async ({ bench }) => {
  await bench.open(`#/model?${new URLSearchParams({ model: "model { x ~ dt(0, 1, 1) T(0, ) }" })}`);
  await expect(bench.panel("Draws as a histogram").getByRole("img")).toHaveAccessibleName(/Not drawn: \d+\s% off to the right/);
});

test("a wild start leaves the posterior in sight", async ({ bench, page }) => {
  await bench.open("#/two-level?start=theta:1e50");
  await bench.settled();
  await page.mouse.move(...(await bench.pointIn(page.getByRole("article").first(), 0.97, 0.5)));
  await page.mouse.down();
  await page.mouse.up();
  await expect(page).toHaveURL(/start=theta:\d{1,3}(\.\d+)?,/);
});

test("the graph of eyes has both centres, and no edge of any example passes behind a node", async ({ bench, page }) => {
  await bench.open("#/model?example=eyes&draws=20&warmup=0");
  await bench.button("Graph").click();
  const graph = page.getByRole("img", { name: /^The model’s graph/ });
  await expect(graph).toHaveAccessibleName(/centre\[1\] to centre\[2\].*gap to centre\[2\]/);
  await expect(graph).not.toHaveAccessibleName(/gap to centre\[1\]/);
  for (const example of ["eyes", "rats", "seeds", "pump", "coal", "motorettes", "nile", "jaws", "darwin", "eight_schools"]) {
    await bench.open(`#/model?example=${example}&draws=20&warmup=0`);
    await expect(page).toHaveURL(new RegExp(`v=1&.*example=${example}`));
    const crossings = await graph.evaluate((svg) => {
      const nodes = [...svg.querySelectorAll<SVGRectElement>("g:not(.plate) > rect")].map((node) => node.getBBox());
      const points = [...svg.querySelectorAll("path")].flatMap((edge) => Array.from({ length: 200 }, (_, step) => edge.getPointAtLength((step / 200) * edge.getTotalLength())));
      return points.filter(({ x, y }) => nodes.some((node) => x > node.x + 1 && x < node.x + node.width - 1 && y > node.y && y < node.y + node.height)).length;
    });
    expect(crossings, example).toBe(0);
  }
});

test("a sampler that is off target wins neither the bars nor a sweep", async ({ bench, page }) => {
  await bench.open("#/student-t?sampler=standard&sampler=marginal:beta=0:gamma=20&sweep=gamma");
  await expect(page.locator(".worth li")).toHaveText([/^Standard\d+$/, "Marginaloff target"]);
  await bench.view("Sweep");
  const values = bench.panel("Values of the sweep");
  await expect(values.locator("tr", { has: page.locator(".best") }).getByRole("rowheader")).toHaveText("0");
  await expect(values).toContainText("†: off target, so not ranked.");
});
