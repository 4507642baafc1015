// Right draws are never called wrong, and a user's data are run as they are.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, mixwell, test } from "./workbench.ts";

const REGRESSION = `cured,dose,site\n${Array.from({ length: 900 }, (_, n) => `${Number((n * 7) % 10 < 2 + (n % 6))},${n % 6},${n % 4 ? "north" : "south"}`).join("\n")}`;

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

test("the Two-level script's draws pass against Two-level, and against the settings that it was saved with", async ({ bench, page }) => {
  const scriptsDraws = async () => execFileSync("Rscript", ["-"], { input: await bench.download(bench.button("Save the script")), maxBuffer: 1e8 });
  await bench.open();
  await bench.chooseLab("two-level");
  await bench.view("Code");
  const opening = await scriptsDraws();
  await bench.type("V", "9");
  await expect(page.getByRole("group", { name: "Script" })).toContainText("<- 9");
  const moved = await scriptsDraws();

  await page.getByRole("link", { name: "Check them" }).click();
  await bench.drop({ "moved.csv": moved });
  await expect(page.locator(".against")).toContainText("V = 9");
  await expect(page.locator(".standing")).toContainText("on target");
  await page.getByRole("combobox", { name: "Check against" }).selectOption("");
  await page.getByRole("combobox", { name: "Check against" }).selectOption("two-level");
  await expect(page.locator(".against")).toContainText("V = 1;");
  await expect(page.locator(".standing")).toContainText("too wide");
  await bench.drop({ "opening.csv": opening });
  await expect(page.locator(".standing")).toContainText("on target");
});

test("the menu checks against what each lab opens with", async ({ bench, page }) => {
  await bench.visit("#/labs");
  const openings = await page.locator(".tiles a[href*='?']").evaluateAll((links) => links.map((link) => link.getAttribute("href")!));
  await bench.visit("#/diagnose");
  await page.getByRole("combobox", { name: "Check against" }).selectOption("censored");
  await expect(page.getByRole("alert")).toContainText(/[Ss]imulated.*has no exact posterior/);
  for (const lab of ["robit", "two-parameter"]) {
    const opening = openings.find((link) => link.startsWith(`#/${lab}?`))!;
    const last = new URLSearchParams(opening.split("?")[1]).getAll("sampler").at(-1)!;
    await page.getByRole("combobox", { name: "Check against" }).selectOption(lab);
    await bench.drop({ [`${lab}.csv`]: mixwell("run", opening, "--sampler", last, "--out", "-") });
    await bench.atRest();
    await expect(page.locator(".standing"), lab).toContainText("on target");
  }
});

test("a link to a typed model, or to large data, is not called damaged; coefficients have their columns' names", async ({ bench, page }) => {
  await bench.open("#/probit?draws=1000&sampler=px-da");
  await bench.drop({ "trial.csv": REGRESSION });
  await bench.button("Use these data").click();
  await expect(page.getByRole("combobox", { name: "Show" }).getByRole("option")).toContainText(["β₁ (intercept)", "β₂ (dose)", "β₃ (site=south)"]);
  await bench.atRest();
  const [link, draws] = [page.url(), await bench.draws("")];
  expect(link).toContain("file=trial.csv");
  await bench.choose("Share");
  const saved = await bench.download(bench.button("Save the experiment"));

  await bench.visit("#/diagnose");
  await page.reload();
  await bench.type("or a link", link);
  await expect(page.getByRole("alert")).toContainText("Drop the saved experiment here");
  await bench.drop({ "saved.json": saved });
  await expect(page.locator(".against")).toContainText("“trial.csv”, 900 rows");
  await bench.drop({ "draws.csv": draws });
  await expect(page.locator(".standing")).toContainText("on target");
});

test("a knob that alters the data is reset on import, and any other is named", async ({ bench, page }) => {
  for (const [link, said, kept] of [["#/hierarchical?scale=0.1", "scale=1", /scale=1&/], ["#/student-t?nu=7", "ν = 7", /nu=7&/]] as const) {
    await bench.open(link);
    await bench.drop({ "studies.csv": "estimate,se\n0.1,0.3\n0.9,0.4\n0.4,0.2\n0.2,0.5\n0.7,0.3\n" });
    await bench.button("Use these data").click();
    await expect(page.getByRole("alert")).toContainText(said);
    await expect(page).toHaveURL(kept);
  }
});

test("a workbook's dates are previewed as dates", async ({ bench, page }) => {
  await bench.open();
  await bench.drop({ "dates.xlsx": readFileSync("tests/browser/dates.xlsx") });
  await expect(page.getByRole("dialog").getByRole("cell").first()).toHaveText("2024-03-10");
});
