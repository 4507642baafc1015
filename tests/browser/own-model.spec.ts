import { readFileSync } from "node:fs";
import { editor, MEAN, row, status, studio, tab, verdict } from "./studio.ts";
import { expect, mixwell, test } from "./workbench.ts";

test.beforeEach(({ page }) => page.emulateMedia({ reducedMotion: "reduce" }));

test("a student types a model with a mistake, mends it, drops a CSV, and reopens the link", async ({ bench, page, context }) => {
  await bench.open();
  await page.getByRole("link", { name: "Your model" }).click();
  await expect(bench.card("Interwoven")).toBeVisible();
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.type(MEAN.replace("dnorm(0", "dnrom(0"));
  await expect(status(page)).toContainText("line 1, column 53: There is no distribution dnrom. Did you mean dnorm?");
  await expect(studio(page).locator(".cm-lintRange-error")).toHaveText("dnrom");
  await expect(row(page, "tau")).toBeVisible();

  await page.reload();
  await expect(editor(page)).toContainText("dnrom");
  await editor(page).fill(MEAN);
  await expect(status(page)).toContainText("N is used but never defined");
  await bench.drop({ "heights.csv": "y,site\n4,a\n6,b\n5,a\n" });
  await expect(status(page)).toContainText("1 unknown, 3 observations");
  await expect(verdict(page)).toHaveText("✓ Four chains agree");
  await bench.button("Race").click();
  await expect(studio(page)).toContainText("no layer");
  await expect(bench.verdict("As written")).toHaveText("✓ chains agree");
  await bench.button("Results").click();
  await expect(bench.panel("Monitored nodes").getByRole("row").nth(1)).toHaveText(/^mu(4\.9|5\.0)/);
  await expect(page).toHaveURL(/tab=results/);

  const other = await (await context.browser()!.newContext()).newPage();
  await other.goto(page.url());
  await expect(editor(other)).toHaveText(MEAN);
  await expect(other.getByRole("region", { name: "Monitored nodes" })).toHaveText((await bench.panel("Monitored nodes").textContent())!);
  await other.close();
});

test("eight schools opens on four samplers, within the first screen, and says why one wins", async ({ bench, page }) => {
  await bench.open("#/model");
  await expect(page.getByRole("article")).toHaveCount(4);
  await expect(bench.card("Interwoven").getByRole("img").first()).toHaveAccessibleName(/theta\[1\] and log\(tau\)/);
  await expect(bench.card("Interwoven").locator("footer")).toContainText(/chains agree.*samplers agree/);
  await expect(studio(page).locator(".cm-line .layer").first()).toContainText("theta[j]");
  await tab(page, "Graph");
  await expect(studio(page).getByRole("img")).toHaveAccessibleName(/tau to theta\[j\]/);
  await expect(studio(page)).toContainText("The data say little");
  for (const part of [studio(page), page.getByRole("main")]) expect(await part.evaluate((own) => own.scrollHeight - own.clientHeight)).toBe(0);

  await bench.slide("k", 0.1);
  await expect(studio(page)).toContainText("The data pin each effect down");
  await bench.button("Take it home").click();
  await expect(page.getByRole("textbox", { name: "JAGS code" })).toHaveValue(/theta\[j\] <- mu \+ tau \* z\.theta\[j\]/);
  await bench.button("Close").click();
  await studio(page).getByRole("checkbox").uncheck();
  await expect(page.getByRole("article")).toHaveCount(1);
  await expect(page).toHaveURL(/k=0.1.*plain=theta/);
});

test("any two unknowns make a plane, NUTS can join, and a constant can be swept", async ({ bench, page }) => {
  await bench.open("#/model?example=eight_schools&draws=500");
  await tab(page, "Watch");
  await studio(page).getByRole("combobox", { name: "Across" }).selectOption("theta[8]");
  await expect(bench.card("As written").getByRole("img").first()).toHaveAccessibleName(/theta\[8\] and log\(tau\)/);
  await studio(page).getByRole("combobox", { name: "+ Another sampler" }).selectOption({ label: "NUTS, non-centred" });
  await expect(bench.card("NUTS, non-centred")).toContainText("% accepted");
  await studio(page).getByRole("combobox", { name: "+ Slider" }).selectOption({ label: "schools" });
  await expect(studio(page).getByRole("slider", { name: "schools" })).toBeVisible();
  await bench.visit("#/model?example=eight_schools&tab=sweep&sweep=k&sweep-draws=300");
  await expect(page.getByRole("main")).toContainText("52 of 52 runs");
});

for (const [example, sampler] of [["eight_schools", "nuts-non-centred"], ["rats", "asis"], ["seeds", "asis"], ["pump", "non-centred"], ["coal", "as-written"], ["eyes", "as-written"], ["motorettes", "as-written"], ["nile", "asis"], ["jaws", "as-written"], ["darwin", "metropolis"]]) {
  test(`${example}: the page and the command line make the same draws`, async ({ bench, page }) => {
    await bench.open(`#/model?example=${example}&sampler=${sampler}&draws=500&chains=2`);
    const cells = (csv: string) => csv.trim().split("\n").slice(1).flatMap((row) => row.split(",").map(Number));
    const [ours, theirs] = [cells(await bench.draws("")), cells(mixwell("run", page.url(), "--out", "-"))];
    expect(ours.length).toBe(theirs.length);
    expect(ours.reduce((worst, value, index) => Math.max(worst, Math.abs(value - theirs[index])), 0)).toBeLessThan(1e-9);
  });
}

test("dropped files say how an array was filled, and the order can be switched", async ({ bench, page }) => {
  await bench.open();
  await bench.drop({ "m.bug": "model { m ~ dnorm(M[1, 2], 1e6) }", "data.txt": "list(M = structure(.Data = c(1, 2, 3, 4), .Dim = c(2, 2)))" });
  await expect(status(page)).toContainText("Filled by row: M.");
  await expect(bench.panel("Monitored nodes").getByRole("cell").first()).toHaveText(/^(2\.0|1\.99)/);
  await bench.button("Fill by column").click();
  await expect(bench.panel("Monitored nodes").getByRole("cell").first()).toHaveText(/^(3\.0|2\.99)/);
});

test("a model too large for a link survives a reload, and travels in a saved experiment", async ({ bench, page }) => {
  await bench.open("#/model?example=darwin");
  await bench.drop({ "mean.bug": MEAN, "y.json": JSON.stringify({ N: 4000, y: Array(4000).fill(1.5) }) });
  await expect(page).toHaveURL(/large-model=/);
  await page.reload();
  await expect(status(page)).toContainText("4,000 observations");
  await bench.choose("Share");
  const saved = await bench.download(bench.button("Save the experiment"));
  await page.evaluate(() => void indexedDB.deleteDatabase("mixwell"));
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("too large for a link");
  await bench.drop({ "saved.json": saved });
  await expect(status(page)).toContainText("4,000 observations");
});

test("a link to a model past the limits is refused, and its text stays text", async ({ bench, page }) => {
  await page.goto(`${bench.url}#/model?${new URLSearchParams({ model: "model { for (i in 1:1e12) { x[i] ~ dnorm(0, 1) } } # <img src=x>" })}`);
  await expect(status(page)).toContainText("which is the limit");
  await expect(editor(page)).toContainText("<img src=x>");
  await editor(page).fill("model { x ~ dnorm(0, 1) }");
  await expect(bench.verdict("As written")).toHaveText("✓ chains agree");
});

test("Back finds a draft that never ran, and a new layer brings its race to the samplers that were added", async ({ bench, page }) => {
  await bench.open("#/model?example=darwin&sampler=as-written&sampler=metropolis&draws=200");
  await editor(page).fill("model { m ~ dnorm(0, 1) for (i in 1:15) { x[i] ~ dnorm(m, 1) gain[i] ~ dnorm(x[i], 1) } }");
  await expect(page).toHaveURL(/tab=results/);
  await bench.button("Race").click();
  await expect(page.getByRole("article").getByRole("heading")).toHaveText([/As written/, /Non-centred/, /Interwoven/, /Collapsed/, /Metropolis/]);
  await editor(page).fill("model { unfinished ~");
  await expect(status(page)).toContainText("the last model that ran");
  await studio(page).getByRole("combobox", { name: "Examples" }).selectOption({ index: 5 });
  await expect(editor(page)).toContainText("hazard");
  await page.goBack();
  await expect(editor(page)).toHaveText("model { unfinished ~");
});

test("a dropped workbook stands beneath the constants as a table", async ({ bench, page }) => {
  const model = "model { for (i in 1:N) { y[i] ~ dnorm(m[date[i]], k) m[i] ~ dnorm(mu, 1) } mu ~ dnorm(0, 0.01) }";
  await bench.open(`#/model?${new URLSearchParams({ model, values: "k <- 2 # known\ny,date\n1,1\n2,2\n" })}`);
  await bench.drop({ "dates.xlsx": readFileSync("tests/browser/dates.xlsx") });
  await expect(status(page)).toContainText(/4 observations.*date holds texts/);
  await tab(page, "Data");
  await expect(editor(page, "Data")).toContainText(/k <- 2 # known\s*date,y\s*2024-03-10,1\.5/);
});

test("a lesson's task can be solved on a model with a typed table", async ({ bench, page }) => {
  const stage = `#/model?${new URLSearchParams({ model: MEAN, values: "y,site\n4,a\n6,b\n" })}`;
  await bench.visit("#/lessons");
  await bench.drop({ "mean.md": `# A mean\n\n## Try it\n\n${stage}\n\n[Bring lag-1 under a half](task:lag1/as-written/under/0.5?draws=500)\n` });
  await expect(page.locator(".task output")).toHaveClass("done");
});
