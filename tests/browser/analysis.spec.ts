// A whole analysis of a visitor's own model: results, checks, runs and comparisons.

import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { overflows } from "./overflow.ts";
import { editor, MEAN, mean, pickExample, row, status, studio, tab, verdict } from "./studio.ts";
import { expect, mixwell, test, Workbench } from "./workbench.ts";

const FALLS = readFileSync("tests/reference/hard/falls.bug", "utf8");
const POOLED = FALLS.replace(" + u[hospital[i]]", "").replace(/.*(u\[j\]|sigma).*\n/g, "");
const CSV = readFileSync("tests/reference/hard/falls.csv", "utf8");

const linkTo = (keys: Record<string, string>) => `#/model?${new URLSearchParams({ tab: "results", ...keys })}`;
const plot = (bench: Workbench, title: string) => bench.panel(title).getByRole("img");

async function save(page: Page, label: string) {
  const download = page.waitForEvent("download");
  await page.getByRole("combobox", { name: "Save" }).selectOption({ label });
  return (await download).path();
}

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

for (const [device, viewport] of Object.entries({ laptop: { width: 1366, height: 650 }, phone: { width: 390, height: 664 } })) {
  test(`on a ${device}, offline, the lab goes from a CSV to the comparison of two models`, async ({ bench: served, page, context }, info) => {
    copyFileSync("dist/mixwell.html", info.outputPath("mixwell.html"));
    const bench = new Workbench(served.page, pathToFileURL(info.outputPath("mixwell.html")).href);
    const isPhone = device === "phone";
    const pane = async (name: string) => isPhone && (await bench.button(name).click());
    const view = (name: string) => (isPhone ? page.getByRole("combobox", { name: "View" }).selectOption({ label: name }) : bench.button(name).click());
    await page.setViewportSize(viewport);
    await context.setOffline(true);
    await bench.open();

    await bench.drop({ "falls.bug": FALLS, "falls.csv": CSV });
    await expect(verdict(page)).toHaveText("✓ Four chains agree");
    expect(await mean(page, "sigma")).toBeCloseTo(0.861, 1);
    await expect(row(page, "sigma").locator("svg").last().locator("path")).toHaveCount(4);
    await expect(row(page, "sigma").locator(".density path[stroke-dasharray]")).toHaveCount(1);
    await expect(plot(bench, "u, by hospital")).toHaveAccessibleName(/from u\[Leeds\] at the lowest to u\[Wells\]/);
    await expect(plot(bench, "The tightest pair")).toHaveAccessibleName(/against b0, with a correlation of −0\.9/);
    await expect(bench.panel("Could the model have made y?")).toContainText(/Outside: [01] of 14/);
    await expect(plot(bench, "y, from the prior alone")).toBeVisible();
    await expect(bench.panel("How well it predicts").getByRole("row", { name: "LOO" })).toContainText(/64[2-5]\.\d \(34/);
    await expect(bench.panel("Monitored nodes")).not.toContainText("y.rep");
    await bench.type("Ask for", "RR < 0.8");
    expect(Math.abs((await mean(page, "RR < 0.8")) - 0.83)).toBeLessThan(0.02);
    expect(await page.evaluate(overflows)).toEqual([]);

    await pane("The model");
    await tab(page, "Data");
    await expect(studio(page).getByRole("group", { name: "Levels" })).toContainText("hospital: 1 Bath, 2 Derby");
    await tab(page, "Model");
    await bench.button("My models").click();
    await bench.button("Duplicate").click();
    await page.getByRole("listitem", { name: "Copy of falls" }).getByRole("button", { name: "Open" }).click();
    await expect(page.locator(".whereabouts")).toContainText("Kept as “Copy of falls”");
    await pane("The model");
    await editor(page).fill(POOLED);
    await expect(status(page)).toContainText("153 unknowns");
    await pane("Its results");
    await expect(bench.panel("Could the model have made y?")).toContainText(/Outside: [5-9] of 14/);

    await view("Compare");
    await page.getByRole("checkbox", { name: "falls", exact: true }).check();
    await expect(bench.panel("Criteria")).toContainText("“falls” predicts best");
    await expect(bench.panel("Criteria").getByRole("row", { name: "Copy of falls" })).toContainText(/2[56]\d\.\d \(5[12]\.\d\)/);
    await expect(bench.panel("Shared parameters").getByRole("row", { name: "RR" })).toContainText(/0\.7[34].*0\.76/);
    expect(await page.evaluate(overflows)).toEqual([]);
  });
}

test("the first screen holds the verdict, every row and sixty characters of the model", async ({ bench, page }) => {
  await bench.visit("#/model");
  await studio(page).getByRole("combobox", { name: "Examples" }).selectOption({ label: "falls, by hospital · Simulated" });
  await expect(verdict(page)).toHaveText("✓ Four chains agree");
  for (const part of [row(page, "RR"), plot(bench, "u, by hospital"), plot(bench, "Could the model have made y?")]) await expect(part).toBeInViewport({ ratio: 1 });
  await expect(studio(page).getByRole("region", { name: "What Mixwell made of it" })).toHaveCount(0);
  await editor(page).fill(`${MEAN}\n#${"x".repeat(59)}\n#`);
  const heights = await studio(page).locator(".cm-line:visible").evaluateAll((lines) => lines.map((line) => line.clientHeight));
  expect(heights[1]).toBe(heights[2]);
  expect(await studio(page).locator(".cm-line", { hasText: "xxx" }).locator("span").evaluate((text) => text.getBoundingClientRect().right < text.closest(".cm-editor")!.getBoundingClientRect().right)).toBe(true);

  const width = async () => (await studio(page).boundingBox())!.width;
  const [before, edge] = [await width(), (await studio(page).getByRole("button", { name: "Width of the editor" }).boundingBox())!];
  await page.mouse.move(edge.x + 3, edge.y + 200);
  await page.mouse.down();
  await page.mouse.move(edge.x + 153, edge.y + 200);
  await page.mouse.up();
  expect(Math.abs((await width()) - before - 150)).toBeLessThan(10);
});

test("a model that replaces an example opens on its results, and a released link keeps its view", async ({ bench, page }) => {
  await bench.open("#/model?v=1&example=eight_schools");
  await editor(page).fill(readFileSync("data/models/eight_schools.bug", "utf8").replace("mu ~ dnorm(0", "mu ~ dnorm(1"));
  await expect(page).toHaveURL(/model=/);
  await bench.atRest();
  await expect(bench.button("Race")).toHaveAttribute("aria-pressed", "true");
  await pickExample(page, 1);
  await expect(page).toHaveURL(/example=eight_schools/);
  await bench.atRest();
  await editor(page).fill("model { x ~ dnorm(3, 100) }");
  await expect(row(page, "x")).toBeVisible();
  await bench.visit("#/labs");
  await bench.visit("#/model");
  await expect(row(page, "x")).toBeVisible();
  await bench.open(`#/model?${new URLSearchParams({ v: "1", model: "model { x ~ dnorm(0, 1) }" })}`);
  await bench.visit("#/model?v=1&example=darwin&tab=summary");
  await expect(bench.button("Results")).toHaveAttribute("aria-pressed", "true");
});

test("a stray chain is pointed out in any node, and an improper posterior is said to be", async ({ bench, page }) => {
  const model = "model { a ~ dnorm(0, 1) for (j in 1:2) { u[j] ~ dnorm(0, 0.01) } y ~ dnorm(u[2]^2, 100) }";
  await bench.visit(linkTo({ model, values: "y <- 25", inits: [5, 5, -5, 5].map((u) => `list(a = 0, u = c(0, ${u}))`).join("\n") }));
  await expect(verdict(page)).toHaveText("⚠ Chain 3 strays from the others in u[2]");
  await expect(row(page, "u[2]")).toContainText("chain 3 strays");
  await bench.visit(linkTo({ model: "model { for (i in 1:4) { y[i] ~ dbern(ilogit(b * x[i])) } b ~ dflat() }", values: "list(x = c(-2, -1, 1, 2), y = c(0, 0, 1, 1))" }));
  await expect(verdict(page)).toHaveText("⚠ The posterior looks improper");
});

test("rows and plots enlarge, pairs are chosen, and a bad question is explained", async ({ bench, page }) => {
  await bench.visit("#/model?example=falls&tab=results&draws=600");
  await row(page, "sigma").click();
  await expect(page.getByRole("dialog", { name: "sigma" }).getByRole("img")).toHaveCount(2);
  await bench.button("Close").click();
  await plot(bench, "u, by hospital").click();
  await expect(page.locator(".enlarged")).toHaveAttribute("data-title", "u, by hospital");
  await page.keyboard.press("Escape");
  await page.getByRole("combobox", { name: "+ Pair a node" }).selectOption({ label: "sigma" });
  await expect(plot(bench, "Pairs")).toHaveAccessibleName(/against b0.*sigma against b0.*sigma against u\[/);
  await bench.type("Ask for", "u[Hull] - u[Leeds]; rate[1]");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("“rate” is neither a watched node");
  await page.reload();
  expect(await mean(page, "u[Hull] - u[Leeds]")).toBeCloseTo(2, 1);
});

test("results come before the race has ended, and Cancel leaves none under settings that did not make them", async ({ bench, page }) => {
  const stage = page.getByRole("main");
  await page.goto(`${bench.url}#/model?example=rats&tab=results&sampler=nuts&sampler=as-written&thin=40&draws=500`);
  await expect(stage).toContainText("draws, thinned by 40, from As written");
  await expect(stage).toContainText("Racing the other samplers");
  await bench.button("Cancel").click();
  await expect(stage).toContainText("Stopped.");
  await expect(verdict(page)).toHaveText("✓ Four chains agree");

  await bench.setUp();
  await bench.type("Draws", "20000");
  await bench.button("Close").click();
  await bench.button("Cancel").click();
  await expect(stage.getByRole("heading", { level: 1 })).toHaveText("No results");
  await expect(page.locator(".nodes")).toHaveCount(0);
});

test("a thinned run that is made longer has the command's draws, as CSV and as CODA", async ({ bench, page }, info) => {
  await bench.visit("#/model?example=rats&tab=results&draws=150&sampler=asis&monitor=mu.size,sd.size");
  await bench.setUp();
  await bench.type("Thin by", "3");
  await bench.button("Close").click();
  await bench.button("Run longer").click();
  await expect(page.getByRole("main")).toContainText("4 × 300 draws, thinned by 3,");
  const numbers = (text: string) => text.match(/-?\d[\d.e-]*/g)!.map(Number);
  const expectAlike = (ours: string, theirs: string) => {
    const [a, b] = [ours, theirs].map(numbers);
    expect(a.length).toBe(b.length);
    expect(Math.max(...a.map((value, place) => Math.abs(value - b[place])))).toBeLessThan(1e-8);
  };
  expectAlike(readFileSync(await save(page, "Draws, as CSV"), "utf8"), mixwell("run", page.url(), "--out", "-", "--coda", info.outputPath("coda")));

  const zip = await save(page, "Draws, as CODA");
  await expect(page.getByRole("dialog").getByRole("textbox")).toHaveValue(/read\.coda/);
  execFileSync(process.env.PYTHON ?? "python3", ["-m", "zipfile", "-e", zip, info.outputPath("zip")]);
  for (const name of ["CODAindex.txt", "CODAchain4.txt"]) expectAlike(readFileSync(info.outputPath("zip", name), "utf8"), readFileSync(info.outputPath("coda", name), "utf8"));
});

test("the report is one file with the model, the results and the checks", async ({ bench, page }, info) => {
  await bench.visit("#/model?example=falls&tab=results");
  await expect(bench.panel("How well it predicts")).toBeVisible();
  await bench.atRest();
  writeFileSync(info.outputPath("report.html"), readFileSync(await save(page, "Report, as HTML")));
  await page.goto(pathToFileURL(info.outputPath("report.html")).href);
  for (const words of ["✓ Four chains agree", "u[j] ~ dnorm", "u[Hull]", "Could the model have made y?", "WAIC"]) await expect(page.getByRole("main")).toContainText(words);
  expect(await page.locator("img").evaluateAll((images: HTMLImageElement[]) => images.map((image) => image.naturalWidth > 0))).toEqual([true, true, true, true]);
});

test("a run that is too large offers to drop its monitors, and a model that is too large gives the command", async ({ bench, page }) => {
  await bench.visit(linkTo({ model: "model { for (i in 1:1900) { u[i] ~ dnorm(m, 1) } m ~ dnorm(0, 1e4) }", draws: "17000", sampler: "as-written" }));
  await expect(page.getByRole("main").getByRole("alert")).toContainText("It would fit without u.");
  await bench.button("Stop watching u").click();
  await expect(row(page, "m")).toBeVisible();
  await editor(page).fill("model { for (i in 1:2e6) { u[i] ~ dnorm(m, 1) } m ~ dnorm(0, 1) }");
  await expect(status(page)).toContainText(/2,000,001 nodes.*mixwell run model-experiment\.json/);
});

test("models of other observations are refused", async ({ bench, page }) => {
  await bench.visit("#/model?example=darwin&tab=compare&compare-with=pump&draws=200");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("has 15 observations, and “Example: pumps” has 10");
});

test("draws from elsewhere get the same verdict, rows and questions", async ({ bench, page }) => {
  await bench.visit("#/diagnose");
  await bench.drop({ "draws.csv": mixwell("run", "#/model?example=falls&sampler=asis&draws=1000", "--out", "-") });
  await expect(verdict(page)).toHaveText("✓ Four chains agree");
  await expect(plot(bench, "The tightest pair")).toBeVisible();
  await bench.type("Ask for", "u[6] > u[7]");
  expect(await mean(page, "u[6] > u[7]")).toBe(1);
});
